package network_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/network"
	"github.com/hammock/hammock/core/reduce"
)

// block is four streets round a square of 100 by 100, with their times, and their lengths to sum.
func block() *network.Network {
	g, err := graph.New(4, []int32{0, 1, 2, 3}, []int32{1, 2, 3, 0}, []float64{10, 10, 10, 60})
	if err != nil {
		log.Fatal(err)
	}
	corners := []network.Point{{X: 0, Y: 0}, {X: 100, Y: 0}, {X: 100, Y: 100}, {X: 0, Y: 100}}
	n, err := network.New(g, network.Details{
		Geometry: &network.Geometry{Points: corners},
		EdgeIDs:  []string{"south", "east", "north", "west"},
		Sums:     []network.Sum{{Name: "length", Values: []float64{100, 100, 100, 100}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	return n
}

// A network is prepared once. Each call then snaps its own points, and may change the weights.
func Example() {
	ctx, n := context.Background(), block()
	if err := n.Prepare(ctx); err != nil {
		log.Fatal(err)
	}
	shop := network.NamedPoint{Name: "shop", Point: network.Point{X: 50, Y: 103}}
	snapped, err := n.Snap(ctx, []network.NamedPoint{shop}, network.SnapOptions{})
	if err != nil {
		log.Fatal(err)
	}
	roadworks, err := n.Metric().Change(network.Change{EdgeID: "east", Kind: network.Close})
	if err != nil {
		log.Fatal(err)
	}
	depots, shops := []network.Place{network.AtVertex(0)}, []network.Place{snapped[0].Place}
	for _, metric := range []*network.Metric{n.Metric(), roadworks} {
		err := metric.Table(ctx, depots, shops, network.TripOptions{Sums: []string{"length"}},
			func(_ int, row network.Row) error {
				fmt.Println("time", row.Weights, "length", row.Sums[0])
				return nil
			})
		if err != nil {
			log.Fatal(err)
		}
	}
	// Output:
	// time [25] length [250]
	// time [65] length [150]
}

func ExampleMetric_Routes() {
	n := block()
	midway := network.Place{Vertex: graph.None, On: []network.Position{{Edge: 0, Along: 0.5}}}
	places, pairs := []network.Place{network.AtVertex(2), midway}, []network.Pair{{Source: 0, Target: 1}}
	err := n.Metric().Routes(context.Background(), places, pairs, network.TripOptions{},
		func(_ int, route network.Route) error {
			fmt.Println(route.Weight, n.RouteEdgeIDs(route), n.Line(route))
			return nil
		})
	if err != nil {
		log.Fatal(err)
	}
	// Output: 15 [east south] [100,100 100,0 50,0]
}

func ExampleMetric_Reduce() {
	midway := network.Place{Vertex: graph.None, On: []network.Position{{Edge: 0, Along: 0.5}}}
	options := network.ReduceOptions{Options: reduce.Options{MaxDistortion: 1.1}}
	kernel, result, err := block().Metric().Reduce(context.Background(),
		[]network.Place{midway, network.AtVertex(2)}, options)
	if err != nil {
		log.Fatal(err)
	}
	g := kernel.Network.Graph()
	for _, edge := range result.Minor.Edges {
		fmt.Println(g.ID(edge.Source), "to", g.ID(edge.Target), edge.Weight)
	}
	// Output: 50,0 to 2 15
}
