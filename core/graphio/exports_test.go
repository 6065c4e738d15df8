package graphio_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hammock/hammock/core/graphio"
)

// inSheet puts the rows of a table with commas in a workbook.
func inSheet(table string) string {
	var rows string
	for line := range strings.Lines(table) {
		cells := strings.Split(strings.TrimSuffix(line, "\n"), ",")
		for i, cell := range cells {
			if cell == "" {
				cells[i] = "<c/>"
			}
		}
		rows += sheetRow(cells...)
	}
	return workbookOf("", "Sheet1", rows)
}

func TestWhatSpreadsheetsDoToTables(t *testing.T) {
	cases := []readCase{
		{name: "errors", content: "from,to,length\na,b,9\na,#N/A,1\n#REF!,b,1\n#N/A,b,1\n", want: "a-b:9",
			says: `warning: left out 3 edges|"#N/A"`},
		{name: "only errors", content: "from,to\n#REF!,#N/A\n", says: `every edge|"#REF!"`},
		{name: "a failed join", content: "from,to\na,NULL\nNULL,b\n", want: "a-NULL:1 NULL-b:1", says: "may mean none"},
		{name: "rounded", content: "u,v\n4.10023E+12,4.10024E+12\n", options: options{NumericIDs: true},
			want: "4100230000000-4100240000000:1", says: "warning:|rounded 2 ids"},
		{name: "cut to 15 digits", content: "u,v\n123456789012345000,123456789012346000\n",
			want: "123456789012345000-123456789012346000:1", says: "rounded 2 ids"},
		{name: "a band", content: "From,,To,,\nfrom_node,z1,to_node,z2,length\na,1,b,2,3\n", want: "a-b:3"},
		{name: "a full band", content: "Start,End,Pipe\nnode1,node2,length\na,b,3\n", want: "a-b:3"},
		{name: "no band", content: "from,to,name\nstart,end,x\n", want: "start-end:1"},
		{name: "notes", content: "from,to,length,,\na,b,1,,new\n,,,,ask Jo\nb,c,2,,\n", want: "a-b:1 b-c:2"},
		{name: "a total", content: "from,to,length\na,b,1\n,,1\n", says: "no edge"},
	}
	for _, c := range slices.Clone(cases) {
		c.name, c.content = c.name+" in a sheet", inSheet(c.content)
		cases = append(cases, c)
	}
	formula := func(result string) string { return "<c><f>A1</f><v>" + result + "</v></c>" }
	sheet := func(settings, rows string) string {
		const links = `<Relationships><Relationship Id="a" Type="x/worksheet" Target="a"/>` +
			`<Relationship Id="b" Type="x/styles" Target="b"/></Relationships>`
		return zipped("xl/_rels/workbook.xml.rels", links,
			"xl/workbook.xml", `<workbook><sheets><sheet name="A" id="a"/></sheets>`+settings+`</workbook>`,
			"xl/a", "<worksheet><sheetData>"+rows+"</sheetData></worksheet>",
			"xl/b", `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[mm]:ss"/></numFmts>`+
				`<cellXfs><xf numFmtId="0"/><xf numFmtId="21"/><xf numFmtId="164"/></cellXfs></styleSheet>`)
	}
	zeros := sheetHeader + sheetRow("a", "b", formula("0")) + sheetRow("b", "c", formula("0"))
	times := sheetRow("a", "b", `<c s="1"><v>0.0125</v></c>`) + sheetRow("b", "c", `<c s="2"><v>1.5</v></c>`)
	checkReads(t, append(cases, []readCase{
		{name: "formulas for ends", want: "a-b:9", says: "left out 2 edges|formulas", content: sheet("",
			sheetHeader+sheetRow("a", "b", "9")+sheetRow("a", formula(""), "1")+sheetRow(formula(""), "b", "1"))},
		{name: "zeros to be calculated", content: sheet(`<calcPr fullCalcOnLoad="1"/>`, zeros), says: "row 2|formula"},
		{name: "zeros", content: sheet("", zeros), want: "a-b:0 b-c:0", says: "warning: all 2 formulas"},
		{name: "times", content: sheet("", sheetRow("u", "v", "minutes")+times), want: "a-b:18 b-c:2160",
			says: "unit min"},
		{name: "times with no name", content: sheet("", sheetRow("u", "v", "ride")+times), want: "a-b:1 b-c:1",
			says: `warning:|"ride"`},
		{name: "times as text", content: "u,v,time\na,b,0 days 00:01:30\n", want: "a-b:90", says: "unit s"},
		{name: "times among numbers", content: "u,v,time\n1,2,5\n2,3,0:01:30\n", says: "line 3|line 2|no known unit"},
		{name: "a time for a length", content: "u,v,km\na,b,0:01:30\n", says: "not a number"},
		{name: "a note with no column", content: inSheet("u,v,length\na,b,1\nb,c,2,,,new\n"), want: "a-b:1 b-c:2"},
		{name: "a comma in an id", content: "u,v\n\"4,10023E+12\",b\n", want: "4,10023E+12-b:1", says: "rounded 1 id"},
	}...))
	for _, table := range []string{"u,v\n1e+05,4.100230000000000000e+12\n", "u,v\n1000000000000,1000000000001\n"} {
		if warnings := read(t, table, options{}).Warnings; len(warnings) > 0 {
			t.Errorf("no digit is lost, but got %q", warnings)
		}
	}
	noted := inSheet("vertex\na\nb,,the depot\n")
	if got := terminalIDs(t, read(t, "u,v\na,b\n", options{}), noted, graphio.TerminalOptions{}); got != "a b" {
		t.Errorf("the terminals are %s", got)
	}
}

