package netfile

import (
	"errors"
	"maps"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/geo/boxtree"
	"github.com/hammock/hammock/core/internal/model"
	"github.com/hammock/hammock/core/internal/snap"
	"github.com/hammock/hammock/core/internal/trips"
)

// Contents are all that a file holds. network.Details documents those that it has too.
type Contents struct {
	model.Network
	Weight, Unit     string
	ObeyTurns        bool
	Terminals, Zones []int32

	Format                      string
	Settings                    []Setting
	Notes, Warnings             []string
	Findings                    []graph.Finding
	Chosen, KeptEdges, Fittings []int32

	Spatial   snap.Stored
	Hierarchy trips.Stored

	// ids are those of the graph, while it is written.
	ids *idTable
	// unfinished is what [Read] has left to do.
	unfinished []func() error
}

// Finish checks the ids and fills in the columns of text, of which [Read] gives only the sizes.
// So that can go on beside other work, which must look at neither.
func (f *Contents) Finish() error {
	for _, step := range f.unfinished {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

// Setting converts to and from network.Setting.
type Setting struct{ Name, Value string }

// transfer lists the parts of a body, in order. codec.go has the bytes of each kind.
func (f *Contents) transfer(c *codec) {
	f.transferOrigin(c)
	vertices, edges := f.transferGraph(c)
	c.text(&f.Weight)
	c.text(&f.Unit)
	array(c, &f.Terminals)
	array(c, &f.Zones)
	c.indexes(&f.Chosen, vertices)
	c.indexes(&f.KeptEdges, edges)
	c.indexes(&f.Fittings, edges)

	c.column(&f.EdgeIDs, edges)
	c.column(&f.EdgeNames, edges)
	c.marks(&f.Backward)
	array(c, &f.Levels)
	list(c, &f.Sums, func(sum *model.Sum) {
		c.text(&sum.Name)
		array(c, &sum.Values)
	})

	c.flag(&f.ObeyTurns)
	list(c, &f.Turns, func(turn *graph.Turn) {
		array(c, &turn.Edges)
		number(c, &turn.Cost)
	})

	hasGeometry := f.Geometry != nil
	c.flag(&hasGeometry)
	if hasGeometry {
		f.transferGeometry(c)
	}

	h := &f.Hierarchy
	number(c, &h.Layout)
	array(c, &h.Vertex)
	array(c, &h.First)
	array(c, &h.Up)
	array(c, &h.Upward)
	array(c, &h.Downward)
}

func (f *Contents) transferOrigin(c *codec) {
	remedy := func(r *graph.Remedy) {
		c.text(&r.Option)
		c.text(&r.Value)
	}
	c.text(&f.Format)
	list(c, &f.Settings, func(s *Setting) {
		c.text(&s.Name)
		c.text(&s.Value)
	})
	list(c, &f.Notes, c.text)
	list(c, &f.Warnings, c.text)
	list(c, &f.Findings, func(finding *graph.Finding) {
		c.text(&finding.Cause)
		list(c, &finding.Remedies, remedy)
		list(c, &finding.Phrases, func(p *graph.Phrase) {
			c.text(&p.Text)
			remedy(&p.Names)
			c.flag(&p.Advice)
		})
	})
}

func (f *Contents) transferGraph(c *codec) (vertices, edges int) {
	var source, target, noThrough []int32
	var weight []float64
	var directed bool
	ids := &idTable{}
	if !c.isReading() {
		ids = f.ids
		source, target, weight = f.Graph.Columns()
		directed, noThrough = f.Graph.Directed(), f.Graph.NoThrough()
	}
	ids.transfer(c)
	array(c, &source)
	array(c, &target)
	array(c, &weight)
	c.flag(&directed)
	array(c, &noThrough)
	if !c.isReading() || c.err != nil {
		return ids.Len(), len(source)
	}
	var err error
	f.Graph, err = graph.NewWithTable(ids, source, target, weight)
	if err == nil && directed {
		f.Graph, err = f.Graph.AsDirected(noThrough...)
	}
	if err != nil {
		c.fail(err)
	}
	return ids.Len(), len(source)
}

func (f *Contents) transferGeometry(c *codec) {
	if c.isReading() {
		f.Geometry = &geo.Geometry{}
	}
	g := f.Geometry
	c.flag(&g.Degrees)
	c.text(&g.CRS)
	coordinates(c, &g.Points)
	c.marks(&f.Spatial.Outside)
	for _, index := range [...]*geo.StoredIndex{&f.Spatial.Vertices, &f.Spatial.Edges} {
		array(c, &index.Items)
		coordinates(c, &index.Groups)
	}
	bent := slices.Sorted(maps.Keys(g.Bends))
	array(c, &bent)
	for _, e := range bent {
		bends := g.Bends[e]
		coordinates(c, &bends)
		if c.isReading() {
			g.Bend(e, bends)
		}
	}
}

// indexes is an array of numbers that are below a count.
func (c *codec) indexes(indexes *[]int32, count int) {
	array(c, indexes)
	if slices.ContainsFunc(*indexes, func(i int32) bool { return i < 0 || int(i) >= count }) {
		c.fail(errors.New("it lists a vertex or an edge that it does not have"))
	}
}

// coordinates is an array with the numbers of each item.
func coordinates[T geo.Point | boxtree.Box](c *codec, items *[]T) {
	numbers := cast[float64](*items)
	array(c, &numbers)
	if c.isReading() {
		*items = cast[T](numbers)
	}
}
