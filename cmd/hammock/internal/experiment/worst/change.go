package worst

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hammock/hammock/cmd/hammock/internal/experiment/specimen"
)

// draft is a case that is being changed. A change may leave it with a K4 minor, or with another
// number of vertices, and the search then drops it.
type draft struct {
	edges            []specimen.Edge
	terminals, focus []int32
	// fresh is the next unused number of a vertex.
	fresh  int32
	random *rand.Rand
}

// scale is the length of every case that the search has changed, whose weights are whole numbers.
// So its sums are exact, and no figure comes of rounding. It is the width of the chop-* families.
const scale = 24000

// heaviest keeps the weights from drifting to where their sums would round.
const heaviest = 1e6 * scale

func newDraft(c *Case, random *rand.Rand) *draft {
	d := &draft{
		edges: c.Edges(), terminals: slices.Clone(c.Terminals), focus: c.focus,
		fresh: int32(c.Graph.NumVertices()), random: random,
	}
	for e := range d.edges {
		d.edges[e].Weight *= scale / c.Length
	}
	return d
}

func (d *draft) build() (specimen.Specimen, error) {
	d.dropParallels()
	edges := slices.DeleteFunc(d.edges, func(e specimen.Edge) bool { return e.Source == e.Target })
	for e := range edges {
		edges[e].Weight = min(max(math.Round(math.Abs(edges[e].Weight)), 1), heaviest)
	}
	return specimen.New(int(d.fresh), edges, d.terminals)
}

// changes lists each change as often as it is to be drawn. The shares are not tuned.
var changes = []func(*draft){
	(*draft).reweigh, (*draft).reweigh, (*draft).reweigh, (*draft).shiftVertex, (*draft).shiftVertex,
	(*draft).moveVertex, (*draft).moveVertex, (*draft).moveVertex, (*draft).moveVertex,
	(*draft).addChord, (*draft).dropEdge, (*draft).moveRoot,
}

var changesWithTerminals = append(slices.Clone(changes), (*draft).toggleTerminal, (*draft).toggleTerminal)

// mostChanges is how many changes one step may make. One is the likeliest.
const mostChanges = 4

func (d *draft) change(figure Figure) {
	choices := changes
	if figure == Optimum {
		choices = changesWithTerminals
	}
	for range mostChanges {
		choices[d.random.IntN(len(choices))](d)
		if d.coin() {
			return
		}
	}
}

func (d *draft) coin() bool { return d.random.IntN(2) == 0 }

// length draws a length from 1 to the scale, with each order of magnitude as likely.
func (d *draft) length() float64 { return math.Pow(scale, d.random.Float64()) }

func (d *draft) signedLength() float64 { return d.length() * (2*d.random.Float64() - 1) }

// edgeAt draws an edge at v, or any edge if v has none, and turns a copy of it to start there.
func (d *draft) edgeAt(v int32) (int, specimen.Edge) {
	chosen, seen := d.random.IntN(len(d.edges)), 0
	for i, e := range d.edges {
		if e.Source == v || e.Target == v {
			if seen++; d.random.IntN(seen) == 0 {
				chosen = i
			}
		}
	}
	e := d.edges[chosen]
	if e.Target == v {
		e.Source, e.Target = e.Target, e.Source
	}
	return chosen, e
}

// edge draws an edge, and half the time one at the focus.
func (d *draft) edge() (int, specimen.Edge) {
	if len(d.focus) > 0 && d.coin() {
		return d.edgeAt(d.focus[d.random.IntN(len(d.focus))])
	}
	return d.edgeAt(d.random.Int32N(d.fresh))
}

func (d *draft) join(u, v int32, weight float64) {
	d.edges = append(d.edges, specimen.Edge{Source: u, Target: v, Weight: weight})
}

func (d *draft) reweigh() {
	i, _ := d.edge()
	if d.coin() {
		d.edges[i].Weight += d.signedLength()
	} else {
		d.edges[i].Weight *= math.Exp(d.random.NormFloat64() * d.random.Float64())
	}
}

// shiftVertex adds one length to each edge at a vertex, which keeps the differences between them.
func (d *draft) shiftVertex() {
	_, at := d.edge()
	shift := d.signedLength()
	for i, e := range d.edges {
		if e.Source == at.Source || e.Target == at.Source {
			d.edges[i].Weight += shift
		}
	}
}

// moveVertex contracts one edge, and spends the vertex on subdividing another, on a detour or on a leaf.
func (d *draft) moveVertex() {
	d.contract(d.edges[d.random.IntN(len(d.edges))])
	i, e := d.edge()
	v := d.fresh
	d.fresh++
	step := d.length()
	const subdivide, detour, leaf, choices = 0, 1, 2, 3
	switch d.random.IntN(choices) {
	case subdivide:
		step = e.Weight * d.random.Float64()
		d.edges[i] = specimen.Edge{Source: e.Source, Target: v, Weight: step}
		d.join(v, e.Target, e.Weight-step)
	case detour:
		// Within the triangle inequality, or else one of the three edges is on no shortest path.
		d.join(e.Source, v, step)
		d.join(v, e.Target, e.Weight+step*(2*d.random.Float64()-1))
	case leaf:
		_, other := d.edge()
		d.join(e.Source, v, other.Weight)
		d.terminals = append(d.terminals, v)
	}
}

func (d *draft) contract(e specimen.Edge) {
	merge := func(v *int32) {
		if *v == e.Target {
			*v = e.Source
		}
	}
	for i := range d.edges {
		merge(&d.edges[i].Source)
		merge(&d.edges[i].Target)
	}
}

// addChord joins the ends of a path of two edges, by an edge that is no longer.
func (d *draft) addChord() {
	_, first := d.edge()
	_, second := d.edgeAt(first.Target)
	shortest, longest := math.Abs(first.Weight-second.Weight), first.Weight+second.Weight
	d.join(first.Source, second.Target, shortest+(longest-shortest)*d.random.Float64())
}

// dropEdge makes the edge a loop, which build removes.
func (d *draft) dropEdge() {
	i, _ := d.edge()
	d.edges[i].Target = d.edges[i].Source
}

func (d *draft) moveRoot() {
	i, e := d.edge()
	d.edges[i] = d.edges[0]
	d.edges[0] = e
}

func (d *draft) toggleTerminal() {
	v := d.random.Int32N(d.fresh)
	if i := slices.Index(d.terminals, v); i >= 0 {
		d.terminals = slices.Delete(d.terminals, i, i+1)
	} else {
		d.terminals = append(d.terminals, v)
	}
}

// dropParallels keeps the first edge between two vertices. Contractions would pile up others.
func (d *draft) dropParallels() {
	seen := make(map[[2]int32]bool, len(d.edges))
	d.edges = slices.DeleteFunc(d.edges, func(e specimen.Edge) bool {
		ends := [2]int32{min(e.Source, e.Target), max(e.Source, e.Target)}
		repeats := seen[ends]
		seen[ends] = true
		return repeats
	})
}