func TestRowNamesOfR(t *testing.T) {
	const want = "10-20:3 20-30:4.5"
	checkReads(t, []readCase{
		{name: "tabs", content: "from\tto\tlength\n1\t10\t20\t3\n2\t20\t30\t4.5\n", want: want, says: "row names"},
		{name: "filtered", content: "from to length\n4 10 20 3\n9 20 30 4.5\n", want: want},
		{name: "named", content: `"from";"to";"length"` + "\n\"x\";10;20;3\n\"y\";20;30;4,5\n", want: want},
		{name: "commas", content: "from,to,length\n1,10,20,3\n2,20,30,4.5\n", want: want},
		{name: "or a decimal comma", content: "from,to,length\n1,2,3,5\n2,3,4,5\n", says: "line 2|row names"},
		{name: "or a weight", content: "from\tto\n1\t2\t5\n2\t3\t4\n", says: "line 2"},
	})
	got := terminalIDs(t, read(t, "u,v\n1,2\n2,30\n", options{}), "id\n1 30\n2 1\n3 2\n", graphio.TerminalOptions{})
	if got != "30 1 2" {
		t.Errorf("the terminals are %s", got)
	}
}

func TestVerticesThatAWriterNumbered(t *testing.T) {
	gml := func(creator string, names ...string) string {
		text := `Creator "` + creator + `" graph [`
		for i, name := range names {
			text += fmt.Sprintf(` node [ id %d name "%s" ]`, i, name)
		}
		return text + " edge [ source 0 target 1 weight 3 ] ]"
	}
	const graphML = `<graphml><key id="v_name" for="node" attr.name="name"/><graph edgedefault="undirected">
		<node id="n0"><data key="v_name">mill</data></node><node id="n1"><data key="v_name">ford</data></node>
		<edge source="n0" target="n1"><data key="weight">0x1.8p+1</data></edge></graph></graphml>`
	const nodeLink = `{"nodes": [{"id": 0, "name": "mill"}, {"id": 1, "name": "ford"}], "links": [[0, 1, 3]]}`
	checkReads(t, []readCase{
		{name: "igraph", content: gml("igraph 0.10", "1", "2"), want: "1-2:3",
			says: "warning: vertices go by their names"},
		{name: "another", content: gml("yEd", "1", "2"), want: "0-1:3", says: "warning: vertices go by their ids"},
	})
	for _, c := range []struct{ content, terminals, want string }{
		{gml("igraph", "1", "2"), "0\n1\n", "0-1:3"},
		{gml("igraph", "mill", "ford"), "0\n1\n", "0-1:3"},
		{gml("igraph", "mill", "ford"), "ford\nmill\n", "mill-ford:3"},
		{graphML, "n1\n", "n0-n1:3"},
		{graphML, "ford\n", "mill-ford:3"},
		{nodeLink, "ford\n", "mill-ford:3"},
	} {
		in := read(t, c.content, options{})
		if terminalIDs(t, in, c.terminals, graphio.TerminalOptions{}); edges(in.Graph) != c.want {
			t.Errorf("with the terminals %q, got %s, want %s", c.terminals, edges(in.Graph), c.want)
		}
	}
	in := read(t, graphML, options{})
	_, err := graphio.ReadTerminals(t.Context(), strings.NewReader("n0\nford\n"), "", in, graphio.TerminalOptions{})
	checkRefusal(t, err, `unknown terminal "ford"`)
}

func TestTerminalsNamedByUnusedEnds(t *testing.T) {
	for _, format := range []string{"GeoJSON", "GeoPackage"} {
		in := read(t, layerWriters[format](t, []string{"u", "v"}, []drawn{draw("7|8", 0, 0, 1, 0)}), options{})
		for _, terminals := range []string{"7\n8\n", "osmid,name\n7,Mill\n"} {
			file := strings.NewReader(terminals)
			_, err := graphio.ReadTerminals(t.Context(), file, "", in, graphio.TerminalOptions{})
			checkRefusal(t, err, `--source-column "u" and --target-column "v"`)
		}
	}
}

func TestLimitsOnWork(t *testing.T) {
	wide := strings.Repeat("x,", 1<<14)
	checkReads(t, []readCase{
		{name: "wide", content: "source,target," + wide + "y\n1,2," + wide + "y\n",
			says: "line 1|limit of 16384 columns"},
		{name: "ends past the limit", content: wide + "source,target\n" + wide + "a,b\n", says: "limit of 16384"},
		{name: "a long default", content: `<graphml><key id="weight"><default>1.` + strings.Repeat("0", 2000) +
			`</default></key></graphml>`, says: `"weight"|limit of 1024 bytes`},
	})
	// The box of each line holds the ends of all the later ones.
	const count = 5000
	slanted := repeated(count, func(i int) string {
		return fmt.Sprintf("LINESTRING(%d 1000,%d %d)\n", 10*i, 10*(i+count), 1000+10*count)
	})
	checkSays(t, summary(read(t, slanted, options{}).Summary), "warning: lines that nearly touch were not looked for")
	checkReads(t, []readCase{{"joining", slanted, options{JoinWithin: 1}, "", "--join-within|limit"}})
}
