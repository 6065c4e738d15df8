package network

import (
	"fmt"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
)

// slow finds trips by the definition: it relaxes sequences of arcs until none gets shorter.
type slow struct {
	*Metric
	// Arc e is edge e. If the graph is undirected, its reverse comes as many later as there are edges.
	source, target []int32
}

// memory is the most arcs that a town's turn has before its last.
const memory = 3

func newSlow(m *Metric) slow {
	source, target, _ := m.network.graph.Columns()
	if !m.network.graph.Directed() {
		source, target = slices.Concat(source, target), slices.Concat(target, source)
	}
	return slow{m, source, target}
}

// part returns the weight of an arc between two shares of it.
func (s slow) part(arc int32, from, to float64) float64 {
	if from == to {
		return 0
	}
	return (to - from) * s.Weight(arc%int32(s.network.graph.NumEdges()))
}

// cost returns what the turns that end with a walk's last arc add.
func (s slow) cost(walk []int32) (cost float64) {
	for _, turn := range s.network.details.Turns {
		if len(turn.Edges) <= len(walk) && slices.Equal(walk[len(walk)-len(turn.Edges):], turn.Edges) {
			cost += turn.Cost
		}
	}
	return cost
}

// waysOn returns the arcs that may follow a walk.
func (s slow) waysOn(walk []int32) []int32 {
	last := walk[len(walk)-1]
	if slices.Contains(s.network.graph.NoThrough(), s.target[last]) {
		return nil
	}
	allowed := slices.DeleteFunc(leaving(s.source, s.target[last]), func(arc int32) bool {
		return math.IsInf(s.cost(append(slices.Clip(walk), arc)), 1)
	})
	onward := slices.DeleteFunc(slices.Clone(allowed), func(arc int32) bool { return s.target[arc] == s.source[last] })
	if s.network.details.ObeyTurns && len(onward) > 0 {
		return onward
	}
	return allowed
}

// onArcs returns where a place is, as the start (with along 0) or the end (with 1) of trips.
func (s slow) onArcs(p Place, along float64, ends []int32) (on []Position) {
	if v := s.network.vertexAt(p); v != graph.None {
		for _, arc := range leaving(ends, v) {
			on = append(on, Position{arc, along})
		}
		return on
	}
	for _, position := range p.On {
		on = append(on, position)
		if !s.network.graph.Directed() {
			on = append(on, Position{position.Edge + int32(s.network.graph.NumEdges()), 1 - position.Along})
		}
	}
	return on
}

func (s slow) distance(from, to Place) float64 {
	if v := s.network.vertexAt(from); v != graph.None && v == s.network.vertexAt(to) {
		return 0
	}
	type label struct {
		walk   []int32
		length float64
	}
	var open []label
	best, known, ends := math.Inf(1), map[string]float64{}, s.onArcs(to, 1, s.target)
	// take goes along a walk's last arc, from a share of it.
	take := func(walk []int32, along, length float64) {
		arc := walk[len(walk)-1]
		for _, end := range ends {
			if end.Edge == arc && end.Along >= along {
				best = min(best, length+s.part(arc, along, end.Along))
			}
		}
		walk, length = walk[max(len(walk)-memory, 0):], length+s.part(arc, along, 1)
		if old, seen := known[fmt.Sprint(walk)]; length < best && (!seen || length < old) {
			known[fmt.Sprint(walk)], open = length, append(open, label{walk, length})
		}
	}
	for _, start := range s.onArcs(from, 0, s.source) {
		take([]int32{start.Edge}, start.Along, 0)
	}
	for ; len(open) > 0; open = open[1:] {
		for _, arc := range s.waysOn(open[0].walk) {
			walk := append(slices.Clip(open[0].walk), arc)
			take(walk, 0, open[0].length+s.cost(walk))
		}
	}
	return best
}

// follow returns the costs of the turns of a walk, or NaN if it is not legal.
func (s slow) follow(walk []int32) (cost float64) {
	for i := 1; i < len(walk); i++ {
		if !slices.Contains(s.waysOn(walk[:i]), walk[i]) {
			return math.NaN()
		}
		cost += s.cost(walk[:i+1])
	}
	return cost
}

func same(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-9 }
