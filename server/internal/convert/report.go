package convert

import (
	"google.golang.org/protobuf/proto"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/reduce"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// Report returns the summary of a reduction whose minor kept so many vertices. listed says
// that only some pairs count.
func Report(
	g *graph.Graph, result *reduce.Result, kept int, options *hammockv1.ReduceOptions, listed bool,
) *hammockv1.Report {
	report := &hammockv1.Report{
		Distortion:       result.Distortion,
		Exact:            &result.Exact,
		WorstPair:        pairOf(g, result.Worst),
		Stretch:          stretchOf(&result.Stretch, options.GetDetails()),
		Method:           schemaMethod(result.Method),
		Improved:         result.Improved,
		SeriesParallel:   &result.SeriesParallel,
		Input:            Size(g),
		Minor:            &hammockv1.GraphSize{Vertices: int32(kept), Edges: int32(len(result.Minor.Edges))},
		Terminals:        int32(result.Terminals),
		UnreachablePairs: result.UnreachablePairs,
		TimedOut:         result.TimedOut,
		Trimmed:          result.Trimmed,
		Warnings:         warningsOn(g, &result.Measurement),
		Directed:         g.Directed(),
	}
	report.Guarantee, report.GuaranteeText = guaranteeOf(g, result, options, listed)
	if listed {
		report.GuaranteeText += onlyListed
	}
	if options.MaxDistortion != nil {
		report.NonTerminalsAtLeast = new(int32(result.NonTerminalsAtLeast))
	}
	addBound(report, g, result)
	if result.HasWidth {
		report.Width = proto.Int32(int32(result.Width))
	}
	for _, cluster := range result.Minor.Assignment {
		if cluster == graph.None {
			report.UnassignedVertices++
		}
	}
	switch {
	case result.Trimmed:
		report.Warnings = append(report.Warnings, "the time limit ran out before a smaller minor was found, "+
			"so this is only the trimmed graph: the input less its dead ends and chains")
	case result.TimedOut:
		report.Warnings = append(report.Warnings,
			"the time limit cut the search short, so another run may give another minor")
	}
	for _, candidate := range result.Candidates {
		report.Candidates = append(report.Candidates, Candidate(candidate))
	}
	return report
}

// mostForcingBytes keeps the report, which is one message, well within its size.
const mostForcingBytes = 256 << 10

func addBound(report *hammockv1.Report, g *graph.Graph, result *reduce.Result) {
	if result.OptimumAtLeast == 0 {
		return
	}
	report.OptimumAtLeast = &result.OptimumAtLeast
	report.ForcingTerminalCount = int32(len(result.Forcing))
	const tagBytes = 5
	bytes := 0
	for _, t := range result.Forcing {
		id := g.ID(t)
		bytes += len(id) + tagBytes
		if bytes > mostForcingBytes {
			return
		}
		report.ForcingTerminals = append(report.ForcingTerminals, id)
	}
}

// Candidate returns the event for the result of one method.
func Candidate(c reduce.Candidate) *hammockv1.Candidate {
	return &hammockv1.Candidate{
		Method:     schemaMethod(c.Method),
		Variant:    c.Variant,
		Distortion: c.Distortion,
		Exact:      &c.Exact,
	}
}

var stages = map[reduce.Stage]hammockv1.Stage{
	reduce.StageShrink:     hammockv1.Stage_STAGE_SHRINK,
	reduce.StageCandidates: hammockv1.Stage_STAGE_CANDIDATES,
	reduce.StageSearch:     hammockv1.Stage_STAGE_SEARCH,
	reduce.StageBudget:     hammockv1.Stage_STAGE_BUDGET,
	reduce.StageMeasure:    hammockv1.Stage_STAGE_MEASURE,
	reduce.StagePaths:      hammockv1.Stage_STAGE_PATHS,
}

// Progress returns the event for a step of a reduction.
func Progress(p reduce.Progress) *hammockv1.Progress {
	return &hammockv1.Progress{
		Stage:        stages[p.Stage],
		Fraction:     p.Fraction,
		Distortion:   p.Distortion,
		NonTerminals: int32(p.NonTerminals),
	}
}

// Tracing returns the event that starts the paths of a minor which kept so many vertices.
func Tracing(result *reduce.Result, kept int) *hammockv1.Progress {
	return &hammockv1.Progress{
		Stage:        hammockv1.Stage_STAGE_PATHS,
		Distortion:   result.Distortion,
		NonTerminals: int32(kept - result.Terminals),
	}
}
