// Package catalog has the one table of formats, and finds the row of a file: through its
// compression and archives, by its content and its name.
package catalog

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

// Row is all that graphio knows of a format.
type Row struct {
	// Name is what --format and --out-format take, as they do aliases, and
	// extensions without their dot. The title is for the summary.
	Name    string
	aliases []string
	Title   string
	// Kind is what the help calls it. Rows may share one.
	Kind string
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
	Extensions []string
	// plausible, if set, must agree with the extension, which tables have too.
	plausible func(head []byte) bool
	// rank, if set, says how well a member of an archive would do, by its first bytes.
	rank func(head []byte, r layer.Request) int

	// decode, if set, makes the Text of a binary file.
	decode func(*source.File, layer.Request) error
	// Read fills the draft, from the file's Bytes if binary, and else its Text.
	Read   func(context.Context, *source.File, *draft.Draft) error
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

	// Write is nil if the format is only read. The caller flushes the writer, and
	// finds its errors then.
	Write func(*bufio.Writer, *export.Minor) error
	// WriteTable is as write, for a format that holds any table.
	WriteTable func(*bufio.Writer, *export.Table) error
	// Check, if set, refuses an input whose minors the format cannot hold.
	Check func(*graph.Graph, *geo.Geometry) error
	// Numbered is true if write gives vertices numbers in place of their ids.
	Numbered bool
	// Order, if set, sorts the vertices before they get those numbers.
	Order func(*export.Minor)
	// DrawsPaths is true if write gives each edge the shape of its path.
	DrawsPaths bool
	// PointIDs is true if read may name vertices by their coordinates.
	PointIDs bool
	// Unescape, if set, undoes what write does to an id, for a minor that is read back.
	Unescape func(id string) string
}

