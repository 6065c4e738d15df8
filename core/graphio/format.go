package graphio

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/internal/message"
)

// Format is a file format, by the name that --format and --out-format take.
type Format string

// The formats. Those of [OutputFormats] can be written too.
const (
	CSV     Format = "csv"     // a table; when read, with any delimiter
	TSV     Format = "tsv"     // a table with tabs
	DIMACS  Format = "dimacs"  // the shortest-path challenge's .gr
	STP     Format = "stp"     // SteinLib, and PACE 2018's .gr
	GraphML Format = "graphml" // as networkx, OSMnx and the Topology Zoo write it
	JSON    Format = "json"    // node-link JSON
	GeoJSON Format = "geojson"
	OSMXML  Format = "osm"    // OpenStreetMap XML
	OSMPBF  Format = "pbf"    // OpenStreetMap PBF
	EPANET  Format = "epanet" // a water network's .inp
	TNTP    Format = "tntp"   // a traffic network's _net.tntp

	Shapefile    Format = "shapefile" // a .shp, with the files beside it
	GeoPackage   Format = "gpkg"
	Parquet      Format = "parquet" // with GeoParquet
	Excel        Format = "xlsx"
	MATSim       Format = "matsim" // a traffic simulation's network.xml
	GML          Format = "gml"    // the Graph Modelling Language
	MatrixMarket Format = "mtx"
	METIS        Format = "metis"

	// Prepared is the file that [network.Network.Write] writes. Options that come with it must be
	// those with which its graph was read.
	Prepared Format = "hammock"
)

// InputFormats lists the formats that [Read] takes.
func InputFormats() []Format {
	return listFormats(func(row *formatRow) bool { return row.read != nil })
}

// OutputFormats lists the formats that [WriteMinor] takes.
func OutputFormats() []Format {
	return listFormats(func(row *formatRow) bool { return row.write != nil })
}

// OutputFormat returns the format that a file's name calls for. A name with no
// extension, such as "" or "-", is CSV.
func OutputFormat(name string) (Format, error) {
	extension := strings.ToLower(filepath.Ext(name))
	if extension == "" {
		return CSV, nil
	}
	row := rowOfExtension(extension)
	if row == nil || row.write == nil {
		return "", message.Refuse("out",
			message.UnknownExtension.Err(message.Printable(name), extension, OutputExtensions()))
	}
	return row.name, nil
}

// Traits is what a program may need to know of a format, without naming it.
type Traits struct {
	// Numbered formats write numbers in place of the vertices' ids.
	Numbered bool
	// DrawsPaths says that the format's edges follow [Output.Paths], if those are set.
	DrawsPaths bool
	// PointIDs says that the format's vertices may be named by their coordinates.
	PointIDs bool
}

// Traits returns those of a format, or none if it is unknown.
func (f Format) Traits() Traits {
	row := rowOf(f)
	if row == nil {
		return Traits{}
	}
	return Traits{Numbered: row.numbered, DrawsPaths: row.drawsPaths, PointIDs: row.pointIDs}
}

// InputKinds lists, for people, the kinds of file that [Read] takes.
func InputKinds() string { return listForPeople(func(row *formatRow) string { return row.kind }) }

// OutputExtensions lists, for people, the usual extension of each of [OutputFormats].
func OutputExtensions() string {
	return listForPeople(func(row *formatRow) string {
		if row.write == nil {
			return ""
		}
		return row.extensions[0]
	})
}

// listForPeople joins the distinct words of the rows that have one. The formats
// that keep the vertices' ids come first.
func listForPeople(word func(*formatRow) string) string {
	var words []string
	for _, numbered := range []bool{false, true} {
		for i := range formats {
			next := word(&formats[i])
			if formats[i].numbered == numbered && next != "" && !slices.Contains(words, next) {
				words = append(words, next)
			}
		}
	}
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

func listFormats(wanted func(*formatRow) bool) (names []Format) {
	for i := range formats {
		if !formats[i].unlisted && wanted(&formats[i]) {
			names = append(names, formats[i].name)
		}
	}
	return names
}

// findRow returns the first row that is wanted, or nil.
func findRow(wanted func(*formatRow) bool) *formatRow {
	for i := range formats {
		if wanted(&formats[i]) {
			return &formats[i]
		}
	}
	return nil
}

func rowOf(name Format) *formatRow {
	return findRow(func(row *formatRow) bool { return row.name == name })
}

func rowOfExtension(extension string) *formatRow {
	return findRow(func(row *formatRow) bool { return slices.Contains(row.extensions, extension) })
}

// resolveFormat returns the row of one of the known formats, by any of the
// names that people know it by. The field is that of the flag which gave it.
func resolveFormat(field string, given Format, known []Format) (*formatRow, error) {
	name := strings.ToLower(string(given))
	names := make([]string, len(known))
	for i, format := range known {
		row := rowOf(format)
		if string(format) == name || slices.Contains(row.aliases, name) || slices.Contains(row.extensions, "."+name) {
			return row, nil
		}
		names[i] = string(format)
	}
	return nil, message.Refuse(field,
		message.UnknownFormat.Err(message.Option(field), given, strings.Join(names, ", ")))
}
