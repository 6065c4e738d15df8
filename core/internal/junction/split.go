package junction

import (
	"slices"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/internal/expand"
)

// Split is the split graph, as columns. The input's vertices and edges come first, under their
// own numbers, and then their copies.
//
// A terminal at a split junction is a vertex that no path may cross. It has an arc of no length to
// the plain vertex, and one from that and from each copy. Each plain vertex has one to each of its
// copies that only gives up ways on. That lets a minor keep one copy for the trips of both.
type Split struct {
	Source, Target []int32
	// Weight includes the cost of the turn into an edge. It is +Inf for a closed one.
	Weight []float64
	// EdgeOf holds the input's edge for each. It is None for an arc within a junction.
	EdgeOf []int32
	// Copies describes each vertex after the input's.
	Copies    []Copy
	NoThrough []int32

	splitter *Splitter
	// state holds, for each edge, the one that a trip is in at the end of its link.
	state []int32
}

// Copy is a vertex that stands for one of the input.
type Copy struct {
	Of int32
	ID string
}

// unfolding builds a split graph.
type unfolding struct {
	*Split
	*Splitter
	mark string
	// plain holds the vertex of each junction, and copyOf that of each strict state.
	plain  []int32
	copyOf map[int32]int32
	// isSplit is by junction, hasLink by vertex and isPlaced by edge.
	isSplit, hasLink, isPlaced []bool
	// entries holds, for each state, the arcs into it from copies.
	entries map[int32][]entry
}

type entry struct {
	from int32
	cost float64
}

// Split builds the graph, in linear time.
func (s *Splitter) Split() *Split {
	edges, junctions := s.g.NumEdges(), s.states.NumJunctions()
	u := &unfolding{
		Split: &Split{
			Source: make([]int32, edges), Target: make([]int32, edges), Weight: make([]float64, edges),
			EdgeOf: make([]int32, edges), state: make([]int32, edges),
			NoThrough: slices.Clone(s.g.NoThrough()), splitter: s,
		},
		Splitter: s, mark: s.mark(), plain: make([]int32, junctions), copyOf: map[int32]int32{},
		isSplit: make([]bool, junctions), hasLink: make([]bool, s.g.NumVertices()), isPlaced: make([]bool, edges),
		entries: map[int32][]entry{},
	}
	u.splitJunctions()
	for state := range int32(len(s.strict)) {
		u.addLink(state)
	}
	return u.Split
}

func (u *unfolding) splitJunctions() {
	for v := range int32(u.g.NumVertices()) {
		if junction := u.states.JunctionAt(v); junction != none {
			u.plain[junction] = v
		}
	}
	vertexOf, gains := slices.Clone(u.plain), u.gainsByItsPast()
	for state := range int32(len(u.strict)) {
		if !u.strict[state] {
			continue
		}
		junction := u.end(state)
		v := vertexOf[junction]
		_, isTerminal := slices.BinarySearch(u.terminals, v)
		if isTerminal && !u.isSplit[junction] {
			u.plain[junction], u.NoThrough = u.addCopy(v, none), append(u.NoThrough, v)
			u.join(v, u.plain[junction])
			u.join(u.plain[junction], v)
		}
		u.isSplit[junction], u.copyOf[state] = true, u.addCopy(v, state)
		if !gains[state] {
			u.join(u.plain[junction], u.copyOf[state])
		}
		if isTerminal {
			u.join(u.copyOf[state], v)
		}
		for next, cost := range u.states.Moves(state) {
			u.entries[next] = append(u.entries[next], entry{u.copyOf[state], cost})
		}
	}
}

// addCopy names a copy by its vertex and its state, counted from 1. A plain vertex has 0.
func (u *unfolding) addCopy(v, state int32) int32 {
	u.Copies = append(u.Copies, Copy{v, u.g.ID(v) + u.mark + strconv.Itoa(int(state)+1)})
	return int32(u.g.NumVertices() + len(u.Copies) - 1)
}

func (u *unfolding) join(from, to int32) { u.addArc(from, to, 0, none, none) }

// addArc gives the first copy of an edge its number.
func (u *unfolding) addArc(from, to int32, weight float64, edge, state int32) {
	if edge != none && !u.isPlaced[edge] {
		u.Source[edge], u.Target[edge], u.Weight[edge] = from, to, weight
		u.EdgeOf[edge], u.state[edge], u.isPlaced[edge] = edge, state, true
		return
	}
	u.Source, u.Target, u.Weight = append(u.Source, from), append(u.Target, to), append(u.Weight, weight)
	u.EdgeOf, u.state = append(u.EdgeOf, edge), append(u.state, state)
}

// addLink adds the arcs by which trips get into a state. Beside a split junction the two ways
// along a street share no vertex, or a trip could turn round there to get to another copy.
func (u *unfolding) addLink(state int32) {
	from, to, steps := u.states.Link(u.states.LastLink(state))
	entries := u.entries[state]
	if state < u.states.NumLinks() {
		entries = append([]entry{{from: u.plain[from]}}, entries...)
	}
	last, strict := u.copyOf[state]
	if !strict {
		last = u.plain[to]
	}
	for i, step := range steps {
		head := last
		if i < len(steps)-1 {
			head = u.within(step, state, u.isSplit[from] || u.isSplit[to])
		}
		for _, e := range entries {
			u.addArc(e.from, head, e.cost+u.weight[step.Edge()], step.Edge(), state)
		}
		entries = append(entries[:0], entry{from: head})
	}
}

// within returns the vertex after a step that does not end its link.
func (u *unfolding) within(step expand.Step, state int32, apart bool) int32 {
	_, v, _ := u.g.Edge(step.Edge())
	if apart && u.hasLink[v] {
		return u.addCopy(v, state)
	}
	u.hasLink[v] = true
	return v
}

// mark returns a run of "#" that is in no id, to part an id from its copy's number.
func (s *Splitter) mark() string {
	mark := "#"
	for v := range int32(s.g.NumVertices()) {
		for id := s.g.ID(v); strings.Contains(id, mark); {
			mark += "#"
		}
	}
	return mark
}

// IsLegal reports whether a path of these edges, which closes no cycle, takes no illegal turn.
func (p *Split) IsLegal(edges []int32) bool {
	s, before := p.splitter, none
	for _, e := range edges {
		state := p.state[e]
		if state == none || state == before {
			continue
		}
		if before != none && slices.Contains(s.forbidden(before), s.states.LastLink(state)) {
			return false
		}
		before = state
	}
	return true
}
