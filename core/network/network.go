// Package network holds a graph that outlives a call. A [Network] is all that is known before any
// terminal, and is prepared once. Any number of goroutines may then snap points to it, and take
// tables, routes and minors, each with its own changes to the weights.
package network

import (
	"sync"
	"sync/atomic"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/expand"
	"github.com/hammock/hammock/core/internal/model"
	"github.com/hammock/hammock/core/internal/snap"
	"github.com/hammock/hammock/core/internal/splice"
	"github.com/hammock/hammock/core/internal/trips"
)

// Network is a graph with its details. It never changes, and builds each index at its first use.
type Network struct {
	graph   *graph.Graph
	details Details
	// model is the graph and the details again, as internal packages take them.
	model   *model.Network
	index   *trips.Index
	snapper *snap.Snapper
	digest  atomic.Pointer[string]

	byID   func() edgeGroups
	byName func() []street
}

// New returns the network of a graph, in linear time. It keeps the details, which the caller must
// not change afterwards. An error is a [*graph.InputError].
func New(g *graph.Graph, d Details) (*Network, error) {
	if g == nil {
		return nil, graph.Errorf("graph", "the graph is empty")
	}
	if len(d.EdgeIDs) == 0 {
		d.EdgeIDs = nil
	}
	n := &Network{graph: g, details: d, model: d.model(g)}
	if err := d.check(g); err != nil {
		return nil, err
	}
	if err := n.model.Check(); err != nil {
		return nil, err
	}
	n.index = trips.New(g, n.rules(), d.sumValues())
	n.snapper = snap.New(n.model, d.ObeyTurns)
	n.byID = sync.OnceValue(func() edgeGroups { return groupEdges(d.EdgeIDs) })
	n.byName = sync.OnceValue(n.listStreets)
	return n, nil
}

func (n *Network) rules() expand.Rules {
	rules := expand.Rules{Obey: n.details.ObeyTurns, Turns: n.details.Turns}
	if g := n.model.Geometry; g != nil && len(g.Bends) > 0 && n.graph.Directed() && !rules.Obey {
		source, target, _ := n.graph.Columns()
		rules.AreTwins = (&splice.Lines{Source: source, Target: target, Geometry: g}).AreTwins
	}
	return rules
}

// Graph returns the graph, with the weights that no change has touched.
func (n *Network) Graph() *graph.Graph { return n.graph }

// Details returns the details, whose slices the caller must not change.
func (n *Network) Details() Details { return n.details }

// Bounds returns the corners of the least box that holds the vertices, if any has a place.
func (n *Network) Bounds() (low, high Point, ok bool) {
	if n.model.Geometry == nil {
		return low, high, false
	}
	low, high = n.snapper.Bounds()
	if low.X > high.X {
		return Point{}, Point{}, false
	}
	return low, high, true
}
