package graphio

import (
	"bufio"
	"context"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/format/dimacs"
	"github.com/hammock/hammock/core/graphio/internal/format/epanet"
	"github.com/hammock/hammock/core/graphio/internal/format/geojson"
	"github.com/hammock/hammock/core/graphio/internal/format/geopackage"
	"github.com/hammock/hammock/core/graphio/internal/format/gml"
	"github.com/hammock/hammock/core/graphio/internal/format/graphml"
	"github.com/hammock/hammock/core/graphio/internal/format/jsonfile"
	"github.com/hammock/hammock/core/graphio/internal/format/layer"
	"github.com/hammock/hammock/core/graphio/internal/format/matrixmarket"
	"github.com/hammock/hammock/core/graphio/internal/format/matsim"
	"github.com/hammock/hammock/core/graphio/internal/format/metis"
	"github.com/hammock/hammock/core/graphio/internal/format/nodelink"
	"github.com/hammock/hammock/core/graphio/internal/format/osm"
	"github.com/hammock/hammock/core/graphio/internal/format/parquet"
	"github.com/hammock/hammock/core/graphio/internal/format/shapefile"
	"github.com/hammock/hammock/core/graphio/internal/format/stp"
	"github.com/hammock/hammock/core/graphio/internal/format/table"
	"github.com/hammock/hammock/core/graphio/internal/format/tntp"
	"github.com/hammock/hammock/core/graphio/internal/format/workbook"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/records/delimited"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/netfile"
)

// formatRow is all that the rest of the package knows of a format.
type formatRow struct {
	// name is what --format and --out-format take, as they do aliases, and
	// extensions without their dot. The title is for the summary.
	name    Format
	aliases []string
	title   string
	// kind is what the help calls it. Rows may share one.
	kind string
	// unlisted is true for a row that only detection may choose.
	unlisted bool

	// A file is known by the first of these that tells: the magic of its first
	// bytes, the members of its zip, the root of its XML, the signature of its first
	// text (in which every line ends in LF), and the extension of its name. A
	// writer's usual extension comes first.
	magic      func(head []byte) bool
	zipped     func(*source.Archive) bool
	xmlRoot    string
	signature  func(head []byte) bool
	extensions []string
	// plausible, if set, must agree with the extension, which tables have too.
	plausible func(head []byte) bool
	// rank, if set, says how well a member of an archive would do, by its first bytes.
	rank func(head []byte, r layer.Request) int

	// decode, if set, makes the Text of a binary file.
	decode func(*source.File, layer.Request) error
	// read fills the draft, from the file's Bytes if binary, and else its Text.
	read   func(context.Context, *source.File, *draft.Draft) error
	binary bool
	// records, if set, returns the rows of a file of terminals or nodes. Otherwise
	// they are found in its Text.
	records func(context.Context, *source.File, layer.Request) (records.Table, error)
	// takes has the options that would do nothing in another format.
	takes optionSet
	// refusal stands in for read in a format that we only recognise. It follows
	// "the file is", and says what to do instead.
	refusal string
	// advice, if set, ends the refusal with words that name an option.
	advice error

	// write is nil if the format is only read. The caller flushes the writer, and
	// finds its errors then.
	write func(*bufio.Writer, *export.Minor) error
	// writeTable is as write, for a format that holds any table.
	writeTable func(*bufio.Writer, *export.Table) error
	// check, if set, refuses an input whose minors the format cannot hold.
	check func(*graph.Graph, *geo.Geometry) error
	// numbered is true if write gives vertices numbers in place of their ids.
	numbered bool
	// order, if set, sorts the vertices before they get those numbers.
	order func(*export.Minor)
	// drawsPaths is true if write gives each edge the shape of its path.
	drawsPaths bool
	// pointIDs is true if read may name vertices by their coordinates.
	pointIDs bool
	// unescape, if set, undoes what write does to an id, for [ReadMinor].
	unescape func(id string) string
}

// optionSet is a set of the options that only some formats take.
type optionSet uint

const (
	endColumns optionSet = 1 << iota // --source-column and --target-column
	ways                             // --ways
	layers                           // --layer and --terminal-layer
)

