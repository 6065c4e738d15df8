package graphio_test

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/hammock/hammock/core/graphio"
)

// drawn is a row with a line, as x, y, x, y.
type drawn struct {
	line  []float64
	cells []string
}

func draw(cells string, line ...float64) drawn { return drawn{line, strings.Split(cells, "|")} }

func (d drawn) positions(form, between string) string {
	var texts []string
	for p := range slices.Chunk(d.line, 2) {
		texts = append(texts, fmt.Sprintf(form, p[0], p[1]))
	}
	return strings.Join(texts, between)
}

// layerWriters each write rows with lines in a format.
var layerWriters = map[string]func(t *testing.T, names []string, rows []drawn) string{
	"CSV": func(_ *testing.T, names []string, rows []drawn) string {
		table := [][]string{append(slices.Clip(names), "WKT")}
		for _, row := range rows {
			table = append(table, append(slices.Clip(row.cells), "LINESTRING ("+row.positions("%v %v", ",")+")"))
		}
		var text strings.Builder
		_ = csv.NewWriter(&text).WriteAll(table)
		return text.String()
	},
	"GeoJSON": func(_ *testing.T, names []string, rows []drawn) (text string) {
		for _, row := range rows {
			properties := map[string]any{}
			for i, cell := range row.cells {
				properties[names[i]] = cell
				if json.Valid([]byte(cell)) {
					properties[names[i]] = json.RawMessage(cell)
				}
			}
			spelled, _ := json.Marshal(properties)
			text += fmt.Sprintf(`{"type": "Feature", "properties": %s, "geometry": {"type": "LineString", `+
				`"coordinates": [%s]}}`+"\n", spelled, row.positions("[%v,%v]", ","))
		}
		return text
	},
	"GeoPackage": func(t *testing.T, names []string, rows []drawn) string {
		statements := `CREATE TABLE gpkg_spatial_ref_sys (srs_name, srs_id, organization, organization_coordsys_id,
				definition);
			CREATE TABLE gpkg_contents (table_name, data_type, description);
			CREATE TABLE gpkg_geometry_columns (table_name, column_name, geometry_type_name, srs_id);
			INSERT INTO gpkg_contents VALUES ('roads', 'features', NULL);
			INSERT INTO gpkg_geometry_columns VALUES ('roads', 'g', 'LINESTRING', 0);
			CREATE TABLE roads (g, "` + strings.Join(names, `", "`) + `");`
		for _, row := range rows {
			statements += "INSERT INTO roads VALUES (" + blob(wkbLine(row.line...))
			for _, cell := range row.cells {
				statements += ", '" + strings.ReplaceAll(cell, "'", "''") + "'"
			}
			statements += ");"
		}
		return database(t, statements)
	},
}

// checkLayers reads the same rows in each format. The case's content has their names.
func checkLayers(t *testing.T, c readCase, rows ...drawn) {
	t.Helper()
	name, names := c.name, strings.Split(c.content, "|")
	for format, write := range layerWriters {
		c.name, c.content = name+" in "+format, write(t, names, rows)
		checkReads(t, []readCase{c})
	}
}

func onPlane(o options) options {
	o.Coordinates = "planar"
	return o
}

func byEnds(o options, source, target string) options {
	o.SourceColumn, o.TargetColumn = source, target
	return onPlane(o)
}

