package server

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// A town collects straight streets on a plane. Each arc has its length as a sum.
type town struct {
	builder graph.Builder
	details network.Details
}

func newTown() *town {
	return &town{details: network.Details{
		Geometry: &network.Geometry{}, Sums: []network.Sum{{Name: "length"}}, Weight: "time", Unit: "s",
	}}
}

func (w *town) place(id string, x, y float64) {
	w.builder.AddVertex(id)
	w.details.Geometry.Points = append(w.details.Geometry.Points, network.Point{X: x, Y: y})
}

func (w *town) arc(id, from, to string, weight float64, backward bool) {
	d := &w.details
	a, b := d.Geometry.Points[w.builder.AddVertex(from)], d.Geometry.Points[w.builder.AddVertex(to)]
	w.builder.AddEdge(from, to, weight)
	d.EdgeIDs, d.EdgeNames = append(d.EdgeIDs, id), append(d.EdgeNames, id+" Street")
	d.Backward = append(d.Backward, backward)
	d.Sums[0].Values = append(d.Sums[0].Values, math.Hypot(a.X-b.X, a.Y-b.Y))
}

func (w *town) street(id, from, to string, weight float64) {
	w.arc(id, from, to, weight, false)
	w.arc(id, to, from, weight, true)
}

func (w *town) network() *network.Network {
	return must(network.New(must(must(w.builder.Build()).AsDirected()), w.details))
}

// block is a square of 100 by 100 with a lane off it, and a vertex apart. Its south side weighs as given.
//
//	d - c        f
//	|   |
//	a - b - e
func block(south float64) *town {
	w := newTown()
	for i, at := range [][2]float64{{0, 0}, {100, 0}, {100, 100}, {0, 100}, {200, 0}, {300, 100}} {
		w.place(string(rune('a'+i)), at[0], at[1])
	}
	w.street("south", "a", "b", south)
	w.street("east", "b", "c", 20)
	w.street("north", "c", "d", 30)
	w.street("west", "d", "a", 40)
	w.street("lane", "b", "e", 8)
	return w
}

// randomTown is a grid with one-way streets, zeros, parallel arcs and gaps, and perhaps with turns.
func randomTown(side int, turns bool, random *rand.Rand) *network.Network {
	w := newTown()
	name := func(v int) string { return fmt.Sprint("v", v) }
	for v := range side * side {
		w.place(name(v), float64(100*(v%side)), float64(100*(v/side)))
	}
	for v := range side * side {
		for _, u := range []int{v - 1, v - side} {
			id, weight := fmt.Sprint(u, "-", v), float64(random.IntN(30))
			switch kind := random.IntN(10); {
			case u < 0 || u == v-1 && v%side == 0 || kind == 0:
			case kind <= 2:
				w.arc(id, name(u), name(v), weight, false)
			case kind == 3:
				w.arc(id+"b", name(v), name(u), weight+1, false)
				fallthrough
			default:
				w.street(id, name(u), name(v), weight)
			}
		}
	}
	n := w.network()
	if !turns {
		return n
	}
	details := n.Details()
	details.ObeyTurns = true
	_, targets, _ := n.Graph().Columns()
	for first, via := range targets {
		for _, second := range n.Graph().Outgoing().Arcs(via) {
			if random.IntN(6) == 0 {
				cost := []float64{7, math.Inf(1)}[random.IntN(2)]
				details.Turns = append(details.Turns, graph.Turn{Edges: []int32{int32(first), second.Edge}, Cost: cost})
			}
		}
	}
	return must(network.New(n.Graph(), details))
}

// randomJob has two vertices, some points, and a change of each kind.
func randomJob(n *network.Network, points int, random *rand.Rand) client.Job {
	_, high, _ := n.Bounds()
	job := client.Job{Network: "town", Terminals: []string{"v1", "v7"}}
	for i := range points {
		job.Points = append(job.Points, point(fmt.Sprint("p", i), high.X*random.Float64(), high.Y*random.Float64()))
	}
	ids := n.Details().EdgeIDs
	job.Changes = []*hammockv1.Change{
		closing(ids[random.IntN(len(ids))]),
		{EdgeId: ids[random.IntN(len(ids))], Kind: &hammockv1.Change_Factor{Factor: 3}},
		{
			EdgeId: ids[random.IntN(len(ids))], Kind: &hammockv1.Change_Weight{Weight: 1},
			Direction: hammockv1.Direction_DIRECTION_FORWARD,
		},
	}
	return job
}

// uploading returns the job with the network as its own graph.
func uploading(n *network.Network, job client.Job) client.Job {
	job.Network, job.Graph, job.Details = "", n.Graph(), new(n.Details())
	return job
}

func point(name string, x, y float64) *hammockv1.Point {
	return &hammockv1.Point{Name: name, X: x, Y: y}
}

func closing(id string) *hammockv1.Change {
	return &hammockv1.Change{EdgeId: id, Kind: &hammockv1.Change_Closed{Closed: true}}
}

func prepared(t testing.TB, n *network.Network) []byte {
	var file bytes.Buffer
	if err := n.Write(t.Context(), &file); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// replaceFile renames a new file over path.
func replaceFile(t testing.TB, path string, content []byte) {
	if err := os.WriteFile(path+".new", content, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Rename(path+".new", path); err != nil {
		t.Fatal(err)
	}
}

// startTown serves n from a file, as "town".
func startTown(t testing.TB, config Config, n *network.Network) (f *fixture, path string) {
	f, path = start(t, config), filepath.Join(t.TempDir(), "town.hammock")
	replaceFile(t, path, prepared(t, n))
	if err := f.server.AddNetworkFile("town", path); err != nil {
		t.Fatal(err)
	}
	if err := f.server.LoadNetworks(t.Context()); err != nil {
		t.Fatal(err)
	}
	return f, path
}
