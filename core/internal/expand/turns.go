package expand

import (
	"context"
	"math"

	"github.com/hammock/hammock/core/graph"
)

// A junction of d streets has d² ways through it. Roads have a few for each link, so
// these bounds refuse only a graph with a hub, which would otherwise fill the memory.
const movesPerLink, freeMoves = 32, 1 << 22

// trie holds the listed sequences of links. Its first nodes are the links themselves.
type trie struct {
	child map[[2]int32]int32
	// cost is that of the sequences that end at each node.
	cost []float64
	// goesOn says whether a node has a child.
	goesOn []bool
}

func (x *Graph) newTrie(turns []graph.Turn) *trie {
	t := &trie{map[[2]int32]int32{}, make([]float64, len(x.from)), make([]bool, len(x.from))}
	for _, turn := range turns {
		node := x.linkAt(x.slot[turn.Edges[0]])
		for _, e := range turn.Edges[1:] {
			key := [2]int32{node, x.linkAt(x.slot[e])}
			child, known := t.child[key]
			if !known {
				child = int32(len(t.cost))
				t.child[key], t.goesOn[node] = child, true
				t.cost, t.goesOn = append(t.cost, 0), append(t.goesOn, false)
			}
			node = child
		}
		t.cost[node] += turn.Cost
	}
	return t
}

// move is what follows when a trip in some state takes a link.
type move struct {
	state int32
	cost  float64
}

// automaton is that of Aho and Corasick: it finds the sequences that end at each link
// of a trip, though they overlap or nest. State l is link l, with no listed past.
type automaton struct {
	*Graph
	*trie
	turnsRound func(e, f int32) bool
	// node and suffix are by state: its node in the trie, and the longest state that it ends with.
	node, suffix []int32
	// moves[firstMove[s]:] has an item for each link that leaves the end of state s.
	firstMove []int
	moves     []move
}

func (x *Graph) turnArcs(ctx context.Context, rules Rules) (stateArcs, error) {
	a := &automaton{Graph: x, trie: x.newTrie(rules.Turns), turnsRound: rules.TurnsRound}
	if a.turnsRound == nil {
		source, target, _ := x.g.Columns()
		a.turnsRound = func(e, f int32) bool { return target[f] == source[e] }
	}
	for link := range int32(len(x.from)) {
		a.addState(link, link, none)
	}
	var arcs stateArcs
	mostMoves := min(freeMoves+movesPerLink*len(a.trie.cost), graph.MaxSize)
	// States are made shortest first, so a suffix has its moves before they are needed.
	for state := int32(0); int(state) < len(x.last); state++ {
		if len(a.moves) > mostMoves {
			return arcs, graph.Errorf("turns",
				"turns cannot be obeyed: the junctions have over %d ways through them, since some have very many edges",
				mostMoves)
		}
		a.findMoves(state)
		a.addLegal(state, &arcs)
	}
	arcs.states = len(x.last)
	return arcs, ctx.Err()
}

func (a *automaton) addState(link, node, suffix int32) int32 {
	a.last = append(a.last, link)
	a.node = append(a.node, node)
	a.suffix = append(a.suffix, suffix)
	return int32(len(a.last) - 1)
}

func (a *automaton) findMoves(state int32) {
	a.firstMove = append(a.firstMove, len(a.moves))
	for i, link := range a.WaysOn(state) {
		m := move{state: link}
		if a.suffix[state] != none {
			m = a.moves[a.firstMove[a.suffix[state]]+i]
		}
		if a.goesOn[a.node[state]] {
			m = a.extend(m, a.node[state], link)
		}
		a.moves = append(a.moves, m)
	}
}

// extend adds to the move of a suffix what the trie knows of the whole state.
func (a *automaton) extend(m move, node, link int32) move {
	child, listed := a.child[[2]int32{node, link}]
	if !listed {
		return m
	}
	m.cost += a.trie.cost[child]
	if a.goesOn[child] && !math.IsInf(m.cost, 1) {
		m.state = a.addState(link, child, m.state)
	}
	return m
}

// addLegal adds an arc for each move of the newest state that is not forbidden. It
// leaves out those that turn round, if there is another.
func (a *automaton) addLegal(state int32, arcs *stateArcs) {
	cameBy := a.steps[a.first[a.last[state]+1]-1].Edge()
	moves, before := a.moves[a.firstMove[state]:], len(arcs.link)
	for _, round := range []bool{false, true} {
		for i, link := range a.WaysOn(state) {
			if !math.IsInf(moves[i].cost, 1) && round == a.turnsRound(cameBy, a.steps[a.first[link]].Edge()) {
				arcs.source = append(arcs.source, state)
				arcs.target = append(arcs.target, moves[i].state)
				arcs.link = append(arcs.link, link)
				arcs.cost = append(arcs.cost, moves[i].cost)
			}
		}
		if len(arcs.link) > before {
			return
		}
	}
}