func TestColumnsForEachDirection(t *testing.T) {
	weigh := func(name string) options { return options{Directed: true, Weight: name} }
	const links = "a_node,b_node,direction,km,time_ab,time_ba\na,b,0,7,1,2\nb,c,1,8,3,\nc,d,-1,9,,4\n"
	const arcs = "a-b:1 b-a:2 b-c:3 d-c:4"
	cases := []readCase{
		{"AequilibraE", links, weigh("time_ab"), arcs, `"time_ba"`},
		{"named for the way back", links, weigh("time_ba"), arcs, ""},
		{"another weight", links, weigh("km"), "a-b:7 b-a:7 b-c:8 d-c:9", ""},
		{"ignored", links, options{Weight: "time_ab"}, "a-b:1 b-c:3 c-d:4", "warning: the directions of 3 edges"},
		{"open, with no weight", links + "d,e,0,1,5,\n", weigh("time_ab"), "", "line 5|missing"},
		{"no weight at all", "u,v,t_ab,t_ba\na,b,,\n", weigh("t_ab"), "", "line 2|missing"},
		{"a zero for a closed way", "u,v,dir,ABTime,BATime\na,b,1,2,0\n", weigh("ABTime"), "a-b:2", ""},
		{"feet are no direction", "u,v,length_ft\na,b,2\n", directed, "a-b:2", "states no directions"},
		{"osm2po", "source,target,km,cost,reverse_cost\na,b,1,0.02,1000000.0\nb,c,2,1e6,0.1\nc,d,3,5,5\n",
			weigh("km"), "a-b:1 c-b:2 c-d:3 d-c:3", "huge cost|2 edges"},
		{"a million times", "source,target,cost,reverse_cost\na,b,3.5,3500000\nb,c,4,Infinity\n", directed,
			"a-b:3.5 b-c:4", ""},
		{"large costs", "source,target,cost,reverse_cost\na,b,900000,1000000\n", directed, "a-b:900000 b-a:1e+06", ""},
		{"no cost", "source,target,length,reverse_cost\na,b,2,2000000\nb,c,3,3\n", directed, "a-b:2 b-c:3 c-b:3", ""},
		{"JSON", `[{"source": "a", "target": "b", "t_fwd": 1, "t_bwd": 2}]`, weigh("t_fwd"), "a-b:1 b-a:2", ""},
	}
	for _, names := range []string{"FT_Minutes,TF_Minutes", "time_forward,time_backward", "fw_cost,bw_cost"} {
		weight, _, _ := strings.Cut(names, ",")
		table := "u,v," + names + "\na,b,1,2\nb,c,3,-1\nc,d,NA,4\n"
		cases = append(cases, readCase{names, table, weigh(weight), arcs, ""})
	}
	checkReads(t, cases)
	checkLayers(t, readCase{"twins", "FT_TIME|TF_TIME", onPlane(weigh("ft_time")), "0,0-1,0:1 1,0-0,0:2 3,0-1,0:4", ""},
		draw("1|2", 0, 0, 1, 0), draw("-1|4", 1, 0, 3, 0))
	in := read(t, links, options{Directed: true, Weight: "km", Sums: graphio.NewList("time_ab")})
	if got := in.Sums[0].Values; !slices.Equal(got, []float64{1, 2, 3, 4}) || len(in.Warnings) > 0 {
		t.Errorf("the sums are %v, with %q", got, in.Warnings)
	}
}

