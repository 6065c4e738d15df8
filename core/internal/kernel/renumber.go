package kernel

import "github.com/hammock/hammock/core/graph"

// patchSize is how many neighbouring vertices inPatches puts side by side.
// A small patch has much border, and a large one is a thin ring inside. So many
// vertices, with their arcs, about fill a first-level cache.
const patchSize = 256

// inPatches orders the vertices so that neighbours are close in memory, which makes
// searches on a large graph several times faster. The first kept vertices stay as they
// are. number is the inverse of old.
func inPatches(g *graph.Graph, kept int) (old, number []int32) {
	n, adjacency := g.NumVertices(), g.Adjacency()
	visited := make([]bool, n)
	order := make([]int32, 0, n)
	var seeds []int32
	for start := range int32(n) {
		for seeds = append(seeds, start); len(seeds) > 0; seeds = seeds[1:] {
			if visited[seeds[0]] {
				continue
			}
			first := len(order)
			visited[seeds[0]] = true
			order = append(order, seeds[0])
			for i := first; i < len(order); i++ {
				for _, arc := range adjacency.Arcs(order[i]) {
					switch {
					case visited[arc.To]:
					case len(order)-first < patchSize:
						visited[arc.To] = true
						order = append(order, arc.To)
					default:
						seeds = append(seeds, arc.To)
					}
				}
			}
		}
	}
	number, old = make([]int32, n), make([]int32, kept, n)
	for v := range old {
		number[v], old[v] = int32(v), int32(v)
	}
	for _, v := range order {
		if int(v) >= kept {
			number[v] = int32(len(old))
			old = append(old, v)
		}
	}
	return old, number
}

// Renumber returns g without its loops, and with its vertices and edges in the order of inPatches.
func Renumber(g *graph.Graph, kept int) (renumbered *graph.Graph, old, number []int32, err error) {
	old, number = inPatches(g, kept)
	tails, _, _ := g.Columns()
	source, target, weight := make([]int32, 0, len(tails)), make([]int32, 0, len(tails)), make([]float64, 0, len(tails))
	for u, was := range old {
		for _, arc := range g.Adjacency().Arcs(was) {
			v := number[arc.To]
			leaves := v > int32(u)
			if g.Directed() {
				leaves = tails[arc.Edge] != arc.To
			}
			if leaves {
				source, target, weight = append(source, int32(u)), append(target, v), append(weight, arc.Weight)
			}
		}
	}
	renumbered, err = Like(g, len(old), source, target, weight)
	return renumbered, old, number, err
}

// renumber returns the same kernel, as [Renumber] orders it.
func (k *Kernel) renumber(kept int) (*Kernel, error) {
	renumbered, old, number, err := Renumber(k.Graph, kept)
	lift := k.Lift
	return &Kernel{renumbered, gather(k.Origin, old), func(c Clusters) []int32 {
		return lift(Clusters{gather(c.Of, number), gather(c.Depth, number)})
	}}, err
}
