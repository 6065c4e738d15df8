package kernel

import (
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/bucket"
)

// Edges collects the edges of a simple graph.
type Edges struct {
	// parent says whether they have directions. If not, each has its lower end first.
	parent         *graph.Graph
	source, target []int32
	weight         []float64
}

// NewEdges returns an empty collection with room for so many edges, which are
// directed if those of parent are.
func NewEdges(parent *graph.Graph, room int) *Edges {
	return &Edges{parent, make([]int32, 0, room), make([]int32, 0, room), make([]float64, 0, room)}
}

// Add adds an edge, unless it is a loop.
func (e *Edges) Add(u, v int32, weight float64) {
	if !e.parent.Directed() {
		u, v = min(u, v), max(u, v)
	}
	last := len(e.source) - 1
	if last >= 0 && e.source[last] == u && e.target[last] == v {
		e.weight[last] = min(e.weight[last], weight) // parallel edges often come in runs
	} else if u != v {
		e.source = append(e.source, u)
		e.target = append(e.target, v)
		e.weight = append(e.weight, weight)
	}
}

// Columns empties the collection. It returns the lightest of each set of parallel
// edges, ordered by source, in linear time.
func (e *Edges) Columns(vertices int) (source, target []int32, weight []float64) {
	sorter := bucket.NewSorter(vertices)
	for _, u := range e.source {
		sorter.Count(u)
	}
	count := sorter.LayOut()
	target, weight = make([]int32, count), make([]float64, count)
	for i, u := range e.source {
		at := sorter.Place(u)
		target[at], weight[at] = e.target[i], e.weight[i]
	}
	starts := sorter.Starts()
	source = e.source[:0]
	place := make([]int32, vertices) // 1 more than the latest edge to each vertex
	var i int32
	for u := range int32(vertices) {
		for first := int32(len(source)); i < starts[u+1]; i++ {
			v := target[i]
			p := place[v] - 1
			if p >= first {
				weight[p] = min(weight[p], weight[i])
				continue
			}
			target[len(source)], weight[len(source)] = v, weight[i]
			source = append(source, u)
			place[v] = int32(len(source))
		}
	}
	*e = Edges{parent: e.parent}
	return source, target[:len(source)], weight[:len(source)]
}

// Graph returns the graph of [Edges.Columns].
func (e *Edges) Graph(vertices int) (*graph.Graph, error) {
	source, target, weight := e.Columns(vertices)
	return Like(e.parent, vertices, source, target, weight)
}

// Like is [graph.New] for a graph that is directed if parent is.
func Like(parent *graph.Graph, vertices int, source, target []int32, weight []float64) (*graph.Graph, error) {
	g, err := graph.New(vertices, source, target, weight)
	if err != nil || !parent.Directed() {
		return g, err
	}
	return g.AsDirected()
}