// The names of the rows that detection knows. graphio.Format has them all.
const (
	CSV      = "csv"
	TSV      = "tsv"
	GraphML  = "graphml"
	Excel    = "xlsx"
	Prepared = "hammock"
)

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
var formats = append(refusals, []Row{
	{
		Name: CSV, aliases: []string{"table"}, Title: "table (CSV)", Kind: "a table of edges",
		Extensions: []string{".csv", ".txt"},
		Read:       table.Read, takes: endColumns,
		Write: table.Write, WriteTable: table.WriteTable, Unescape: delimited.Unescape,
	},
	{
		Name: TSV, Title: "table (TSV)", Kind: "a table of edges",
		Extensions: []string{".tsv"},
		Read:       table.ReadTabs, takes: endColumns,
		Write: table.WriteTabs, WriteTable: table.WriteTableTabs, Unescape: delimited.Unescape,
	},
	{
		Name: "dimacs", Title: "DIMACS", Kind: "DIMACS",
		signature: dimacs.Recognize, Extensions: []string{".gr", ".dimacs"},
		Read:  dimacs.Read,
		Write: dimacs.Write, Numbered: true,
	},
	{
		Name: "stp", aliases: []string{"steinlib", "pace"}, Title: "SteinLib or PACE (STP)", Kind: "STP",
		signature: stp.Recognize, Extensions: []string{".stp"},
		Read:  stp.Read,
		Write: stp.Write, Numbered: true,
	},
	{
		Name: GraphML, Title: "GraphML", Kind: "GraphML",
		xmlRoot: graphml.Root, Extensions: []string{".graphml", ".xml"},
		Read:  graphml.Read,
		Write: graphml.Write, Check: graphml.Check,
	},
	{
		// Any JSON, until the reader has found which of the next two it is.
		Name: "JSON", unlisted: true,
		signature: jsonfile.Recognize,
		Read:      jsonfile.Read, takes: endColumns,
	},
	{
		Name: nodelink.Name, aliases: []string{"node-link", "nodelink"},
		Title: "node-link JSON", Kind: "node-link JSON",
		Extensions: []string{".json"},
		Read:       jsonfile.Read, takes: endColumns,
		Write: nodelink.Write,
	},
	{
		Name: geojson.Name, Title: "GeoJSON", Kind: "GeoJSON",
		Extensions: []string{".geojson"},
		Read:       jsonfile.Read, takes: endColumns,
		Write: geojson.Write, WriteTable: geojson.WriteTable, Check: geojson.Check, DrawsPaths: true, PointIDs: true,
	},
	{
		Name: "osm", aliases: []string{"osm-xml"}, Title: "OpenStreetMap XML", Kind: "OpenStreetMap",
		xmlRoot: osm.Root, Extensions: []string{".osm"},
		Read: osm.ReadXML, takes: ways,
	},
	{
		Name: "pbf", aliases: []string{"osm-pbf"}, Title: "OpenStreetMap PBF", Kind: "OpenStreetMap",
		magic: osm.IsPBF, Extensions: []string{".pbf"},
		Read: osm.ReadPBF, binary: true, takes: ways,
	},
	{
		Name: "epanet", Title: "EPANET", Kind: "EPANET",
		signature: epanet.Recognize, Extensions: []string{".inp"},
		Read: epanet.Read,
	},
	{
		Name: "tntp", Title: "TNTP", Kind: "TNTP",
		signature: tntp.Recognize, Extensions: []string{".tntp"},
		Read:  tntp.Read,
		Write: tntp.Write, Numbered: true, Order: tntp.Order,
	},
	{
		Name: "shapefile", Title: "shapefile", Kind: "a shapefile",
		magic: shapefile.Recognize, Extensions: []string{".shp"}, rank: shapefile.Rank,
		Read: layer.Open(shapefile.Open).Read, binary: true, takes: endColumns,
		records: layer.Open(shapefile.Open).Records, PointIDs: true,
	},
	{
		Name: "gpkg", aliases: []string{"geopackage"}, Title: "GeoPackage", Kind: "GeoPackage",
		magic: geopackage.Recognize, Extensions: []string{".gpkg"},
		Read: layer.Open(geopackage.Open).Read, binary: true, takes: endColumns | layers,
		records: layer.Open(geopackage.Open).Records,
		Write:   geopackage.Write, WriteTable: geopackage.WriteTable, DrawsPaths: true, PointIDs: true,
	},
	{
		Name: "parquet", Title: "Parquet", Kind: "Parquet",
		magic: parquet.Recognize, Extensions: []string{".parquet", ".geoparquet", ".pq"},
		Read: layer.Open(parquet.Open).Read, binary: true, takes: endColumns,
		records: layer.Open(parquet.Open).Records,
		Write:   parquet.Write, WriteTable: parquet.WriteTable, DrawsPaths: true, PointIDs: true,
	},
	{
		Name: Excel, aliases: []string{"excel"}, Title: "Excel workbook", Kind: "an Excel workbook",
		zipped: workbook.Holds, Extensions: []string{".xlsx", ".xlsm"},
		decode: workbook.Decode, Read: table.ReadTabs, binary: true, takes: endColumns | layers,
		WriteTable: workbook.WriteTable,
	},
	{
		Name: "matsim", Title: "MATSim network", Kind: "MATSim",
		xmlRoot: matsim.Root,
		Read:    matsim.Read,
	},
	{
		Name: "gml", Title: "GML", Kind: "GML",
		signature: gml.Recognize, Extensions: []string{".gml"},
		Read: gml.Read,
	},
	{
		Name: "mtx", aliases: []string{"matrix-market"}, Title: "Matrix Market", Kind: "Matrix Market",
		signature: matrixmarket.Recognize, Extensions: []string{".mtx"},
		Read: matrixmarket.Read,
	},
	{
		Name: "metis", Title: "METIS", Kind: "METIS",
		signature: metis.Recognize, Extensions: []string{".graph", ".metis", ".chaco"}, plausible: metis.Plausible,
		Read: metis.Read,
	},
	{
		Name: Prepared, aliases: []string{"prepared"}, Title: "a prepared network", Kind: "a prepared network",
		magic: netfile.Recognize, Extensions: []string{".hammock"},
		Read: refusePrepared, binary: true, takes: layers,
	},
}...)