func TestColumnsOfDirections(t *testing.T) {
	const (
		oneWay   = "0,0-1,0:1 1,0-3,0:2 3,0-1,0:2"
		bothWays = "0,0-1,0:1 1,0-0,0:1 1,0-3,0:2 3,0-1,0:2"
		denied   = `{"access_type": "denied", "when": {"heading": "backward"%s}}`
	)
	rule := func(more string) string { return "[" + fmt.Sprintf(denied, more) + "]" }
	for _, c := range []struct{ names, first, second, want, says string }{
		{"two_way", "false", "true", oneWay, `"two_way"`},
		{"Bidirectional", "0", "", oneWay, ""},
		{"two_way", "N", "perhaps", bothWays, "not taken"},
		{"other_tags", `"oneway:bicycle"=>"no","oneway"=>"yes"`, `"note"=>"\"oneway\"=>\"yes\""`, oneWay, "other_tags"},
		{"other_tags", `"junction"=>"roundabout"`, `"junction"=>"roundabout","oneway"=>"no"`, oneWay, ""},
		{"tags", `{"lit": "yes", "oneway": "yes"}`, `{"old_oneway": "yes"}`, oneWay, ""},
		{"tags", `{'oneway': 'yes'}`, `{'oneway': None}`, oneWay, ""},
		{"tags", `{lit=no, oneway=yes}`, `{oneway:bus=yes}`, oneWay, ""},
		{"oneway|junction", "|roundabout", "no|roundabout", oneWay, `"junction"`},
		{"junction", "circular", "", oneWay, ""},
		{"oneway|highway", "NA|motorway", "no|motorway", oneWay, ""},
		{"highway", "motorway", "motorway", bothWays, ""},
		{"access_restrictions", rule(""), "", oneWay, "access_restrictions"},
		{"access_restrictions", rule(`, "mode": ["bus", "car"]`), `[{"access_type": "denied"}]`, oneWay, ""},
		{"access_restrictions", `[{'access_type': 'denied', 'when': {'during': None, 'heading': 'backward'}}]`,
			`[{'access_type': 'allowed', 'when': {'heading': 'backward'}}]`, oneWay, ""},
		{"access_restrictions", rule(`, "during": "Mo"`), rule(`, "mode": ["hgv"]`), bothWays, "warning: 2 edges"},
	} {
		checkLayers(t, readCase{c.names + " " + c.first, c.names, onPlane(directed), c.want, c.says},
			draw(c.first, 0, 0, 1, 0), draw(c.second, 1, 0, 3, 0))
	}
	type when struct {
		Heading string   `parquet:"heading"`
		Mode    []string `parquet:"mode,list"`
	}
	type restriction struct {
		Type string `parquet:"access_type"`
		When when   `parquet:"when"`
	}
	type segment struct {
		Rules []restriction `parquet:"access_restrictions,list"`
		Shape []byte        `parquet:"geometry"`
	}
	overture := parquetOf(t, []segment{
		{[]restriction{{"denied", when{"backward", nil}}, {"allowed", when{"backward", []string{"bicycle"}}}},
			[]byte(wkbLine(0, 0, 1, 0))},
		{nil, []byte(wkbLine(1, 0, 3, 0))},
	}, parquet.KeyValueMetadata("geo", `{"primary_column": "geometry", "columns": {"geometry": {"encoding": "WKB"}}}`))
	const table = "from,to,length,two_way\na,b,1,yes\nb,c,2,\nc,d,3,no\n"
	checkReads(t, []readCase{
		{"Overture's Parquet", overture, onPlane(directed), oneWay, ""},
		{"a table", table, directed, "a-b:1 b-a:1 b-c:2 c-d:3", "2 edges one way"},
		{"named", table, options{Directed: true, Oneway: "two_way"}, "a-b:1 b-a:1 b-c:2 c-d:3", ""},
		{"ignored", table, options{}, "a-b:1 b-c:2 c-d:3", "warning: the directions of 2 edges"},
		{"tags in a table", "u,v,tags\na,b,oneway=-1\nb,c,\n", directed, "b-a:1 b-c:1 c-b:1", ""},
		{"tags of no direction", "u,v,tags\na,b,red\n", directed, "a-b:1", "states no directions"},
	})
}

