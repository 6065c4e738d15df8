package client

import (
	"slices"

	"github.com/hammock/hammock/core/graph"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// In each result, a field is nil if the stream had no such event. The messages'
// getters accept nil. A result is whole only if it has its summary.

// CheckResult is the events of Check, joined. The zero value is empty.
type CheckResult struct {
	// ClawedCycle is nil if the graph is series-parallel.
	ClawedCycle *hammockv1.ClawedCycle
	Summary     *hammockv1.CheckSummary
}

// Add joins the next event to the result.
func (r *CheckResult) Add(event *hammockv1.CheckResponse) {
	r.ClawedCycle = join(r.ClawedCycle, event.GetClawedCycle())
	r.Summary = join(r.Summary, event.GetSummary())
}

// Decomposition is the main tables of a hammock decomposition. An empty table
// is nil.
type Decomposition struct {
	Tree     *hammockv1.Tree
	Classes  *hammockv1.Classes
	Hammocks *hammockv1.Hammocks
}

type decompositionEvent interface {
	GetTree() *hammockv1.Tree
	GetClasses() *hammockv1.Classes
	GetHammocks() *hammockv1.Hammocks
}

func (d *Decomposition) add(event decompositionEvent) {
	d.Tree = join(d.Tree, event.GetTree())
	d.Classes = join(d.Classes, event.GetClasses())
	d.Hammocks = join(d.Hammocks, event.GetHammocks())
}

// DecomposeResult is the events of Decompose, joined. The zero value is empty.
type DecomposeResult struct {
	// ClawedCycle is nil if the graph is series-parallel.
	ClawedCycle *hammockv1.ClawedCycle
	Decomposition
	// BaseTree and RedundantEdges hold the indexes of edges.
	BaseTree, RedundantEdges []int32
	Ears                     *hammockv1.Ears
	Summary                  *hammockv1.DecomposeSummary
}

// Add joins the next event to the result.
func (r *DecomposeResult) Add(event *hammockv1.DecomposeResponse) {
	r.ClawedCycle = join(r.ClawedCycle, event.GetClawedCycle())
	r.add(event)
	r.BaseTree = append(r.BaseTree, event.GetBaseTree().GetEdges()...)
	r.RedundantEdges = append(r.RedundantEdges, event.GetRedundantEdges().GetEdges()...)
	r.Ears = join(r.Ears, event.GetEars())
	r.Summary = join(r.Summary, event.GetSummary())
}

// Chop is a division into annuli, with the decomposition that it is made from.
// An empty table is nil.
type Chop struct {
	Decomposition
	Annuli          *hammockv1.Annuli
	MovedBoundaries *hammockv1.MovedBoundaries
}

type chopEvent interface {
	decompositionEvent
	GetAnnuli() *hammockv1.Annuli
	GetMovedBoundaries() *hammockv1.MovedBoundaries
}

func (c *Chop) add(event chopEvent) {
	c.Decomposition.add(event)
	c.Annuli = join(c.Annuli, event.GetAnnuli())
	c.MovedBoundaries = join(c.MovedBoundaries, event.GetMovedBoundaries())
}

// ChopResult is the events of Chop, joined. The zero value is empty.
type ChopResult struct {
	// ClawedCycle is nil if the graph is series-parallel.
	ClawedCycle *hammockv1.ClawedCycle
	Chop
	// CutEdges holds the indexes of the edges between different annuli.
	CutEdges []int32
	// Witness is the short path that is cut most often, with the option Measure.
	Witness *hammockv1.CutPath
	Summary *hammockv1.ChopSummary
}

// Add joins the next event to the result.
func (r *ChopResult) Add(event *hammockv1.ChopResponse) {
	r.ClawedCycle = join(r.ClawedCycle, event.GetClawedCycle())
	r.add(event)
	r.CutEdges = append(r.CutEdges, event.GetCutEdges().GetEdges()...)
	r.Witness = join(r.Witness, event.GetWitness())
	r.Summary = join(r.Summary, event.GetSummary())
}

// Level is the chop of all the pieces that are still too wide.
type Level struct {
	Width float64
	Chop
}

// Partition is a division into parts, with the levels that lead to it.
type Partition struct {
	Levels []*Level
	Parts  *hammockv1.Parts
}

type partitionEvent interface {
	chopEvent
	GetLevel() *hammockv1.Level
	GetParts() *hammockv1.Parts
}

func (p *Partition) add(event partitionEvent) {
	level := event.GetLevel()
	if level != nil {
		p.Levels = append(p.Levels, &Level{Width: level.GetWidth()})
	}
	if len(p.Levels) > 0 {
		p.Levels[len(p.Levels)-1].add(event)
	}
	p.Parts = join(p.Parts, event.GetParts())
}

// PartitionResult is the events of Partition, joined. The zero value is empty.
type PartitionResult struct {
	Partition
	Summary *hammockv1.PartitionSummary
}

// Add joins the next event to the result.
func (r *PartitionResult) Add(event *hammockv1.PartitionResponse) {
	r.add(event)
	r.Summary = join(r.Summary, event.GetSummary())
}

// Round is one round of the hammock method, or of the shortcut method.
type Round struct {
	Delta float64
	Partition
	// Supernodes and Centres are the shortcut method's, whose rounds have no levels.
	Supernodes *hammockv1.Supernodes
	Centres    *hammockv1.Centres
}

func (r *Round) add(event *hammockv1.ReduceResponse) {
	r.Partition.add(event)
	r.Supernodes = join(r.Supernodes, event.GetSupernodes())
	r.Centres = join(r.Centres, event.GetCentres())
}

// ReduceResult is the events of Reduce, joined. The zero value is empty.
type ReduceResult struct {
	// Rounds is empty unless the options ask for it.
	Rounds []*Round
	Minor  *hammockv1.Minor
	// Assignment holds, for each vertex, the index of its cluster's kept
	// vertex, or [graph.None] if it reaches no terminal.
	Assignment []int32
	// Paths has a path for each edge of the minor, if the options ask for it.
	Paths []*hammockv1.Path
	// WorstPaths is nil unless the options ask for details.
	WorstPaths *hammockv1.WorstPaths
	Report     *hammockv1.Report
	// Placements has one for each terminal, if the job has a network, points, changes or turns.
	Placements []*hammockv1.Placement
	// Vertices has the id of each index, unless the options omit them or ask for the kernel.
	Vertices []string

	kernel []*hammockv1.Kernel
}

// Add joins the next event to the result.
func (r *ReduceResult) Add(event *hammockv1.ReduceResponse) {
	round := event.GetRound()
	if round != nil {
		r.Rounds = append(r.Rounds, &Round{Delta: round.GetDelta()})
	}
	if len(r.Rounds) > 0 {
		r.Rounds[len(r.Rounds)-1].add(event)
	}
	r.Placements = append(r.Placements, event.GetPlacements().GetPlacements()...)
	r.Vertices = append(r.Vertices, event.GetVertices().GetIds()...)
	if piece := event.GetKernel(); piece != nil {
		r.kernel = append(r.kernel, piece)
	}
	r.Minor = join(r.Minor, event.GetMinor())
	r.Assignment = append(r.Assignment, event.GetAssignment().GetClusters()...)
	for _, path := range event.GetPaths().GetPaths() {
		last := len(r.Paths) - 1
		if last >= 0 && r.Paths[last].GetMinorEdge() == path.GetMinorEdge() {
			join(r.Paths[last], path)
		} else {
			r.Paths = append(r.Paths, join(nil, path))
		}
	}
	r.WorstPaths = join(r.WorstPaths, event.GetWorstPaths())
	r.Report = join(r.Report, event.GetSummary())
}

// Claim returns the result as [Client.Verify] takes it. g is the graph that was
// reduced. It may be nil if the job had a kernel, whose ids then came with the result.
func (r *ReduceResult) Claim(g *graph.Graph) Claim {
	id := g.ID
	if g == nil || r.Report.GetKernel() != nil {
		ids := slices.Concat(r.Vertices, kernelIDs(r.kernel))
		if len(ids) != len(r.Assignment) { // the options left them out
			return Claim{Edges: r.Minor.GetEdges()}
		}
		id = func(v int32) string { return ids[v] }
	}
	claim := Claim{Edges: r.Minor.GetEdges()}
	for v, cluster := range r.Assignment {
		if cluster != graph.None {
			claim.Vertices = append(claim.Vertices, id(int32(v)))
			claim.Clusters = append(claim.Clusters, id(cluster))
		}
	}
	return claim
}
