package graphio_test

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hammock/hammock/core/graphio"
)

func routesTable(last error) *graphio.Table {
	rows := []graphio.Row{
		{Cells: []any{"=a", "b <&> _x0041_", 0.1 + 1e-9, []string{"7", "8;9"}}, Line: []graphio.Point{{X: 1}, {Y: 2}}},
		{Cells: []any{"007", "=a", math.Inf(1), nil}},
	}
	return &graphio.Table{
		Name: "routes", System: &graphio.Geometry{Degrees: true},
		Columns: []graphio.Column{
			{Name: "source"}, {Name: "target"}, {Name: "weight", Kind: graphio.NumberColumn},
			{Name: "edge_ids", Kind: graphio.ListColumn},
		},
		Rows: func(yield func(graphio.Row, error) bool) {
			if yield(rows[0], nil) {
				yield(rows[1], last)
			}
		},
	}
}

func TestATableReadsBackInEachFormat(t *testing.T) {
	for _, format := range graphio.TableFormats() {
		var file bytes.Buffer
		if err := graphio.WriteTable(&file, format, routesTable(nil)); err != nil {
			t.Fatal(format, err)
		}
		const csv = "source,target,weight,edge_ids\n'=a,b <&> _x0041_,0.100000001,\"7;\"\"8;9\"\"\"\n007,'=a,,\n"
		if format == graphio.CSV && file.String() != csv {
			t.Errorf("got\n%s", &file)
		}
		options := graphio.Options{
			Weight: "weight", SourceColumn: "source", TargetColumn: "target", MissingWeight: "skip",
		}
		in, err := graphio.Read(t.Context(), &file, "routes."+string(format), options)
		if err != nil {
			t.Fatal(format, err)
		}
		u, v, weight := in.Graph.Edge(0)
		got := []string{strings.TrimPrefix(in.Graph.ID(u), "'"), in.Graph.ID(v)}
		if in.Graph.NumEdges() != 1 || weight != 0.1+1e-9 || !slices.Equal(got, []string{"=a", "b <&> _x0041_"}) {
			t.Errorf("%s: %d edges, the first %q of weight %v", format, in.Graph.NumEdges(), got, weight)
		}
	}
}

func TestAFailedTableWritesNothing(t *testing.T) {
	lost := errors.New("lost")
	for _, format := range graphio.TableFormats() {
		var file bytes.Buffer
		if err := graphio.WriteTable(&file, format, routesTable(lost)); !errors.Is(err, lost) || file.Len() > 0 {
			t.Errorf("%s: %v, after %d bytes", format, err, file.Len())
		}
		mistyped := routesTable(nil)
		mistyped.Columns[0].Kind = graphio.NumberColumn
		if err := graphio.WriteTable(&file, format, mistyped); err == nil {
			t.Errorf("%s took text for a number", format)
		}
	}
}
