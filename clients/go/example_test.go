package client_test

import (
	"context"
	"fmt"
	"net"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/server"
)

// serve stands in for "hammock serve".
func serve() (address string, stop func()) {
	service := must(server.New(server.Config{Limits: server.DefaultLimits()}))
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	go func() { _ = service.Serve(listener) }()
	return listener.Addr().String(), func() { _ = service.Shutdown(context.Background()) }
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func Example() {
	address, stop := serve()
	defer stop()

	c := must(client.Dial(address, client.Options{}))
	defer c.Close()
	var roads graph.Builder
	roads.AddEdge("a", "b", 2)
	roads.AddEdge("b", "c", 3)
	result := must(c.Reduce(context.Background(), must(roads.Build()), []string{"a", "c"}, nil))
	for _, edge := range result.Minor.GetEdges() {
		fmt.Println(edge.GetSource(), edge.GetTarget(), edge.GetWeight())
	}
	fmt.Println("distortion", result.Report.GetDistortion())
	// Output:
	// a c 5
	// distortion 1
}

func ExampleClient_StreamReduce() {
	address, stop := serve()
	defer stop()
	c := must(client.Dial(address, client.Options{}))
	defer c.Close()
	var star graph.Builder
	terminals := []string{"a", "b", "c"}
	for _, leaf := range terminals {
		star.AddEdge("centre", leaf, 1)
	}

	var result client.ReduceResult
	options := &hammockv1.ReduceOptions{Method: hammockv1.Method_METHOD_VORONOI, OmitVertices: true}
	for event, err := range c.StreamReduce(context.Background(), must(star.Build()), terminals, options) {
		if err != nil {
			panic(err)
		}
		candidate := event.GetCandidate()
		if candidate != nil {
			fmt.Println(candidate.GetMethod(), "gives", candidate.GetDistortion())
		}
		result.Add(event)
	}
	fmt.Println(len(result.Minor.GetEdges()), "edges")
	// Output:
	// METHOD_VORONOI gives 2
	// 2 edges
}

func ExampleClient_DistancesJob() {
	// Three streets round a block, as "hammock prepare" would give them.
	var streets graph.Builder
	streets.AddEdge("a", "b", 100)
	streets.AddEdge("b", "c", 100)
	streets.AddEdge("c", "a", 150)
	town := must(network.New(must(streets.Build()), network.Details{
		EdgeIDs:  []string{"south", "east", "diagonal"},
		Geometry: &network.Geometry{Points: []network.Point{{X: 0, Y: 0}, {X: 100, Y: 0}, {X: 100, Y: 100}}},
	}))
	conn, stop, err := server.InProcessWith(map[string]*network.Network{"town": town})
	if err != nil {
		panic(err)
	}
	defer stop()
	c := client.New(conn)

	job := client.Job{
		Network: "town", Terminals: []string{"c"}, Points: []*hammockv1.Point{{Name: "shop", X: 75, Y: -2}},
	}
	table := must(c.DistancesJob(context.Background(), job, nil))
	fmt.Println(table.Rows, "with the shop on", table.Placements[1].GetEdgeId())
	job.Changes = []*hammockv1.Change{{EdgeId: "east", Kind: &hammockv1.Change_Closed{Closed: true}}}
	fmt.Println(must(c.DistancesJob(context.Background(), job, nil)).Rows)
	// Output:
	// [[0 125] [125 0]] with the shop on south
	// [[0 225] [225 0]]
}
