package view

import (
	"errors"
	"fmt"
	"math"
	"slices"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/core/graph"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// inspector finds the first reason why events do not fit a graph, as when they
// are of another graph. It judges only what drawing relies on: that tables are
// whole, indexes in range and numbers finite.
type inspector struct {
	graph *graph.Graph
	fault error
}

func (i *inspector) require(ok bool, reason string) {
	if !ok && i.fault == nil {
		i.fault = errors.New(reason)
	}
}

func (i *inspector) whole(hasSummary bool) { i.require(hasSummary, "they lack their summary") }

func (i *inspector) rows(table string, have, want int) {
	i.require(have == want, fmt.Sprintf("a column of %s has %d rows, and not %d", table, have, want))
}

// numbers requires a column of so many rows, from least up to but not including limit.
func (i *inspector) numbers(table string, column []int32, rows int, least int32, limit int) {
	i.rows(table, len(column), rows)
	for _, x := range column {
		if x < least || int(x) >= limit {
			i.require(false, fmt.Sprintf("the index %d in %s is out of range", x, table))
			return
		}
	}
}

func (i *inspector) vertices(table string, column []int32) {
	i.numbers(table, column, len(column), 0, i.graph.NumVertices())
}

func (i *inspector) edges(table string, column []int32) {
	i.numbers(table, column, len(column), 0, i.graph.NumEdges())
}

func (i *inspector) lengths(table string, column ...float64) {
	for _, x := range column {
		if !(x >= 0 && x <= math.MaxFloat64) {
			i.require(false, fmt.Sprintf("%v in %s is not a length", x, table))
			return
		}
	}
}

func (i *inspector) ids(table string, ids ...string) []int32 {
	vertices := make([]int32, len(ids))
	for at, id := range ids {
		var known bool
		vertices[at], known = i.graph.Vertex(id)
		if !known {
			i.require(false, fmt.Sprintf("%.100q in %s is not a vertex", id, table))
			return nil
		}
	}
	return vertices
}

func (i *inspector) decomposition(d client.Decomposition) {
	n, rows := i.graph.NumVertices(), len(d.Tree.GetVertices())
	i.vertices("the tree", d.Tree.GetVertices())
	i.numbers("the tree", d.Tree.GetParents(), rows, graph.None, n)
	i.rows("the tree", len(d.Tree.GetDepths()), rows)
	i.lengths("the tree", d.Tree.GetDepths()...)

	classes, crossEdges := len(d.Classes.GetLcas()), len(d.Classes.GetCrossEdgeClasses())
	for _, column := range [][]int32{d.Classes.GetLcas(), d.Classes.GetNearChildren(), d.Classes.GetFarChildren()} {
		i.numbers("the classes", column, classes, 0, n)
	}
	i.numbers("the classes", d.Classes.GetCrossEdgeClasses(), crossEdges, 0, classes)
	i.numbers("the classes", d.Classes.GetCrossEdgeSources(), crossEdges, 0, n)
	i.numbers("the classes", d.Classes.GetCrossEdgeTargets(), crossEdges, 0, n)

	i.numbers("the hammocks", d.Hammocks.GetNearRoots(), classes, 0, n)
	i.numbers("the hammocks", d.Hammocks.GetFarRoots(), classes, 0, n)
	i.numbers("the hammocks", d.Hammocks.GetParents(), classes, graph.None, classes)
}

// edgeColumns judges the columns that only Decompose sends.
func (i *inspector) edgeColumns(d client.Decomposition) {
	m, h := i.graph.NumEdges(), d.Hammocks
	i.numbers("the tree", d.Tree.GetParentEdges(), len(d.Tree.GetVertices()), graph.None, m)
	i.numbers("the classes", d.Classes.GetCrossEdges(), len(d.Classes.GetCrossEdgeClasses()), 0, m)
	i.edges("the hammocks", h.GetParentEdges())
	i.edges("the hammocks", h.GetTreeEdges())
	i.numbers("the hammocks", h.GetTreeEdgeHammocks(), len(h.GetTreeEdges()), 0, len(h.GetParents()))
	i.rows("the hammocks", len(h.GetTreeEdgeStages()), len(h.GetTreeEdges()))
}

// spanning requires that a tree lists each vertex once, after its parent.
func (i *inspector) spanning(tree *hammockv1.Tree) {
	i.rows("the tree", len(tree.GetVertices()), i.graph.NumVertices())
	if i.fault != nil {
		return
	}
	seen := make([]bool, i.graph.NumVertices())
	for at, v := range tree.GetVertices() {
		parent := tree.GetParents()[at]
		inOrder := !seen[v] && (parent == graph.None || seen[parent])
		i.require(inOrder, "the tree does not list each vertex once, after its parent")
		seen[v] = true
	}
}

func (i *inspector) chop(chop client.Chop, width float64) {
	i.require(width > 0 && width <= math.MaxFloat64, "the width is not positive and finite")
	i.decomposition(chop.Decomposition)
	i.vertices("the annuli", chop.Annuli.GetVertices())
	i.rows("the annuli", len(chop.Annuli.GetAnnuli()), len(chop.Annuli.GetVertices()))
	hammocks, moves := len(chop.Hammocks.GetParents()), chop.MovedBoundaries
	i.numbers("the annuli", chop.Annuli.GetHammocks(), len(chop.Annuli.GetVertices()), graph.None, hammocks)
	i.numbers("the moved boundaries", moves.GetHammocks(), len(moves.GetHammocks()), graph.None, hammocks)
	i.rows("the moved boundaries", len(moves.GetBoundaries()), len(moves.GetHammocks()))
	for _, depths := range [][]float64{moves.GetFromDepths(), moves.GetToDepths()} {
		i.rows("the moved boundaries", len(depths), len(moves.GetHammocks()))
		i.require(!slices.ContainsFunc(depths, math.IsNaN), "a moved boundary has no depth")
	}
}

func (i *inspector) partition(p client.Partition) {
	for _, level := range p.Levels {
		i.chop(level.Chop, level.Width)
	}
	i.vertices("the parts", p.Parts.GetVertices())
	i.numbers("the parts", p.Parts.GetParts(), len(p.Parts.GetVertices()), 0, i.graph.NumVertices())
}

func (i *inspector) supernodes(s *hammockv1.Supernodes) {
	const table = "the supernodes"
	n, supernodes, joints := i.graph.NumVertices(), len(s.GetParents()), len(s.GetSkeletonVertices())
	i.require(supernodes <= n, "there are more supernodes than vertices")
	i.numbers(table, s.GetContactSupernodes(), len(s.GetContactAncestors()), 0, supernodes)
	i.vertices(table, s.GetSkeletonVertices())
	i.numbers(table, s.GetSkeletonParents(), joints, graph.None, n)
	i.numbers(table, s.GetSkeletonSupernodes(), joints, 0, supernodes)
	i.vertices(table, s.GetBufferVertices())
	i.numbers(table, s.GetBufferSupernodes(), len(s.GetBufferVertices()), 0, supernodes)
}

func (i *inspector) reduction(r *client.ReduceResult, terminals []int32) {
	i.require(len(terminals) > 0, "there is no terminal")
	for _, round := range r.Rounds {
		i.partition(round.Partition)
		i.supernodes(round.Supernodes)
		i.vertices("the centres", round.Centres.GetVertices())
		i.numbers("the parts", round.Parts.GetClusters(), len(round.Parts.GetVertices()), graph.None,
			i.graph.NumVertices())
	}
	i.numbers("the assignment", r.Assignment, i.graph.NumVertices(), graph.None, i.graph.NumVertices())
	for _, edge := range r.Minor.GetEdges() {
		i.ids("the minor", edge.GetSource(), edge.GetTarget())
		i.lengths("the minor", edge.GetWeight())
	}
	pair := r.Report.GetWorstPair()
	if pair != nil {
		i.ids("the worst pair", pair.GetSource(), pair.GetTarget())
	}
	i.ids("the forcing terminals", r.Report.GetForcingTerminals()...)
	i.vertices("the worst paths", r.WorstPaths.GetInputVertices())
	i.vertices("the worst paths", r.WorstPaths.GetMinorVertices())
	i.edges("the worst paths", r.WorstPaths.GetInputEdges())
	i.lengths("the stretch", r.Report.GetStretch().GetPercentiles()...)
}
