package expand

import (
	"slices"

	"github.com/hammock/hammock/core/graph"
)

// Mainland marks the vertices with legal trips both to and from the largest strong component of
// the states, and so between each other. It is nil if the states have no cycle. It takes linear time.
func (x *Graph) Mainland() []bool {
	seed := x.stateOfLargest()
	if seed == none {
		return nil
	}
	reached, reaching := flood(x.States, x.States.Outgoing(), seed), flood(x.States, x.States.Incoming(), seed)
	source, _, _ := x.States.Columns()
	arrives, departs := make([]bool, len(x.corners)), make([]bool, len(x.corners))
	for link := range x.NumLinks() {
		_, after, steps := x.Link(link)
		if x.obeys {
			after = link
		}
		isEntered := slices.ContainsFunc(x.arcs.Of(link), func(arc int32) bool { return reached[source[arc]] })
		for _, step := range steps {
			tail, head := x.ends(step)
			arrives[head] = arrives[head] || isEntered
			departs[tail] = departs[tail] || reaching[after]
		}
	}
	for v := range arrives {
		arrives[v] = arrives[v] && departs[v]
	}
	return arrives
}

// stateOfLargest returns a state of the strong component whose arcs take the most steps, or none.
func (x *Graph) stateOfLargest() int32 {
	component, count := x.States.StrongComponents()
	source, target, _ := x.States.Columns()
	sizes, counted := make([]int, count), make([]bool, x.NumLinks())
	state, most := none, 0
	for arc, link := range x.link {
		c := component[source[arc]]
		if c != component[target[arc]] || counted[link] {
			continue
		}
		counted[link] = true
		sizes[c] += int(x.first[link+1] - x.first[link])
		if sizes[c] > most {
			state, most = source[arc], sizes[c]
		}
	}
	return state
}

// flood marks the vertices that some arcs lead to from one.
func flood(g *graph.Graph, arcs *graph.Adjacency, from int32) []bool {
	marked := make([]bool, g.NumVertices())
	marked[from] = true
	for queue := []int32{from}; len(queue) > 0; queue = queue[1:] {
		for _, arc := range arcs.Arcs(queue[0]) {
			if !marked[arc.To] {
				marked[arc.To], queue = true, append(queue, arc.To)
			}
		}
	}
	return marked
}
