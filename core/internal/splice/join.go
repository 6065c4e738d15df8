package splice

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/bucket"
)

// Gap lies between the end of a line and a spot that it nearly touches.
type Gap struct {
	End int32
	To  Spot
	own int32 // an edge of the end
}

// These bound the work for an end, however wide the search. They are round numbers
// above what meets at a real junction.
const (
	maxGaps     = 8
	maxExplored = 256
)

// Long slanted lines have boxes that hold every end, which would make the search quadratic. It may
// try this many segments, in a fraction of a second, and more for each edge than any map needs.
const (
	leastTries   = 10_000_000
	triesPerEdge = 500
)

// ErrCrowded is the error of a search for gaps that passes its limit.
var ErrCrowded = fmt.Errorf("so many lines pass near each end that the search for gaps passes its limit of "+
	"%d million segments, and %d more for each edge", leastTries/1_000_000, triesPerEdge)

// detour says what is joined to an end already: whatever a path of that many times the
// distance leads to. At 2, ends that all lie within the distance need no second join.
const detour = 2

// FindGaps returns, for each end, a gap to each line within a distance that is not
// joined to it there, nearest first.
func (n *Network) FindGaps(ctx context.Context, ends []int32, within float64) ([]Gap, error) {
	if len(ends) == 0 {
		return nil, nil
	}
	index := n.lines().NewIndex(func(int32) bool { return true })
	x := newExplorer(n, detour*within)
	var gaps []Gap
	tried, limit := 0, leastTries+triesPerEdge*len(n.Source)
	for _, end := range ends {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if tried > limit {
			return nil, ErrCrowded
		}
		own := x.incident(end)
		if len(own) == 0 {
			continue
		}
		x.restart()
		x.explore(end, 0)
		for range maxGaps {
			spot, ok := index.nearest(Disc{n.Geometry.Points[end], within}, x.hasReached, &tried)
			if !ok {
				break
			}
			gaps = append(gaps, Gap{end, spot, own[0]})
			x.bridge(end, spot)
		}
	}
	return gaps, nil
}

// explorer marks the edges that short paths from an end lead to.
type explorer struct {
	*Network
	limit float64
	// The edges at v are edges[first[v]:first[v+1]].
	first, edges []int32
	// links are the gaps that have been found, as paths between vertices.
	links map[int32][]link
	// What has been reached from the present end holds its round.
	round                int32
	edgeMark, vertexMark []int32
	work                 int
	queue                []link
}

type link struct {
	to     int32
	length float64
}

func newExplorer(n *Network, limit float64) *explorer {
	vertices := len(n.Geometry.Points)
	sorter := bucket.NewSorter(vertices)
	for e, u := range n.Source {
		sorter.Count(u)
		sorter.Count(n.Target[e])
	}
	edges := make([]int32, sorter.LayOut())
	for e, u := range n.Source {
		edges[sorter.Place(u)] = int32(e)
		edges[sorter.Place(n.Target[e])] = int32(e)
	}
	return &explorer{
		Network: n, limit: limit, links: map[int32][]link{}, first: sorter.Starts(), edges: edges,
		edgeMark: make([]int32, len(n.Source)), vertexMark: make([]int32, vertices),
	}
}

func (x *explorer) incident(v int32) []int32 { return x.edges[x.first[v]:x.first[v+1]] }
func (x *explorer) hasReached(e int32) bool  { return x.edgeMark[e] == x.round }
func (x *explorer) restart()                 { x.round, x.work = x.round+1, 0 }

// explore goes breadth first from a vertex that a path of some length has led to.
func (x *explorer) explore(start int32, length float64) {
	x.queue = append(x.queue[:0], link{start, length})
	for i := 0; i < len(x.queue); i++ {
		v, length := x.queue[i].to, x.queue[i].length
		if !(length <= x.limit) || x.vertexMark[v] == x.round {
			continue
		}
		x.vertexMark[v] = x.round
		edges, links := x.incident(v), x.links[v]
		if x.work > 0 && x.work+len(edges)+len(links) > maxExplored {
			continue
		}
		x.work += len(edges) + len(links)
		for _, e := range edges {
			x.edgeMark[e] = x.round
			u, w := x.Source[e], x.Target[e]
			x.queue = append(x.queue, link{u + w - v, length + x.Geometry.Length(e, u, w)})
		}
		for _, l := range links {
			x.queue = append(x.queue, link{l.to, length + l.length})
		}
	}
}

// bridge takes a gap for closed.
func (x *explorer) bridge(end int32, spot Spot) {
	g := x.Geometry
	u, v := x.Source[spot.Edge], x.Target[spot.Edge]
	x.edgeMark[spot.Edge] = x.round
	others := x.incident(u)
	for _, e := range others[:min(len(others), maxExplored)] {
		if x.Source[e]+x.Target[e] == u+v && x.lines().keyOf(e) == x.lines().keyOf(spot.Edge) {
			x.edgeMark[e] = x.round
		}
	}
	for _, w := range [...]int32{u, v} {
		length := spot.Distance + g.Distance(spot.At, g.Points[w])
		if length <= x.limit {
			x.explore(w, length)
			x.links[end] = append(x.links[end], link{w, length})
			x.links[w] = append(x.links[w], link{end, length})
		}
	}
}

// lengthSlack is how far a value may be from its edge's length, and still be that length.
const lengthSlack = 1e-6

// Join closes gaps. An end that lies on a line splits it. Any other is extended, by an
// edge that runs both ways and has the id of its line. In each column, that edge has its
// own length if the line has its length there, and otherwise 0.
func (n *Network) Join(gaps []Gap) {
	g, shares := n.Geometry, n.Shares()
	spots := make([]Spot, len(gaps))
	vertices := slices.Repeat([]int32{graph.None}, len(gaps))
	var values []float64 // for each gap and column
	for i, gap := range gaps {
		spots[i] = gap.To
		if gap.To.Distance == 0 {
			vertices[i] = gap.End
		}
		length := g.Length(gap.own, n.Source[gap.own], n.Target[gap.own])
		for _, column := range shares {
			value := 0.0
			if math.Abs((*column)[gap.own]-length) <= lengthSlack*length {
				value = gap.To.Distance
			}
			values = append(values, value)
		}
	}
	n.split(spots, vertices)
	for i, gap := range gaps {
		own := values[i*len(shares):]
		if vertices[i] != gap.End {
			n.extend(gap.own, gap.End, vertices[i], own)
		}
		if vertices[i] != gap.End && n.Directed {
			n.extend(gap.own, vertices[i], gap.End, own)
		}
	}
}

func (n *Network) extend(line, from, to int32, values []float64) {
	e := n.CopyEdge(line)
	n.Source[e], n.Target[e] = from, to
	for i, column := range n.Shares() {
		(*column)[e] = values[i]
	}
}
