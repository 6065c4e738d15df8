package events

import (
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/types/known/structpb"

	"github.com/hammock/hammock/core/graph"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// indexColumns names the columns of a table that hold indexes.
type indexColumns struct{ vertices, edges []protoreflect.Name }

type names = []protoreflect.Name

var tablesWithIndexes = map[kind]indexColumns{
	"clawed_cycle": {names{"cycle", "first_path", "second_path", "third_path"}, names{"edges"}},
	"tree":         {names{"vertices", "parents"}, names{"parent_edges"}},
	"classes": {
		names{"lcas", "near_children", "far_children", "cross_edge_sources", "cross_edge_targets"},
		names{"cross_edges"},
	},
	"hammocks":        {names{"near_roots", "far_roots"}, names{"parent_edges", "tree_edges"}},
	"base_tree":       {edges: names{"edges"}},
	"redundant_edges": {edges: names{"edges"}},
	"cut_edges":       {edges: names{"edges"}},
	"ears":            {names{"edge_sources", "edge_targets"}, names{"non_tree_edges", "edges"}},
	"annuli":          {vertices: names{"vertices"}},
	"witness":         {names{"vertices"}, names{"edges"}},
	"parts":           {vertices: names{"vertices", "clusters"}},
	"supernodes":      {vertices: names{"skeleton_vertices", "skeleton_parents", "buffer_vertices"}},
	"centres":         {vertices: names{"vertices"}},
	"assignment":      {vertices: names{"clusters"}},
	"worst_paths":     {names{"input_vertices", "minor_vertices"}, names{"input_edges"}},
}

// maxRepeatedID is the longest id that may be repeated in events. Their chunks stay at
// firstChunkBytes, so one has at most 1,024 indexes, each with at most two ids: under 1 MiB.
const maxRepeatedID = 256

// namer writes a table's indexes again, as ids.
type namer struct {
	g *graph.Graph
	// assigned counts the rows of the assignment so far.
	assigned int32
}

// WithIDs makes each later table come with the ids of g for its indexes, if that is wanted.
func (s *Sender) WithIDs(g *graph.Graph, wanted bool) error {
	if !wanted {
		return nil
	}
	for v := range int32(g.NumVertices()) {
		if id := g.ID(v); len(id) > maxRepeatedID {
			return graph.Errorf("options.with_ids", "with_ids takes ids of at most %d bytes, but %.40q has %d",
				maxRepeatedID, id, len(id))
		}
	}
	s.namer = &namer{g: g}
	return nil
}

// ids returns the ids for an event, or nil if it has no index.
func (n *namer) ids(kind kind, event proto.Message) *structpb.Struct {
	columns, known := tablesWithIndexes[kind]
	if !known {
		return nil
	}
	ids, table := &structpb.Struct{Fields: map[string]*structpb.Value{}}, event.ProtoReflect()
	add := func(columns names, name func(int32) *structpb.Value) {
		for _, column := range columns {
			field := table.Descriptor().Fields().ByName(column)
			indexes := table.Get(field).List()
			if indexes.Len() > 0 {
				ids.Fields[field.JSONName()] = listValue(indexes.Len(), func(i int) *structpb.Value {
					return name(int32(indexes.Get(i).Int()))
				})
			}
		}
	}
	add(columns.vertices, n.vertex)
	add(columns.edges, n.edge)
	if assignment, ok := event.(*hammockv1.Assignment); ok { // its rows name no vertex
		rows := len(assignment.GetClusters())
		ids.Fields["vertices"] = listValue(rows, func(i int) *structpb.Value { return n.vertex(n.assigned + int32(i)) })
		n.assigned += int32(rows)
	}
	return ids
}

func (n *namer) vertex(v int32) *structpb.Value {
	if v == graph.None {
		return structpb.NewNullValue()
	}
	return structpb.NewStringValue(n.g.ID(v))
}

func (n *namer) edge(e int32) *structpb.Value {
	if e == graph.None {
		return structpb.NewNullValue()
	}
	source, target, _ := n.g.Edge(e)
	return structpb.NewListValue(&structpb.ListValue{Values: []*structpb.Value{n.vertex(source), n.vertex(target)}})
}

func listValue(length int, item func(i int) *structpb.Value) *structpb.Value {
	values := make([]*structpb.Value, length)
	for i := range values {
		values[i] = item(i)
	}
	return structpb.NewListValue(&structpb.ListValue{Values: values})
}
