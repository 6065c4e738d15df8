package main

import (
	"math/rand/v2"
	"slices"
	"strconv"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/core/graph"
	prepared "github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

const servedName = "roads"

// servedJobs draws jobs on a network, each with other places.
type servedJobs struct {
	network *prepared.Network
	// candidates are the vertices of the largest strong component, shuffled.
	candidates []int32
	random     *rand.Rand
}

func newServedJobs(n *prepared.Network) *servedJobs {
	j := &servedJobs{network: n, candidates: largestComponent(n.Graph()), random: newRandom()}
	j.random.Shuffle(len(j.candidates), func(a, b int) {
		j.candidates[a], j.candidates[b] = j.candidates[b], j.candidates[a]
	})
	return j
}

// servedShape is what a job has of each.
type servedShape struct{ vertices, points, closures int }

func (j *servedJobs) draw(shape servedShape, count int) []client.Job {
	const offset = 2e-4 // in degrees: a house is about 20 m from its street
	vertex := func() int32 { return j.candidates[j.random.IntN(len(j.candidates))] }
	details, jobs := j.network.Details(), make([]client.Job, count)
	for i := range jobs {
		job := &jobs[i]
		job.Network = servedName
		for range shape.vertices {
			job.Terminals = append(job.Terminals, j.network.Graph().ID(vertex()))
		}
		for range shape.points {
			at := details.Geometry.Points[vertex()]
			job.Points = append(job.Points, &hammockv1.Point{
				X: at.X + offset*j.random.NormFloat64(), Y: at.Y + offset*j.random.NormFloat64(),
			})
		}
		for range shape.closures {
			id := details.EdgeIDs[j.random.IntN(len(details.EdgeIDs))]
			closure := &hammockv1.Change{EdgeId: id, Kind: &hammockv1.Change_Closed{Closed: true}}
			job.Changes = append(job.Changes, closure)
		}
	}
	return jobs
}

// tenfold is ten copies of directed roads, from west to east. As in [bench.tenfoldRoads], each
// is joined to the next at some vertices, by edges of no length.
func tenfold(one *prepared.Network) (*prepared.Network, error) {
	const copies, joints = 10, 20
	g, d := one.Graph(), one.Details()
	low, high, _ := one.Bounds()
	n, main, random := int32(g.NumVertices()), largestComponent(g), newRandom()
	ten := prepared.Details{
		Geometry: &prepared.Geometry{Degrees: true, Bends: map[int32][]prepared.Point{}}, ObeyTurns: d.ObeyTurns,
		Sums: []prepared.Sum{{Name: d.Sums[0].Name}},
	}
	var edges edgeList
	var closed []int32
	for c := range int32(copies) {
		first, firstEdge, suffix := c*n, int32(len(edges.source)), "/"+strconv.Itoa(int(c))
		shifted := func(points []prepared.Point) []prepared.Point {
			points = slices.Clone(points)
			for i := range points {
				points[i].X += float64(c) * (high.X - low.X)
			}
			return points
		}
		ten.Geometry.Points = append(ten.Geometry.Points, shifted(d.Geometry.Points)...)
		for e, bends := range d.Geometry.Bends {
			ten.Geometry.Bends[firstEdge+e] = shifted(bends)
		}
		for e := range int32(g.NumEdges()) {
			u, v, weight := g.Edge(e)
			edges.add(first+u, first+v, weight)
			ten.EdgeIDs = append(ten.EdgeIDs, d.EdgeIDs[e]+suffix)
		}
		ten.Sums[0].Values = append(ten.Sums[0].Values, d.Sums[0].Values...)
		closed = append(closed, raised(g.NoThrough(), first)...)
		for _, turn := range d.Turns {
			ten.Turns = append(ten.Turns, graph.Turn{Edges: raised(turn.Edges, firstEdge), Cost: turn.Cost})
		}
		for i := 0; i < joints && c > 0; i++ {
			v := first + main[random.IntN(len(main))]
			edges.add(v-n, v, 0)
			edges.add(v, v-n, 0)
			ten.EdgeIDs, ten.Sums[0].Values = append(ten.EdgeIDs, "joint", "joint"), append(ten.Sums[0].Values, 0, 0)
		}
	}
	joined, err := graph.New(int(copies*n), edges.source, edges.target, edges.weight)
	if err == nil {
		joined, err = joined.AsDirected(closed...)
	}
	if err != nil {
		return nil, err
	}
	return prepared.New(joined, ten)
}

func raised(indexes []int32, by int32) []int32 {
	indexes = slices.Clone(indexes)
	for i := range indexes {
		indexes[i] += by
	}
	return indexes
}
