package graphio_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hammock/hammock/core/graphio"
)

func spellSites(t *graphio.Terminals) string {
	text := fmt.Sprint(t.Columns)
	for _, s := range t.Sites() {
		text += fmt.Sprintf(" %s@%s%v", s.Name, s.Vertex, s.Cells)
	}
	return text
}

const shortStreet = "u,v,length,wkt\na,b,5,\"LINESTRING(8 50,8.001 50)\"\nb,c d,6,\"LINESTRING(8.001 50,8.002 50)\"\n"

func TestTheRowsOfTerminalsStayTheirs(t *testing.T) {
	const feature = `{"type":"Feature","properties":{"name":"%s","demand":%d},` +
		`"geometry":{"type":"Point","coordinates":[8,50]}}`
	for _, c := range []struct{ content, nameColumn, want, unsnapped string }{
		{"name,demand,lon,lat,open\nB,4,8.001,50,9:00\nA,007,8,50,\nC,2,8,50,8:30\n", "",
			"[demand open] B@b[4 9:00] A@a[007 ] C@a[2 8:30]", "[demand open] B@[4 9:00] A@[007 ] C@[2 8:30]"},
		{`{"type":"FeatureCollection","features":[` + fmt.Sprintf(feature+","+feature, "A", 1, "B", 2) + "]}", "",
			"[demand] A@a[1] B@a[2]", "[demand] A@[1] B@[2]"},
		{"8.001 50\n8 50\n", "", "[] @b[] @a[]", "[] @[] @[]"},
		{"node,who,demand\nb,,1\na,X,2\na,Y,3\n", "who", "[demand] @b[1] X@a[2] Y@a[3]", ""},
		{"c d\na\nc d\n", "", "[] @c d[] @a[] @c d[]", ""},
		{"id\nb\na\n", "", "[] @b[] @a[]", ""},
	} {
		in, o := read(t, shortStreet, options{}), graphio.TerminalOptions{NameColumn: c.nameColumn}
		if got := spellSites(snap(t, in, c.content, o)); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
		if c.unsnapped == "" {
			c.unsnapped = c.want
		}
		for _, known := range []*graphio.Input{in, {Geometry: &graphio.Geometry{Degrees: true}}} {
			sites, err := graphio.ReadSites(t.Context(), strings.NewReader(c.content), "", known, o)
			if err != nil {
				t.Fatal(err)
			}
			if got := spellSites(sites); got != c.unsnapped {
				t.Errorf("with the graph %v: got %s, want %s", known.Graph != nil, got, c.unsnapped)
			}
		}
	}
}

// A street runs east, and another line crosses it at 9.002 on some other level.
func TestPointsStayOnTheGround(t *testing.T) {
	osm := func(tags string) string {
		return `<osm><node id="1" lat="45" lon="9"/><node id="2" lat="45" lon="9.004"/>` +
			`<node id="3" lat="44.99" lon="9.002"/><node id="4" lat="45.01" lon="9.002"/>` +
			`<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way>` +
			`<way id="2"><nd ref="3"/><nd ref="4"/><tag k="highway" v="primary"/>` + tags + `</way></osm>`
	}
	table := func(column, value string) string {
		return column + ",wkt\n,\"LINESTRING(9 45,9.004 45)\"\n" + value + ",\"LINESTRING(9.002 44.99,9.002 45.01)\"\n"
	}
	tunnel, bridge := osm(`<tag k="tunnel" v="yes"/>`), osm(`<tag k="bridge" v="viaduct"/><tag k="layer" v="1"/>`)
	const beside, onStreet, onOther = "9.00205,45.00006", "9.00205,45", "9.002,45.00006"
	for _, c := range []struct{ graph, point, want, says string }{
		{tunnel, beside, onStreet, "past a nearer tunnel"},
		{bridge, beside, onStreet, "past a nearer bridge"},
		{table("tunnel", "yes"), beside, onStreet, "past a nearer tunnel"},
		{table("bridge", "T"), beside, onStreet, "past a nearer bridge"},
		{osm(""), beside, onOther, ""},
		{tunnel, onOther, onOther, ""},
		{tunnel, "9.00205,45.003", onStreet, "past a nearer tunnel"},
		{bridge, "9.00205,45.003", "9.002,45.003", "warning: 1 point snapped off the ground|bridge"},
	} {
		for _, content := range []string{c.graph, prepare(t, read(t, c.graph, options{}))} {
			found := snap(t, read(t, content, options{}), "lon,lat\n"+c.point+"\n", onEdges)
			if got := found.Sites()[0].Vertex; got != c.want {
				t.Errorf("%s went to %s, want %s, in %s", c.point, got, c.want, c.graph)
			}
			checkSays(t, summary(found.Summary), c.says)
		}
	}
	found := snap(t, read(t, tunnel, options{}), "lon,lat\n9.0019,44.9945\n", graphio.TerminalOptions{})
	if got := found.Sites()[0].Vertex; got != "1" {
		t.Errorf("the point went to the vertex %s, want 1, which is on the ground", got)
	}
}

func TestAVertexWithNoPlaceIsNamed(t *testing.T) {
	for _, content := range []string{
		`{"nodes":[{"id":"a","lon":null,"lat":42},{"id":"b","lon":1.003,"lat":42},{"id":"c","lon":1.01,"lat":42}],` +
			`"links":[{"source":"a","target":"b","length":2},{"source":"b","target":"c","length":5}]}`,
		`<graphml><key id="x" for="node" attr.name="x"/><key id="y" for="node" attr.name="y"/><graph>` +
			`<node id="a"><data key="x">n/a</data><data key="y">42</data></node>` +
			`<node id="b"><data key="x">1.003</data><data key="y">42</data></node>` +
			`<node id="c"><data key="x">1.01</data><data key="y">42</data></node>` +
			`<edge source="a" target="b"/><edge source="b" target="c"/></graph></graphml>`,
	} {
		for _, o := range []graphio.TerminalOptions{{}, onEdges} {
			found := snap(t, read(t, content, options{Weight: "one"}), "lon,lat\n1,42\n", o)
			checkSays(t, summary(found.Summary), `warning: no point can snap to 1 vertex whose coordinates|"a"`)
		}
	}
}
