package graphio

import (
	"path/filepath"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/catalog"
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
	return catalog.List[Format](func(row *catalog.Row) bool { return row.Read != nil })
}

// OutputFormats lists the formats that [WriteMinor] takes.
func OutputFormats() []Format {
	return catalog.List[Format](func(row *catalog.Row) bool { return row.Write != nil })
}

// OutputFormat returns the format that a file's name calls for. A name with no
// extension, such as "" or "-", is CSV.
func OutputFormat(name string) (Format, error) {
	extension := strings.ToLower(filepath.Ext(name))
	if extension == "" {
		return CSV, nil
	}
	row := catalog.RowOfExtension(extension)
	if row == nil || row.Write == nil {
		return "", message.Refuse("out",
			message.UnknownExtension.Err(message.Printable(name), extension, OutputExtensions()))
	}
	return Format(row.Name), nil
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
	row := catalog.RowOf(string(f))
	if row == nil {
		return Traits{}
	}
	return Traits{Numbered: row.Numbered, DrawsPaths: row.DrawsPaths, PointIDs: row.PointIDs}
}

// InputKinds lists, for people, the kinds of file that [Read] takes.
func InputKinds() string {
	return catalog.ListForPeople(func(row *catalog.Row) string { return row.Kind })
}

// OutputExtensions lists, for people, the usual extension of each of [OutputFormats].
func OutputExtensions() string {
	return catalog.ListForPeople(func(row *catalog.Row) string {
		if row.Write == nil {
			return ""
		}
		return row.Extensions[0]
	})
}
