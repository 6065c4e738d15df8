package distances_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hammock/hammock/core/distances"
	"github.com/hammock/hammock/core/graph"
)

// square has the vertices 0 to 3 in a ring, with one long side.
func square() *graph.Graph {
	g, err := graph.New(4, []int32{0, 1, 2, 3}, []int32{1, 2, 3, 0}, []float64{1, 2, 3, 10})
	if err != nil {
		log.Fatal(err)
	}
	return g
}

func ExampleRows() {
	terminals := []int32{0, 2, 3}
	err := distances.Rows(context.Background(), square(), terminals, distances.Options{},
		func(row int, lengths []float64) error {
			fmt.Println(terminals[row], lengths)
			return nil
		})
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 0 [0 3 6]
	// 2 [3 0 3]
	// 3 [6 3 0]
}

func ExamplePaths() {
	err := distances.Paths(context.Background(), square(), [][2]int32{{3, 0}}, distances.Options{},
		func(_ int, path distances.Path) error {
			fmt.Println("vertices", path.Vertices, "edges", path.Edges)
			return nil
		})
	if err != nil {
		log.Fatal(err)
	}
	// Output: vertices [3 2 1 0] edges [2 1 0]
}
