// Package junction makes a plain directed graph in which the distances between some terminals
// are those of legal trips. It splits junctions only where that is needed, since a minor of the
// whole graph of states would pay for a split at every junction that it keeps.
//
// A strict state has a copy of its junction to itself, which has only its legal ways on. All
// other states share the junction's plain vertex, which has every way on, and so lets a trip turn
// round where it may not. No distance is thus above the legal one. A state is strict from the
// start if a turn is listed for it, and becomes so when a shortest trip turns round after it.
package junction

import (
	"context"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/expand"
)

const none = graph.None

var infinity = math.Inf(1)

// Splitter holds which states are strict. It serves one goroutine.
type Splitter struct {
	g      *graph.Graph
	states *expand.Graph
	// weight is by edge, and length by link. A closed one has +Inf.
	weight, length []float64
	// terminals is sorted and distinct.
	terminals []int32
	strict    []bool
}

// New returns a splitter with which every shortest trip between two terminals is legal. What is
// legal depends on g and the rules alone: closing an edge, by a weight of +Inf, allows no new turn.
//
// Each round of splitting takes a table of the terminals, so the time is quadratic in those.
func New(
	ctx context.Context, g *graph.Graph, rules expand.Rules, weight []float64, terminals []int32,
) (*Splitter, error) {
	rules.Junctions = slices.Concat(rules.Junctions, terminals)
	states, err := expand.New(ctx, g, rules)
	if err != nil {
		return nil, err
	}
	s := &Splitter{
		g: g, states: states, weight: weight, length: make([]float64, states.NumLinks()),
		terminals: slices.Compact(slices.Sorted(slices.Values(terminals))),
		strict:    make([]bool, states.States.NumVertices()),
	}
	for link := range states.NumLinks() {
		_, _, steps := states.Link(link)
		for _, step := range steps {
			s.length[link] += weight[step.Edge()]
		}
	}
	for state := range int32(len(s.strict)) {
		s.strict[state] = !states.IsClosed(s.end(state)) && !s.isOrdinary(state)
	}
	return s, s.refine(ctx)
}

// isOrdinary reports whether a state has no past, and goes on at no cost by every link but some
// that lead back to where it began. Those would close a cycle, unless that junction is split.
func (s *Splitter) isOrdinary(state int32) bool {
	if state >= s.states.NumLinks() {
		return false
	}
	for next, cost := range s.states.Moves(state) {
		if cost > 0 || next >= s.states.NumLinks() {
			return false
		}
	}
	from, _, _ := s.states.Link(state)
	return !slices.ContainsFunc(s.forbidden(state), func(link int32) bool { return s.end(link) != from })
}

// forbidden returns the links that leave the end of a state, and may not follow it.
func (s *Splitter) forbidden(state int32) (links []int32) {
	var legal []int32
	for next := range s.states.Moves(state) {
		legal = append(legal, s.states.LastLink(next))
	}
	for _, link := range s.states.WaysOn(state) { // both are in increasing order
		if len(legal) > 0 && legal[0] == link {
			legal = legal[1:]
		} else {
			links = append(links, link)
		}
	}
	return links
}

// gainsByItsPast marks the states from which a trip may later turn round only because a listed
// sequence then forbids every other way on. A trip that came another way may not.
func (s *Splitter) gainsByItsPast() []bool {
	gains, links := make([]bool, len(s.strict)), s.states.NumLinks()
	var pasts []int32
	for state := links; int(state) < len(gains); state++ {
		withoutPast := s.forbidden(s.states.LastLink(state))
		for next := range s.states.Moves(state) {
			if slices.Contains(withoutPast, s.states.LastLink(next)) {
				pasts = append(pasts, state)
				break
			}
		}
	}
	for ; len(pasts) > 0; pasts = pasts[1:] {
		for _, arc := range s.states.States.Incoming().Arcs(pasts[0]) {
			if !gains[arc.To] && arc.To >= links {
				pasts = append(pasts, arc.To)
			}
			gains[arc.To] = true
		}
	}
	return gains
}

// end returns the junction that a state is at.
func (s *Splitter) end(state int32) int32 {
	_, to, _ := s.states.Link(s.states.LastLink(state))
	return to
}

// lengthOf returns that of a state's last link.
func (s *Splitter) lengthOf(state int32) float64 { return s.length[s.states.LastLink(state)] }

// tighten makes some states strict, and those up to depth-1 links further on at which a trip
// could turn round instead.
func (s *Splitter) tighten(states []int32, depth int) {
	seen := map[int32]bool{}
	for ; depth > 0 && len(states) > 0; depth-- {
		var further []int32
		for _, state := range states {
			s.strict[state] = true
			for next := range s.states.Moves(state) {
				if !seen[next] && len(s.forbidden(next)) > 0 {
					seen[next], further = true, append(further, next)
				}
			}
		}
		states = further
	}
}
