package catalog

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/hammock/hammock/core/graphio/internal/format/gtfs"
	"github.com/hammock/hammock/core/graphio/internal/format/shapefile"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/message"
)

// The commands that convert files. The integration tests run them.
const (
	withGDAL  = "; convert it with: ogr2ogr converted.gpkg FILE"
	saveAgain = "; save it as .xlsx or CSV, or convert it with: ogr2ogr converted.xlsx FILE"
	withSUMO  = "; convert it with: netconvert -s FILE --matsim-output network.xml"
	// Pumps, weirs and the like have no length, as in EPANET.
	fromSWMM = `; convert it with: awk 'BEGIN {print "id,from,to,length"} /^ *\[/ {s = toupper($1); next} ` +
		`s ~ /CONDUITS|PUMPS|ORIFICES|WEIRS|OUTLETS/ && NF > 2 && $1 !~ /^;/ ` +
		`{print $1 "," $2 "," $3 "," (s ~ /CONDUITS/ ? $4 : 0)}' FILE > links.csv`
	fromMATPOWER = `awk 'BEGIN {print "from,to,r,x"} /^ *]/ {on = 0} on && $1 + 0 > 0 && $11 + 0 ` +
		`{print $1 "," $2 "," $3 "," $4} /mpc.branch *= *\[/ {on = 1}' FILE > branches.csv`
	fromPandapower = `; list its lines, which leaves out transformers and switches, with: python -c ` +
		`"import pandapower; pandapower.from_json('FILE').line.to_csv('lines.csv')"`
)

var geographicGML = Row{
	xmlRoot: "FeatureCollection", refusal: "the Geography Markup Language, not the GML of graphs" + withGDAL,
}

// refusals are the files that people may well try, and that are only recognised.
var refusals = []Row{
	{xmlRoot: "net", refusal: "a network of SUMO" + withSUMO},
	{
		xmlRoot: "edges nodes",
		refusal: "part of a network of SUMO; convert it with: netconvert -n NODES -e EDGES --matsim-output network.xml",
	},
	{
		xmlRoot: "osmChange",
		refusal: "a change file of OpenStreetMap, not a map; apply it to one with: " +
			"osmium apply-changes MAP FILE -o latest.osm.pbf",
	},
	{xmlRoot: "kml", refusal: "KML" + withGDAL},
	{xmlRoot: "gpx", refusal: "GPX" + withGDAL},
	geographicGML,
	{xmlRoot: "gexf", refusal: `GEXF, with the root "gexf"; convert it to GraphML, as Gephi and networkx can`},
	{xmlRoot: "Workbook", refusal: "a workbook in the XML of Excel 2003; save it as .xlsx or CSV"},
	{xmlRoot: "html HTML", refusal: "a page of HTML, not data; if it was downloaded, fetch the raw file"},

	{signature: hasMembers("arcs", "type=Topology"), refusal: "TopoJSON" + withGDAL},
	{signature: hasMembers("geometryType", "objectIdFieldName"), refusal: "Esri's JSON" + withGDAL},
	{signature: hasMembers("_class=pandapowerNet"), refusal: "a network of pandapower" + fromPandapower},
	{
		signature: isOverpass,
		refusal: "Overpass JSON; run the query with [out:xml] in place of [out:json], " +
			"or convert it with: osmtogeojson FILE > ways.geojson",
	},
	{
		signature: regexp.MustCompile(`(?im)^\s*(\[(CONDUITS|OUTFALLS|SUBCATCHMENTS)\]|` +
			`FLOW_(UNITS|ROUTING)[ \t]+\w+\s*$)`).Match,
		refusal: "a model of SWMM" + fromSWMM,
	},
	{
		signature: regexp.MustCompile(`(?m)^\s*(function\s+mpc\s*=|mpc\.(baseMVA|bus|branch)\s*=)`).Match,
		refusal:   "a case of MATPOWER",
		advice:    message.MATPOWER.Err(fromMATPOWER),
	},
	{
		signature: regexp.MustCompile(`^(\s*(#|%|//).*\n)*\s*` +
			`((strict\s+)?(di)?graph\b[^\n,;\[]*\{|\*(?i:vertices|network)\s)`).Match,
		refusal: "DOT or Pajek; convert it to GraphML, as networkx can",
	},
	{signature: regexp.MustCompile(`^\s*(999\n.*\n\s*)*0\nSECTION\n`).Match, refusal: "a drawing in DXF" + withGDAL},
	{signature: regexp.MustCompile(`(?i)^version\s+\d+\s+charset\s`).Match, refusal: "MapInfo's MIF" + withGDAL},
	{signature: gtfs.Recognize, refusal: gtfsRefusal, records: gtfs.Records},

	{zipped: hasMember("content.xml"), refusal: "an OpenDocument file, such as .ods" + saveAgain},
	{zipped: hasMember("xl/workbook.bin"), refusal: "a binary workbook (.xlsb); save it as .xlsx or CSV"},
	{zipped: hasMember("word/document.xml"), refusal: "a document of Word; save its table as CSV"},
	{zipped: hasMember("doc.kml"), refusal: "KMZ" + withGDAL},
	{
		zipped:  hasGeodatabase,
		refusal: "a zipped file geodatabase; unpack it, and run: ogr2ogr converted.gpkg FOLDER.gdb",
	},

	{
		magic:   source.HasMagic("\xd0\xcf\x11\xe0"),
		refusal: "an old Excel workbook (.xls), or one with a password" + saveAgain,
	},
	{magic: shapefile.IsTable, refusal: "a table of dBASE; give the .shp beside it, or run: ogr2ogr table.csv FILE"},
	{magic: source.HasMagic("fgb\x03"), refusal: "FlatGeobuf" + withGDAL},
	{magic: source.HasMagic("ARROW1\x00", "FEA1\x00"), refusal: "Arrow or Feather; save it as Parquet"},
	{magic: source.HasMagic("PARE\x15"), refusal: "encrypted Parquet; save it without encryption"},
	{
		magic:   source.HasMagic("\x89HDF", "CDF\x01", "CDF\x02"),
		refusal: "HDF5 or NetCDF; save its edges as CSV or Parquet",
	},
	{magic: source.HasMagic("MATLAB 5.0 MAT", "MATLAB 7.3 MAT"), refusal: "MATLAB's; save it as CSV or Matrix Market"},
	{
		magic:   source.HasMagic("\x80\x04\x95", "\x80\x05\x95", "\x93NUMPY"),
		refusal: "Python's own; save it as CSV or GraphML",
	},
	{
		magic:   source.HasMagic("%PDF-", "\x89PNG", "\xff\xd8\xff", "II*\x00"),
		refusal: "a document or a picture, not data",
	},
	{magic: isOtherArchive, refusal: "an archive of tar, 7z or RAR; unpack it, or use zip"},
	{magic: source.IsCompressed, refusal: "compressed twice; unpack it once"},
	{
		magic:   source.HasMagic("version https://git-lfs"),
		refusal: "a Git LFS pointer; fetch the real file with git lfs pull",
	},
}