func TestStreetsListedOnceOrTwice(t *testing.T) {
	const osmnx = "u|v|key|oneway|reversed|length"
	lengths := options{Directed: true, Weight: "length"}
	checkLayers(t, readCase{"undirected OSMnx", osmnx, byEnds(lengths, "u", "v"), "a-b:1 b-a:1 b-c:2", ""},
		draw("a|b|0|False|True|1", 0, 0, 1, 0), draw("b|c|0|True|False|2", 1, 0, 3, 0))
	checkLayers(t, readCase{"directed OSMnx", osmnx, byEnds(lengths, "u", "v"), "a-b:1 b-a:5 b-c:2", ""},
		draw("a|b|0|False|False|1", 0, 0, 1, 0), draw("b|a|0|False|True|5", 1, 0, 0, 0),
		draw("b|c|0|True|False|2", 1, 0, 3, 0))
	checkLayers(t, readCase{"u and v in any order", osmnx + "|from|to", byEnds(lengths, "u", "v"), "c-b:2", ""},
		draw("b|c|0|True|False|2|c|b", 3, 0, 1, 0))
	there, back := draw("a|b|4", 0, 0, 5, 1, 9, 0), draw("b|a|6", 9, 0, 5, 1, 0, 0)
	onward := draw("b|c|2", 9, 0, 9, 5)
	checkLayers(t, readCase{"a line each way", "i|j|length", byEnds(lengths, "i", "j"), "a-b:4 b-a:6 b-c:2", ""},
		there, back, onward)
	lines := func(rows ...drawn) string { return layerWriters["GeoJSON"](t, []string{"i", "j", "length"}, rows) }
	const graphML = `<graphml><graph edgedefault="undirected"><edge source="b" target="c"><data key="oneway">True</data>
		<data key="from">c</data><data key="to">b</data><data key="osmid">1</data></edge></graph></graphml>`
	checkReads(t, []readCase{
		{"one has no reverse", lines(there, back, onward), byEnds(lengths, "i", "j"), "a-b:4 b-a:6 b-c:2",
			"warning: most edges|1 edge, taken to run one way"},
		{"ignored", lines(there, back), byEnds(options{Weight: "length"}, "i", "j"), "a-b:4 b-a:6",
			"warning: the directions of 1 edge"},
		{"the halves of a ring", lines(there, draw("b|a|6", 9, 0, 5, -4, 0, 0)), byEnds(lengths, "i", "j"),
			"a-b:4 b-a:4 b-a:6 a-b:6", ""},
		{"joined by coordinates", lines(draw("a|b|4", 0, 0, 9, 0), draw("b|a|6", 9, 0, 0, 0), onward), onPlane(lengths),
			"0,0-9,0:4 9,0-0,0:6 9,0-9,5:2 9,5-9,0:2", "taken to run both ways"},
		{"parallel streets", "u,v,key,oneway,reversed\na,b,0,False,False\nb,a,1,False,False\nb,c,0,False,False\n" +
			"c,d,0,False,False\n", directed, "a-b:1 b-a:1 b-a:1 a-b:1 b-c:1 c-b:1 c-d:1 d-c:1", ""},
		{"OSMnx's GraphML", graphML, options{Directed: true, Oneway: "oneway"}, "c-b:1", ""},
	})
}

func TestLengthsOfLines(t *testing.T) {
	checkLayers(t, readCase{"no length", "u|v", byEnds(options{}, "u", "v"), "a-b:10", "from the coordinates"},
		draw("a|b", 0, 0, 3, 4, 6, 0))
	east, bent := draw("a|b|0.01", 10, 60, 10.01, 60), draw("b|c|0.02", 10.01, 60, 10.02, 60, 10.02, 60.01)
	named := options{SourceColumn: "u", TargetColumn: "v", Weight: "length"}
	checkLayers(t, readCase{"degrees, by choice", "u|v|length", named, "a-b:0.01 b-c:0.02", "warning:|in degrees|geo"},
		east, bent)
	checkLayers(t, readCase{"degrees, shared", "i|j|len", options{Weight: "len"},
		"10.01,60-10.02,60:0.00666667 10.02,60-10.02,60.01:0.0133333", "in degrees"}, bent)
	table := func(names string, rows ...drawn) string {
		return layerWriters["CSV"](t, strings.Split(names, "|"), rows)
	}
	const graphML = `<graphml><graph><edge source="a" target="b">
		<data key="geometry">LINESTRING (0 0, 3 4, 6 0)</data></edge></graph></graphml>`
	checkReads(t, []readCase{
		{"degrees", table("u|v|length", east, bent), options{}, "a-b:555.975 b-c:1667.93", "warning:|metres instead"},
		{"degrees, with no ends", table("i|j|length", east), options{}, "10,60-10.01,60:555.975", "metres instead"},
		{"a sum", table("u|v|length", east), options{Weight: "one", Sums: graphio.NewList("length")}, "a-b:1",
			"--sum geo"},
		{"a small plane", table("u|v|length", draw("a|b|0.5", 0, 0, 0.3, 0.4)), options{}, "a-b:0.5", ""},
		{"GraphML with no length", graphML, onPlane(options{}), "a-b:10", ""},
	})
}

