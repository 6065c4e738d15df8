package solve

import (
	"context"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/method"
	"github.com/hammock/hammock/core/internal/minor"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/search"
)

// Answer is the result of package reduce, which says what its fields mean.
type Answer struct {
	// The last of Minor.Edges stand for KeptEdges, one for one.
	Minor       minor.Minor
	KeptEdges   []int32
	Measurement minor.Measurement

	Method     int
	Guarantee  method.Guarantee
	Candidates []Candidate
	Width      int

	SeriesParallel, Improved, TimedOut, Trimmed, HasWidth bool

	OptimumAtLeast      float64
	Forcing             []int32
	NonTerminalsAtLeast int
}

// answer puts the incumbent in the terms of the user's graph.
func (j *job) answer(ctx context.Context) (*Answer, error) {
	if err := j.leaveCompressed(ctx); err != nil {
		return nil, err
	}
	in, c := j.incumbent, j.contest
	a := &Answer{
		KeptEdges: j.keptEdges, Method: in.method, Guarantee: c.guarantee, Candidates: c.listed,
		Width: c.width, HasWidth: c.hasWidth, SeriesParallel: j.seriesParallel,
		Improved: in.improved, TimedOut: j.clock.timedOut, Trimmed: in.trimmed,
		OptimumAtLeast: in.certificate.AtLeast, NonTerminalsAtLeast: in.nonTerminalsAtLeast,
	}
	for _, t := range in.certificate.Forcing {
		a.Forcing = append(a.Forcing, j.opened.Origin(j.terminals[t]))
	}
	if err := j.reporter.begin(StageMeasure, summarySearches*oracle.Size(j.kernel.Graph)); err != nil {
		return nil, err
	}
	err := parallel.Do(ctx,
		func() error {
			summary, err := j.meter.Summarise(ctx, in.best.Subject(j.meter), in.best.Findings)
			a.Measurement = summary.Measurement(in.best.Findings, j.opened, len(j.userTerminals), j.scale)
			return err
		},
		func() error {
			a.Minor = j.minorOf(in.best, in.assignment)
			return nil
		})
	if err != nil || j.Trace == nil {
		return a, err
	}
	if err := j.reporter.begin(StagePaths, summarySearches*oracle.Size(j.input)); err != nil {
		return nil, err
	}
	return a, j.Trace(ctx, a)
}

// minorOf lifts a solution to the user's graph, unless its assignment is known.
func (p *problem) minorOf(s *search.Solution, assignment []int32) minor.Minor {
	kept := p.centres(s)
	for c, v := range kept {
		kept[c] = p.opened.Origin(v)
	}
	if assignment == nil {
		assignment = p.lift(s)[:p.original.NumVertices()] // a twin's cluster joins its vertex's
		for v, c := range assignment {
			if c != graph.None {
				assignment[v] = kept[c]
			}
		}
	}
	return minor.Minor{Assignment: assignment, Edges: p.edgesOf(s, kept)}
}

// edgesOf returns the links of a solution between the vertices that it keeps, and then the kept edges.
func (p *problem) edgesOf(s *search.Solution, kept []int32) []minor.Edge {
	edges := make([]minor.Edge, 0, s.Minor.NumEdges()+len(p.keptEdges))
	for e := range int32(s.Minor.NumEdges()) {
		a, b, weight := s.Minor.Edge(e)
		toTwin, isKept := kept[a] == kept[b], weight == p.meter.KeptWeight(s.Centre[a], s.Centre[b])
		if !toTwin && !isKept {
			edges = append(edges, minor.Edge{Source: kept[a], Target: kept[b], Weight: weight / p.scale})
		}
	}
	for _, e := range p.keptEdges {
		u, v, weight := p.original.Edge(e)
		edges = append(edges, minor.Edge{Source: u, Target: v, Weight: weight})
	}
	return edges
}
