package kernel

import (
	"context"
	"math"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/elimination"
)

// Scale returns what to multiply the weights of g by, so that no sum in a
// minor overflows: those can count one edge many times. It is a power of two,
// and 1 unless the weights come near the largest float64.
func Scale(g *graph.Graph) float64 {
	_, _, weight := g.Columns()
	total, scale, edges := 0.0, 1.0, float64(len(weight)+1)
	for _, w := range weight {
		total += w
	}
	for total*scale > graph.MaxTotalWeight/(8*edges*edges) {
		scale /= 2
	}
	return scale
}

// Trim removes dead ends, chains and parallel edges for as long as there are
// any, in linear time, and multiplies the weights by scale. It keeps the distinct
// vertices of keep, and keep[i] becomes vertex i.
//
// All distances between the vertices that remain are exact,
// connected clusters round the kept vertices restrict to the kernel with the
// same contacts, and the kernel has a K4 minor exactly when g has. With
// directions, a chain that cannot be driven through either way is lost as a contact.
func Trim(ctx context.Context, g *graph.Graph, keep []int32, scale float64) (*Kernel, error) {
	order, err := elimination.Eliminate(ctx, g, keep)
	if err != nil {
		return nil, err
	}
	return trimInOrder(g, keep, order, scale)
}

// trimInOrder is [Trim] for a caller that has eliminated g but for keep.
func trimInOrder(g *graph.Graph, keep []int32, order *elimination.Order, scale float64) (*Kernel, error) {
	gone := order.Eliminated()
	core := order.Vertex[gone:]
	number, origin := keptFirst(len(core), len(keep), func(i int) int32 { return order.Rank[keep[i]] - gone })
	for v, place := range origin {
		origin[v] = core[place]
	}
	_, _, weight := g.Columns()
	edges := NewEdges(g, min(len(weight), 2*len(core)))
	add := func(a, b int32, length float64) { edges.Add(number[a-gone], number[b-gone], length*scale) }
	if g.Directed() {
		order.DirectedShortcuts(g, add)
		add = func(_, _ int32, _ float64) {} // clusters still grow with no regard to directions
	}
	lengths := order.Shortcuts(g, weight, add)
	trimmed, err := edges.Graph(len(core))
	if err != nil {
		return nil, err
	}
	up, rank := order.Up, order.Rank
	lift := func(c Clusters) []int32 {
		of, depth := make([]int32, len(rank)), make([]float64, len(rank))
		for place, v := range number {
			of[int(gone)+place], depth[int(gone)+place] = c.Of[v], c.Depth[v]
		}
		for r := gone - 1; r >= 0; r-- {
			of[r], depth[r] = graph.None, math.Inf(1)
			for slot, neighbour := range up[r] {
				if neighbour == graph.None {
					break
				}
				d := depth[neighbour] + lengths[r][slot]*scale
				if d < depth[r] {
					of[r], depth[r] = of[neighbour], d
				}
			}
		}
		return gather(of, rank)
	}
	return &Kernel{trimmed, origin, lift}, nil
}

// keptFirst numbers the items below count: the kept ones in their own order,
// and then the rest. item is the inverse of number.
func keptFirst(count, kept int, keptItem func(i int) int32) (number, item []int32) {
	number, item = make([]int32, count), make([]int32, 0, count)
	for i := range number {
		number[i] = graph.None
	}
	for i := range kept {
		item = append(item, keptItem(i))
		number[item[i]] = int32(i)
	}
	for i := range number {
		if number[i] == graph.None {
			number[i] = int32(len(item))
			item = append(item, int32(i))
		}
	}
	return number, item
}

func gather[T any](values []T, places []int32) []T {
	gathered := make([]T, len(places))
	for i, place := range places {
		gathered[i] = values[place]
	}
	return gathered
}
