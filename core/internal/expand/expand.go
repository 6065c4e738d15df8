// Package expand turns a network, with its closed vertices and its turns, into a plain
// directed graph of states in which every path is a legal trip, and knows the way back.
//
// Each arc of that graph travels one link: a street from one junction to the next.
// Without turns a state is a junction. With them it is the last link, with those before
// it that begin a listed sequence.
//
// Stored hierarchies depend on how states are numbered. See [Layout].
package expand

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/bucket"
)

const none = graph.None

// Layout must rise with any change to the states or the arcs that a network gets.
const Layout = 1

// Rules say which trips are legal, beside the graph's directions and closed vertices.
type Rules struct {
	// Obey lets a trip turn round only where it has no other way on, and applies Turns.
	Obey  bool
	Turns []graph.Turn
	// Junctions lists more vertices at which links must end.
	Junctions []int32
	// TurnsRound, unless it is nil, says which arcs in a row turn round. By default those do
	// that lead back to the same vertex. It is asked only at junctions.
	TurnsRound func(e, f int32) bool
	// AreTwins, unless it is nil, says whether two opposite arcs are the ways along one street, so
	// that a place on one is on both. Others end at junctions, where a trip can change between them.
	AreTwins func(e, f int32) bool
}

// Graph is the expansion of a network. Goroutines may share it.
type Graph struct {
	*links
	// States has the weights of the network.
	States *graph.Graph

	obeys bool
	// closed is by junction.
	closed []bool
	// leaving and entering list the links at each junction.
	leaving, entering bucket.Groups
	// link holds that of each arc of States, and cost what its turn adds, unless it is nil.
	link []int32
	cost []float64
	// arcs lists those of each link.
	arcs bucket.Groups
	// last holds the last link of each state, with turns.
	last []int32
}

// New expands g, in linear time but for one arc for each way through a junction.
// Each turn must be a path of g.
func New(ctx context.Context, g *graph.Graph, rules Rules) (*Graph, error) {
	special := slices.Concat(g.NoThrough(), rules.Junctions)
	for _, turn := range rules.Turns {
		for _, e := range turn.Edges[1:] {
			source, _, _ := g.Edge(e)
			special = append(special, source)
		}
	}
	x := &Graph{links: findLinks(g, special, rules.AreTwins), obeys: rules.Obey}
	x.closed = make([]bool, x.junctions)
	for _, v := range g.NoThrough() {
		x.closed[x.corners[v].junction] = true
	}
	x.leaving = bucket.Group(int(x.junctions), x.from)
	var arcs stateArcs
	err := ctx.Err()
	if rules.Obey {
		x.entering = bucket.Group(int(x.junctions), x.to)
		arcs, err = x.turnArcs(ctx, rules)
	} else {
		arcs = x.plainArcs()
	}
	if err != nil {
		return nil, err
	}
	x.link, x.cost, x.arcs = arcs.link, arcs.cost, bucket.Group(len(x.from), arcs.link)
	_, _, weight := g.Columns()
	x.States, err = graph.New(arcs.states, arcs.source, arcs.target, x.Weights(weight))
	if err == nil {
		x.States, err = x.States.AsDirected()
	}
	return x, err
}

// stateArcs are the columns of the graph of states.
type stateArcs struct {
	states               int
	source, target, link []int32
	cost                 []float64
}

// plainArcs has no arc out of a closed junction: trips that start there are put on its links.
func (x *Graph) plainArcs() stateArcs {
	column := func() []int32 { return make([]int32, 0, len(x.from)) }
	arcs := stateArcs{states: int(x.junctions), source: column(), target: column(), link: column()}
	for link, from := range x.from {
		if !x.closed[from] {
			arcs.source = append(arcs.source, from)
			arcs.target = append(arcs.target, x.to[link])
			arcs.link = append(arcs.link, int32(link))
		}
	}
	return arcs
}

// Totals returns, for each arc of States, the sum of the values of its edges.
func (x *Graph) Totals(values []float64) []float64 {
	totals := make([]float64, len(x.link))
	for link := range int32(len(x.from)) {
		total := 0.0
		for _, step := range x.steps[x.first[link]:x.first[link+1]] {
			total += values[step.Edge()]
		}
		for _, arc := range x.arcs.Of(link) {
			totals[arc] = total
		}
	}
	return totals
}

// Weights is Totals with the costs of the turns.
func (x *Graph) Weights(weight []float64) []float64 {
	weights := x.Totals(weight)
	for arc, cost := range x.cost {
		weights[arc] += cost
	}
	return weights
}

// Reweigh returns the new weights of the arcs that take some edges.
func (x *Graph) Reweigh(edges []int32, weight func(edge int32) float64) map[int32]float64 {
	weights := map[int32]float64{}
	for _, e := range edges {
		for _, spot := range x.onEdge(e, 0) {
			total := x.Total(x.whole(spot.Link), weight)
			for _, arc := range x.arcs.Of(spot.Link) {
				weights[arc] = total + x.costOf(arc)
			}
		}
	}
	return weights
}

func (x *Graph) costOf(arc int32) float64 {
	if x.cost == nil {
		return 0
	}
	return x.cost[arc]
}
