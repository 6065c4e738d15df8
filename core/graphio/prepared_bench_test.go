package graphio_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/hammock/hammock/core/graphio"
	"github.com/hammock/hammock/core/internal/testgraph"
)

// BenchmarkPreparedMap times what a command does with the prepared file of the OpenStreetMap extract
// that HAMMOCK_MAP names: it opens it, and snaps 25 points.
func BenchmarkPreparedMap(b *testing.B) {
	o := options{Ways: "car", Weight: "time", Directed: true, EdgeID: "id", Sums: graphio.NewList("length")}
	in, err := graphio.ReadFile(b.Context(), os.Getenv("HAMMOCK_MAP"), o)
	if err != nil {
		b.Skip("HAMMOCK_MAP names no extract: ", err)
	}
	began := time.Now()
	file := prepare(b, in)
	b.Logf("%d bytes, prepared in %v", len(file), time.Since(began))
	path := filepath.Join(b.TempDir(), "map.hammock")
	if err := os.WriteFile(path, []byte(file), 0o600); err != nil {
		b.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 2))
	points := "lon,lat\n"
	for range 25 {
		p := in.Geometry.Points[random.IntN(len(in.Geometry.Points))]
		points += fmt.Sprintf("%.6f,%.6f\n", p.X+0.001*random.NormFloat64(), p.Y+0.001*random.NormFloat64())
	}
	for _, to := range []string{"", graphio.SnapVertex, graphio.SnapEdge} {
		b.Run("snap="+to, func(b *testing.B) {
			for b.Loop() {
				in := testgraph.Must(graphio.ReadFile(b.Context(), path, options{}))
				if to != "" {
					o := graphio.TerminalOptions{Snap: to}
					testgraph.Must(graphio.ReadTerminals(b.Context(), strings.NewReader(points), "", in, o))
				}
			}
		})
	}
}
