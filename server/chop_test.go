package server

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/structpb"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphgen"
	"github.com/hammock/hammock/core/scatter"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

func TestEachChopRuleEqualsTheLibrarys(t *testing.T) {
	f := start(t, Config{})
	g, _, _ := graphgen.Generate("chop-fan", graphgen.Options{Vertices: 902})
	for rule, library := range map[hammockv1.ChopRule]scatter.Rule{
		hammockv1.ChopRule_CHOP_RULE_PLAIN:    scatter.RulePlain,
		hammockv1.ChopRule_CHOP_RULE_PRINTED:  scatter.RulePrinted,
		hammockv1.ChopRule_CHOP_RULE_REPAIRED: scatter.RuleRepaired,
	} {
		offset := new(0.0)
		chop := must(scatter.Chop(t.Context(), g, 24000, scatter.ChopOptions{Rule: library, Offset: offset}))
		want := must(scatter.FindWitness(t.Context(), g, chop, scatter.MeasureOptions{}))
		got := must(f.Chop(t.Context(), g,
			&hammockv1.ChopOptions{Width: 24000, Rule: rule, Offset: offset, Measure: true}))
		if !slices.Equal(got.CutEdges, chop.CutEdges) || !slices.Equal(got.Witness.GetVertices(), want.Vertices) ||
			!slices.Equal(got.Witness.GetEdges(), want.Edges) || int(got.Summary.GetMostCuts()) != want.Cuts ||
			!got.Summary.GetExact() {
			t.Errorf("%v: got %v, want %d cuts", rule, got.Summary, want.Cuts)
		}
	}
	for field, options := range map[string]*hammockv1.ChopOptions{
		"rule": {Width: 1, Rule: 9}, "offset": {Width: 1, Offset: new(1e300)},
	} {
		_, err := f.Chop(t.Context(), g, options)
		if status.Code(err) != codes.InvalidArgument || !strings.Contains(err.Error(), field) {
			t.Errorf("a bad %s gives %v", field, err)
		}
	}
}

// withLongIDs returns a graph of the family whose ids have so many bytes.
func withLongIDs(family string, vertices, bytes int) *graph.Graph {
	g, _, _ := graphgen.Generate(family, graphgen.Options{Vertices: vertices, Shuffle: true})
	var b graph.Builder
	for e := range int32(g.NumEdges()) {
		u, v, weight := g.Edge(e)
		b.AddEdge(fmt.Sprintf("%0*d", bytes, u), fmt.Sprintf("%0*d", bytes, v), weight)
	}
	return must(b.Build())
}

type eventWithIDs interface {
	proto.Message
	GetIds() *structpb.Struct
}

// checkIDs holds each list of ids against its column, and notes the kinds of event that have some.
func checkIDs[Event eventWithIDs](t *testing.T, g *graph.Graph, events []Event, kinds map[string]bool) {
	t.Helper()
	for _, event := range events {
		if proto.Size(event) > 1<<20 {
			t.Fatalf("an event has %d bytes", proto.Size(event))
		}
		response := event.ProtoReflect()
		kind := response.WhichOneof(response.Descriptor().Oneofs().ByName("event"))
		for column, ids := range event.GetIds().AsMap() {
			field := kind.Message().Fields().ByJSONName(column)
			if field == nil {
				continue // the assignment's vertices
			}
			kinds[string(kind.Name())] = true
			indexes := response.Get(kind).Message().Get(field).List()
			want := make([]any, indexes.Len())
			for i := range want {
				switch index := int32(indexes.Get(i).Int()); {
				case index == graph.None:
				case strings.HasSuffix(string(field.Name()), "edges"):
					u, v, _ := g.Edge(index)
					want[i] = []any{g.ID(u), g.ID(v)}
				default:
					want[i] = g.ID(index)
				}
			}
			if fmt.Sprint(ids) != fmt.Sprint(want) {
				t.Fatalf("%s.%s has the wrong ids", kind.Name(), column)
			}
		}
	}
}

func TestEventsCanCarryTheirIDs(t *testing.T) {
	f, ctx, kinds := start(t, Config{}), t.Context(), map[string]bool{}
	g := withLongIDs("random", 2500, 256)
	checkIDs(t, g, must(drain(f.StreamDecompose(ctx, g,
		&hammockv1.DecomposeOptions{OmitVertices: true, Ears: true, WithIds: true}))), kinds)
	g = withLongIDs("random", 100, 3)
	checkIDs(t, g, must(drain(f.StreamChop(ctx, g,
		&hammockv1.ChopOptions{Width: 90, Measure: true, WithIds: true}))), kinds)
	checkIDs(t, g, must(drain(f.StreamPartition(ctx, g,
		&hammockv1.PartitionOptions{Delta: 200, WithIds: true}))), kinds)
	g = withLongIDs("grid", 49, 3)
	checkIDs(t, g, must(drain(f.StreamCheck(ctx, g, &hammockv1.CheckOptions{WithIds: true}))), kinds)
	checkIDs(t, g, must(drain(f.StreamReduce(ctx, g, []string{"001", "002", "003"}, &hammockv1.ReduceOptions{
		Method: hammockv1.Method_METHOD_SHORTCUT, Rounds: true, Details: true, WithIds: true,
	}))), kinds)
	for kind := range strings.FieldsSeq("clawed_cycle tree classes hammocks base_tree redundant_edges ears annuli " +
		"cut_edges witness parts supernodes centres assignment worst_paths") {
		if !kinds[kind] {
			t.Errorf("no %s came with ids", kind)
		}
	}
	_, err := drain(f.StreamCheck(ctx, withLongIDs("path", 2, 257), &hammockv1.CheckOptions{WithIds: true}))
	if status.Code(err) != codes.InvalidArgument || !strings.Contains(err.Error(), "with_ids") {
		t.Errorf("a long id gives %v", err)
	}
}
