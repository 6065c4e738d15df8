package distortion

import (
	"fmt"
	"math"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/unionfind"
)

// inspection tests the rules of a minor that need no distance.
type inspection struct {
	g         *graph.Graph
	terminals []int32
	claim     Claim
	allPairs  bool    // each pair of terminals must stay connected
	cluster   []int32 // the assignment, once readAssignment has passed
}

func (in *inspection) firstFault() *Fault {
	tests := []func() *Fault{in.readAssignment, in.keptVertices, in.connectedClusters, in.edges, in.connectedTerminals}
	for _, test := range tests {
		if fault := test(); fault != nil {
			return fault
		}
	}
	return nil
}

// fault fills each %q of reason with the id of a vertex.
func (in *inspection) fault(kind FaultKind, reason string, vertices ...int32) *Fault {
	ids := make([]any, len(vertices))
	for i, v := range vertices {
		ids[i] = in.g.ID(v)
	}
	return &Fault{kind, vertices, fmt.Sprintf(reason, ids...)}
}

func (in *inspection) unknown(vertices ...int32) *Fault {
	for _, v := range vertices {
		if !in.g.Has(v) {
			return &Fault{FaultUnknownVertex, nil, fmt.Sprintf("the minor names vertex %d, which the graph lacks", v)}
		}
	}
	return nil
}

func (in *inspection) readAssignment() *Fault {
	for _, e := range in.claim.Edges {
		if fault := in.unknown(e.Source, e.Target); fault != nil {
			return fault
		}
	}
	in.cluster = make([]int32, in.g.NumVertices())
	for v := range in.cluster {
		in.cluster[v] = graph.None
	}
	for i, v := range in.claim.Vertices {
		c := in.claim.Clusters[i]
		if fault := in.unknown(v, c); fault != nil {
			return fault
		}
		old := in.cluster[v]
		if old != graph.None && old != c {
			return in.fault(FaultVertexInTwoClusters, "vertex %q is in two clusters, %q and %q", v, old, c)
		}
		in.cluster[v] = c
	}
	return nil
}

func (in *inspection) keptVertices() *Fault {
	for _, t := range in.terminals {
		c := in.cluster[t]
		switch c {
		case t:
		case graph.None:
			return in.fault(FaultTerminalNotInOwnCluster, "terminal %q is in no cluster", t)
		default:
			return in.fault(FaultTerminalNotInOwnCluster,
				"terminal %q is in the cluster of %q, not in its own", t, c)
		}
	}
	for _, c := range in.cluster {
		if c != graph.None && in.cluster[c] != c {
			return in.fault(FaultClusterLacksOwnVertex, "cluster %q does not hold the vertex that names it", c)
		}
	}
	return nil
}

func (in *inspection) connectedClusters() *Fault {
	source, target, _ := in.g.Columns()
	joined := unionfind.New(len(in.cluster))
	for e, u := range source {
		v := target[e]
		if in.cluster[u] == in.cluster[v] {
			joined.Join(u, v)
		}
	}
	for v, c := range in.cluster {
		if c != graph.None && joined.Root(int32(v)) != joined.Root(c) {
			return in.fault(FaultClusterNotConnected,
				"cluster %q is not connected: no path inside it reaches %q", c, int32(v))
		}
	}
	return nil
}

func (in *inspection) edges() *Fault {
	touch := map[[2]int32]bool{}
	source, target, _ := in.g.Columns()
	for e, u := range source {
		a, b := in.cluster[u], in.cluster[target[e]]
		if a != b {
			touch[in.ends(a, b)] = true
		}
	}
	for _, e := range in.claim.Edges {
		a, b := e.Source, e.Target
		switch {
		case in.cluster[a] != a:
			return in.fault(FaultEdgeEndNotCluster,
				"the edge from %q to %q starts at a vertex that names no cluster", a, b)
		case in.cluster[b] != b:
			return in.fault(FaultEdgeEndNotCluster,
				"the edge from %q to %q ends at a vertex that names no cluster", a, b)
		case !(e.Weight >= 0) || math.IsInf(e.Weight, 1):
			return in.fault(FaultBadWeight, fmt.Sprintf("the edge from %%q to %%q weighs %g", e.Weight), a, b)
		case a == b || touch[in.ends(a, b)]:
		case in.g.Directed():
			return in.fault(FaultEdgeNotBacked, "no arc of the input leads from the cluster %q to the cluster %q", a, b)
		default:
			return in.fault(FaultEdgeNotBacked, "no edge of the input joins the clusters %q and %q", a, b)
		}
	}
	return nil
}

// ends returns the key of an edge. Without directions, the lower end comes first.
func (in *inspection) ends(u, v int32) [2]int32 {
	if in.g.Directed() {
		return [2]int32{u, v}
	}
	return [2]int32{min(u, v), max(u, v)}
}

func (in *inspection) connectedTerminals() *Fault {
	if in.g.Directed() || !in.allPairs {
		return nil // terminals that share a component need not reach each other
	}
	joined := unionfind.New(len(in.cluster))
	for _, e := range in.claim.Edges {
		joined.Join(e.Source, e.Target)
	}
	component, _ := in.g.Components()
	first := map[int32]int32{}
	for _, t := range in.terminals {
		other, seen := first[component[t]]
		if !seen {
			first[component[t]] = t
		} else if joined.Root(other) != joined.Root(t) {
			return in.fault(FaultTerminalsDisconnected,
				"the input connects terminals %q and %q, but the minor does not", other, t)
		}
	}
	return nil
}