// formats is the one table of formats, in the order in which they are listed
// and tried. It drives detection, reading, writing and reading back, and the
// command's help and completion. The refusals come first, as some are special
// cases of JSON or of EPANET.
var formats = append(refusals, []formatRow{
	{
		name: CSV, aliases: []string{"table"}, title: "table (CSV)", kind: "a table of edges",
		extensions: []string{".csv", ".txt"},
		read:       table.Read, takes: endColumns,
		write: table.Write, writeTable: table.WriteTable, unescape: delimited.Unescape,
	},
	{
		name: TSV, title: "table (TSV)", kind: "a table of edges",
		extensions: []string{".tsv"},
		read:       table.ReadTabs, takes: endColumns,
		write: table.WriteTabs, writeTable: table.WriteTableTabs, unescape: delimited.Unescape,
	},
	{
		name: DIMACS, title: "DIMACS", kind: "DIMACS",
		signature: dimacs.Recognize, extensions: []string{".gr", ".dimacs"},
		read:  dimacs.Read,
		write: dimacs.Write, numbered: true,
	},
	{
		name: STP, aliases: []string{"steinlib", "pace"}, title: "SteinLib or PACE (STP)", kind: "STP",
		signature: stp.Recognize, extensions: []string{".stp"},
		read:  stp.Read,
		write: stp.Write, numbered: true,
	},
	{
		name: GraphML, title: "GraphML", kind: "GraphML",
		xmlRoot: graphml.Root, extensions: []string{".graphml", ".xml"},
		read:  graphml.Read,
		write: graphml.Write, check: graphml.Check,
	},
	{
		// Any JSON, until the reader has found which of the next two it is.
		name: "JSON", unlisted: true,
		signature: jsonfile.Recognize,
		read:      jsonfile.Read, takes: endColumns,
	},
	{
		name: nodelink.Name, aliases: []string{"node-link", "nodelink"},
		title: "node-link JSON", kind: "node-link JSON",
		extensions: []string{".json"},
		read:       jsonfile.Read, takes: endColumns,
		write: nodelink.Write,
	},
	{
		name: geojson.Name, title: "GeoJSON", kind: "GeoJSON",
		extensions: []string{".geojson"},
		read:       jsonfile.Read, takes: endColumns,
		write: geojson.Write, writeTable: geojson.WriteTable, check: geojson.Check, drawsPaths: true, pointIDs: true,
	},
	{
		name: OSMXML, aliases: []string{"osm-xml"}, title: "OpenStreetMap XML", kind: "OpenStreetMap",
		xmlRoot: osm.Root, extensions: []string{".osm"},
		read: osm.ReadXML, takes: ways,
	},
	{
		name: OSMPBF, aliases: []string{"osm-pbf"}, title: "OpenStreetMap PBF", kind: "OpenStreetMap",
		magic: osm.IsPBF, extensions: []string{".pbf"},
		read: osm.ReadPBF, binary: true, takes: ways,
	},
	{
		name: EPANET, title: "EPANET", kind: "EPANET",
		signature: epanet.Recognize, extensions: []string{".inp"},
		read: epanet.Read,
	},
	{
		name: TNTP, title: "TNTP", kind: "TNTP",
		signature: tntp.Recognize, extensions: []string{".tntp"},
		read:  tntp.Read,
		write: tntp.Write, numbered: true, order: tntp.Order,
	},
	{
		name: Shapefile, title: "shapefile", kind: "a shapefile",
		magic: shapefile.Recognize, extensions: []string{".shp"}, rank: shapefile.Rank,
		read: layer.Open(shapefile.Open).Read, binary: true, takes: endColumns,
		records: layer.Open(shapefile.Open).Records, pointIDs: true,
	},
	{
		name: GeoPackage, aliases: []string{"geopackage"}, title: "GeoPackage", kind: "GeoPackage",
		magic: geopackage.Recognize, extensions: []string{".gpkg"},
		read: layer.Open(geopackage.Open).Read, binary: true, takes: endColumns | layers,
		records: layer.Open(geopackage.Open).Records,
		write:   geopackage.Write, writeTable: geopackage.WriteTable, drawsPaths: true, pointIDs: true,
	},
	{
		name: Parquet, title: "Parquet", kind: "Parquet",
		magic: parquet.Recognize, extensions: []string{".parquet", ".geoparquet", ".pq"},
		read: layer.Open(parquet.Open).Read, binary: true, takes: endColumns,
		records: layer.Open(parquet.Open).Records,
		write:   parquet.Write, writeTable: parquet.WriteTable, drawsPaths: true, pointIDs: true,
	},
	{
		name: Excel, aliases: []string{"excel"}, title: "Excel workbook", kind: "an Excel workbook",
		zipped: workbook.Holds, extensions: []string{".xlsx", ".xlsm"},
		decode: workbook.Decode, read: table.ReadTabs, binary: true, takes: endColumns | layers,
		writeTable: workbook.WriteTable,
	},
	{
		name: MATSim, title: "MATSim network", kind: "MATSim",
		xmlRoot: matsim.Root,
		read:    matsim.Read,
	},
	{
		name: GML, title: "GML", kind: "GML",
		signature: gml.Recognize, extensions: []string{".gml"},
		read: gml.Read,
	},
	{
		name: MatrixMarket, aliases: []string{"matrix-market"}, title: "Matrix Market", kind: "Matrix Market",
		signature: matrixmarket.Recognize, extensions: []string{".mtx"},
		read: matrixmarket.Read,
	},
	{
		name: METIS, title: "METIS", kind: "METIS",
		signature: metis.Recognize, extensions: []string{".graph", ".metis", ".chaco"}, plausible: metis.Plausible,
		read: metis.Read,
	},
	{
		name: Prepared, aliases: []string{"prepared"}, title: "a prepared network", kind: "a prepared network",
		magic: netfile.Recognize, extensions: []string{".hammock"},
		read: refusePrepared, binary: true, takes: layers,
	},
}...)
