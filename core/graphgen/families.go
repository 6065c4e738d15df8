package graphgen

import "math"

// recipe builds a family on exactly d.vertices vertices. If it names weights,
// they are drawn afterwards.
type recipe struct {
	Family
	weights Weights
	build   func(d *draft)
}

var recipes = []recipe{
	{Family{"random", "grown from one edge by random subdivisions, detours and leaves"}, Uniform, random},
	{Family{"ladder", "two paths, joined by a rung at every step"}, Uniform, ladder},
	{Family{"fans", "fans with short rims, nested in each other's edges"}, "", fans},
	{Family{"diamond", "every edge replaced by a four-cycle, over and over"}, Unit, diamond},
	{Family{"comb", "long teeth on a short spine; the terminals are leaves"}, "", comb},
	{Family{"binary-tree", "a complete binary tree; the terminals are leaves"}, Unit, binaryTree},
	{Family{"path", "one path"}, Uniform, path},
	{Family{"star", "leaves round one centre; the terminals are leaves"}, Uniform, star},
	{Family{"hub", "one fan: a path, and a hub joined to all of it"}, Uniform, hub},
	{Family{"components", "many components of two to six vertices"}, Uniform, components},
	{Family{"grid", "a square grid, which is far from series-parallel"}, Uniform, grid},
	{
		Family{"chop-fan", "a fan whose rim the paper's printed chop shreds, at width 24000 and offset 0"},
		"", chopFan(48000),
	},
	{
		Family{"chop-staircase", "hammocks that would move a boundary by turns, at width 24000 from vertex 0"},
		"", chopStaircase,
	},
	{
		Family{"chop-rim", "chop-fan for offset 9000, the repaired chop's own, which moves boundaries to save it"},
		"", chopFan(39000),
	},
}

// The numbers in these functions define the families, and tune nothing: to change
// one is to change the graph of every seed.

// random adds each vertex as a leaf one time in five, as a detour beside an edge
// one time in five, and otherwise by subdividing an edge.
func random(d *draft) {
	const leaf, detour, choices = 0, 1, 5
	d.join(0, 1, 0)
	for v := int32(2); v < d.vertices; v++ {
		e := d.random.IntN(len(d.source))
		a, b := d.source[e], d.target[e]
		switch d.random.IntN(choices) {
		case leaf:
			d.join(d.random.Int32N(v), v, 0)
		case detour:
			d.join(a, v, 0)
			d.join(v, b, 0)
		default:
			d.target[e] = v
			d.join(v, b, 0)
		}
	}
}

func ladder(d *draft) {
	for v := int32(1); v < d.vertices; v++ {
		if v%2 == 1 {
			d.join(v-1, v, 0)
		}
		if v >= 2 {
			d.join(v-2, v, 0)
		}
	}
}

// fans takes one of the latest edges, and subdivides it or makes it the first spoke
// of a fan. A fan is a path, its rim, with a spoke from a centre to each vertex.
func fans(d *draft) {
	const (
		recent         = 60 // how many of the latest edges it chooses from
		longestRim     = 40 // in edges
		subdivideOneIn = 3
	)
	d.join(0, 1, 1)
	for v := int32(2); v < d.vertices; {
		e := len(d.source) - 1 - d.random.IntN(min(recent, len(d.source)))
		centre := d.source[e]
		last := d.target[e]
		spoke := d.weight[e]
		if d.random.IntN(subdivideOneIn) == 0 {
			first := float64(spoke * between(d.random, 0.2, 0.8))
			d.target[e] = v
			d.weight[e] = first
			d.join(v, last, spoke-first)
			v++
			continue
		}
		if d.random.IntN(2) == 0 {
			centre, last = last, centre
		}
		scale := logBetween(d.random, 0.001, 0.1)
		end := min(d.vertices, v+1+d.random.Int32N(longestRim))
		for ; v < end; v++ {
			rim := float64(scale * between(d.random, 0.5, 1.5))
			spoke = math.Abs(spoke + between(d.random, -rim, rim))
			d.join(last, v, rim)
			d.join(centre, v, spoke)
			last = v
		}
	}
}

// diamond replaces the edges level by level, and stops where the vertices end.
func diamond(d *draft) {
	d.join(0, 1, 0)
	for v := int32(2); v < d.vertices; {
		levelEdges := len(d.source)
		for e := 0; e < levelEdges && v < d.vertices; e++ {
			a, b := d.source[e], d.target[e]
			d.target[e] = v
			d.join(v, b, 0)
			v++
			if v < d.vertices {
				d.join(a, v, 0)
				d.join(v, b, 0)
				v++
			}
		}
	}
}

func comb(d *draft) {
	const spine, tooth = 3, 1000 // lengths of edges
	for v := int32(1); v < d.vertices; v++ {
		if v%2 == 0 {
			d.join(v-2, v, spine)
		} else {
			d.join(v-1, v, float64(tooth+d.random.IntN(2)))
			d.leaves = append(d.leaves, v)
		}
	}
}

func binaryTree(d *draft) {
	for v := int32(1); v < d.vertices; v++ {
		d.join((v-1)/2, v, 0)
		if 2*v+1 >= d.vertices {
			d.leaves = append(d.leaves, v)
		}
	}
}

func path(d *draft) {
	for v := int32(1); v < d.vertices; v++ {
		d.join(v-1, v, 0)
	}
}

func star(d *draft) {
	for v := int32(1); v < d.vertices; v++ {
		d.join(0, v, 0)
		d.leaves = append(d.leaves, v)
	}
}

func hub(d *draft) {
	for v := int32(1); v < d.vertices; v++ {
		d.join(0, v, 0)
		if v > 1 {
			d.join(v-1, v, 0)
		}
	}
}

// components makes cycles and single edges.
func components(d *draft) {
	for first := int32(0); first < d.vertices; {
		end := first + 2 + d.random.Int32N(4)
		if end >= d.vertices-1 {
			end = d.vertices
		}
		for v := first + 1; v < end; v++ {
			d.join(v-1, v, 0)
		}
		if end-first > 2 {
			d.join(end-1, first, 0)
		}
		first = end
	}
}

func grid(d *draft) {
	side := int32(math.Ceil(math.Sqrt(float64(d.vertices))))
	for v := int32(1); v < d.vertices; v++ {
		if v%side > 0 {
			d.join(v-1, v, 0)
		}
		if v >= side {
			d.join(v-side, v, 0)
		}
	}
}

// chopFan lays a rim of short edges across a boundary at that depth, to and fro.
func chopFan(boundary float64) func(*draft) {
	const rim = 3 // the length of a rim edge
	return func(d *draft) {
		for v := int32(1); v < d.vertices; v++ {
			spoke := boundary - 1
			if v%3 == 2 {
				spoke += 2
			}
			d.join(0, v, spoke)
			if v > 1 {
				d.join(v-1, v, rim)
			}
		}
	}

}

// chopStaircase starts just past a boundary. Each step is a fan of three
// spokes, and the next step hangs from its last rim vertex. In every other
// step the middle of the rim is far below.
func chopStaircase(d *draft) {
	const (
		stem     = 39010 // the boundary of annulus 2 is at 39000
		shortRim = 3.0
		longRim  = 15000
	)
	d.join(0, 1, stem)
	for v := int32(2); v < d.vertices; v++ {
		step, place := (v-2)/3, (v-2)%3
		rim := shortRim
		if step%2 == 1 {
			rim = longRim
		}
		d.join(1+3*step, v, [...]float64{1, rim, 2}[place])
		if place > 0 {
			d.join(v-1, v, rim)
		}
	}
}