const gtfsRefusal = "from GTFS, which has timetables but no network; its stops can be the terminals on streets or rails"

func isOtherArchive(head []byte) bool {
	const tarOffset = 257
	isTar := source.HasMagic("ustar\x00", "ustar  \x00")(head[min(len(head), tarOffset):])
	return isTar || source.HasMagic("7z\xbc\xaf", "Rar!\x1a")(head)
}

func hasMember(name string) func(*source.Archive) bool {
	return func(a *source.Archive) bool { return a.Find(name) != "" }
}

func hasGeodatabase(a *source.Archive) bool {
	return slices.ContainsFunc(a.Names, func(name string) bool { return strings.HasSuffix(name, ".gdbtable") })
}

func isOverpass(head []byte) bool {
	members := topMembers(head)
	return members["osm3s"] || members["elements"] && (members["generator"] || members["version=0.6"])
}

// hasMembers returns a test of whether a text of JSON has one of some members. A
// graph of ours may have them too, so its own members outrank them.
func hasMembers(wanted ...string) func(head []byte) bool {
	return func(head []byte) bool {
		members := topMembers(head)
		isOurs := members["nodes"] || members["links"] || members["edges"] || members["type=FeatureCollection"]
		return !isOurs && slices.ContainsFunc(wanted, func(member string) bool { return members[member] })
	}
}

// topMembers returns those in the start of an object of JSON, as "key" and, if the
// value is plain, also as "key=value".
func topMembers(head []byte) map[string]bool {
	if !bytes.HasPrefix(bytes.TrimSpace(head), []byte("{")) {
		return nil
	}
	decoder := jsontext.NewDecoder(bytes.NewBuffer(head))
	_, _ = decoder.ReadToken() // the brace
	members := map[string]bool{}
	for decoder.PeekKind() == '"' {
		token, err := decoder.ReadToken()
		if err != nil {
			break
		}
		key := token.String()
		members[key] = true
		value, err := decoder.ReadValue()
		if err != nil {
			break
		}
		if value.Kind() != '{' && value.Kind() != '[' {
			members[key+"="+strings.Trim(string(value), `"`)] = true
		}
	}
	return members
}