func TestOverpasses(t *testing.T) {
	const parted, joined = "0,0-1,0@1:1 1,0@1-2,0:1 1,-1-1,0:1 1,0-1,1:1", "0,0-1,0:1 1,0-2,0:1 1,-1-1,0:1 1,0-1,1:1"
	for _, c := range []struct{ names, above, below, want, says string }{
		{"bridge|layer", "yes|1", "no|0", parted, "warning: a bridge|1,0"},
		{"bridge", "T", "F", parted, ""},
		{"other_tags", `"bridge"=>"viaduct","layer"=>"1"`, "", parted, ""},
		{"layer", "1", "", joined, "warning: lines that pass on different layers"},
		{"osm_id|bridge", "7|yes", "8|", joined, "different layers"},
		{"bridge|layer", "yes|1", "yes|1", joined, ""},
	} {
		checkLayers(t, readCase{c.names + " " + c.below, c.names, onPlane(options{}), c.want, c.says},
			draw(c.above, 0, 0, 1, 0, 2, 0), draw(c.below, 1, -1, 1, 0, 1, 1))
	}
	ramp := layerWriters["CSV"](t, []string{"bridge", "tunnel", "name"},
		[]drawn{draw("yes||High St", 0, 0, 1, 0, 2, 0), draw("||", 1, -1, 1, 0), draw("|yes|", 2, 0, 3, 0)})
	in := read(t, ramp, options{EdgeID: "row"})
	if in.Graph.NumVertices() != 5 || len(in.Warnings) > 0 || !slices.Equal(in.Levels, []int8{1, 1, 0, -1}) ||
		!slices.Equal(in.EdgeNames, []string{"High St", "High St", "", ""}) {
		t.Errorf("got %s on %v, named %q, with %q", edges(in.Graph), in.Levels, in.EdgeNames, in.Warnings)
	}
}

func TestRingRoads(t *testing.T) {
	const (
		roads    = "highway,area,wkt\nprimary,,\"LINESTRING(-1 0,0 0)\"\nprimary,,\"LINESTRING(3 4,3 5)\"\n"
		polygon  = ",\"POLYGON((0 0,3 0,3 4,0 0),(2 1,2 2,1 1,2 1))\"\n"
		lines    = "-1,0-0,0:1 3,4-3,5:1"
		withRing = lines + " 0,0-3,0:3 3,0-3,4:4 3,4-0,0:5"
		geoJSON  = `{"type": "Feature", "properties": {"junction": "roundabout"},
			"geometry": {"type": "MultiPolygon", "coordinates": [[[[0,0],[3,0],[3,4],[0,0]]]]}}
			{"type": "MultiLineString", "coordinates": [[[-1,0],[0,0]], [[3,4],[3,5]]]}`
	)
	plane := onPlane(options{})
	checkReads(t, []readCase{
		{"a road", roads + "primary," + polygon, plane, withRing, "outline of 1 polygon"},
		{"GeoJSON", geoJSON, plane, withRing, "outline of 1 polygon"},
		{"one-way", geoJSON, onPlane(directed),
			"-1,0-0,0:1 0,0--1,0:1 3,4-3,5:1 3,5-3,4:1 0,0-3,0:3 3,0-3,4:4 3,4-0,0:5",
			"warning: took the outline"},
		{"an area", roads + "service,yes" + polygon, plane, lines, "warning: skipped 1 polygon"},
		{"a line too", roads + "primary,,\"LINESTRING(0 0,3 0,3 4,0 0)\"\nprimary," + polygon, plane, withRing, ""},
	})
}
