package distortion

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/goal"
	"github.com/hammock/hammock/core/internal/kernel"
	"github.com/hammock/hammock/core/internal/measure"
	"github.com/hammock/hammock/core/internal/oracle"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/progress"
)

// Options tune [Verify]. The zero value is the default.
type Options struct {
	// ForceExact measures all pairs whatever that costs. Without it, a large
	// graph that is not series-parallel may get only a lower bound.
	// With directions it is always exact.
	ForceExact bool
	// Slack is taken off each distance in the minor before its stretch is worked out, down to a
	// stretch of 1. The distortion is then the least λ at which each distance d is within λd + Slack.
	Slack float64
	// Workers bounds the cores that the call keeps busy. 0 means all.
	Workers int
	// Observer may be nil.
	Observer *Observer
}

// Observer hears of the work of [Verify].
type Observer struct {
	// Heartbeat hears twice a second what share of the call is done, by an estimate.
	// Its error stops the call.
	Heartbeat func(fraction float64) error
}

// Verdict is the judgement on a claim.
type Verdict struct {
	// Fault is the first fault found, or nil if the minor is valid.
	Fault *Fault
	// Measurement is set if the minor is valid. Its Distortion is +Inf if the
	// minor parts terminals that are at distance 0.
	Measurement
}

// Verify judges a minor of g that was made anywhere: its clusters are disjoint
// and connected, each terminal has its own, each edge is backed by an edge of
// g, and no two terminals are disconnected or brought closer. It then measures
// the distortion. An error is a [*graph.InputError], or that of ctx.
//
// On a series-parallel graph with k terminals that takes O(n + k log² k) time,
// by separators. On others it takes a sweep or a search from each terminal.
//
// If g is directed, each edge of the claim is an arc, which needs an arc of g from its
// first cluster to its second. Clusters need only be connected with directions dropped.
func Verify(ctx context.Context, g *graph.Graph, terminals []int32, claim Claim, options Options) (*Verdict, error) {
	terminals, err := kernel.Distinct(g, terminals)
	if err != nil {
		return nil, err
	}
	if len(claim.Vertices) != len(claim.Clusters) {
		return nil, graph.Errorf("assignment", "the assignment has %d vertices but %d clusters",
			len(claim.Vertices), len(claim.Clusters))
	}
	if err := cmp.Or(options.validate(), goal.ValidatePairs(g, terminals, claim.Pairs)); err != nil {
		return nil, err
	}
	in := &inspection{g: g, terminals: terminals, claim: claim, allPairs: claim.Pairs == nil}
	if fault := in.firstFault(); fault != nil {
		return &Verdict{Fault: fault}, nil
	}
	var heartbeat func(float64) error
	if options.Observer != nil {
		heartbeat = options.Observer.Heartbeat
	}
	var verdict *Verdict
	ctx = parallel.Limit(ctx, options.Workers)
	err = progress.Watch(ctx, heartbeat, func(ctx context.Context, gauge *progress.Gauge) (err error) {
		v := &verification{inspection: in, options: options, gauge: gauge}
		verdict, err = v.judge(ctx, options.ForceExact || g.Directed())
		return err
	})
	if err != nil {
		return nil, err
	}
	return verdict, nil
}

// validate refuses bad options before any claim is found at fault.
func (o *Options) validate() error {
	if o.Workers < 0 {
		return graph.Errorf("workers", "the number of workers must be at least 0, not %d", o.Workers)
	}
	return goal.ValidateSlack(o.Slack)
}

// verification measures a claim that has passed inspection.
type verification struct {
	*inspection
	options Options
	gauge   *progress.Gauge
	// opened keeps the terminals, their twins, and then the other vertices of the minor
	// and theirs. The first k of those are the meter's terminals.
	opened *kernel.Opened
	k      int
	scale  float64
	meter  *measure.Meter
	minor  measure.Minor
}

// Each step of a verification is expected to take so many whole searches. That
// only paces the progress that is shown.
const searchesPerStep = 32

func (v *verification) judge(ctx context.Context, forceExact bool) (*Verdict, error) {
	tests := []func(context.Context) (*Fault, error){v.readMinor, v.prepareMeter, v.cutPair, v.shrunkDistance}
	steps := float64(len(tests) + 1)
	begin := func(step int) {
		v.gauge.Step(float64(step)/steps, float64(step+1)/steps, searchesPerStep*oracle.Size(v.g))
	}
	for step, test := range tests {
		begin(step)
		fault, err := test(ctx)
		if fault != nil || err != nil {
			return &Verdict{Fault: fault}, err
		}
	}
	begin(len(tests))
	return v.measureMinor(ctx, forceExact)
}

func (v *verification) readMinor(context.Context) (*Fault, error) {
	others := (&Minor{Assignment: v.cluster}).Vertices()
	kept, err := kernel.Distinct(v.g, slices.Concat(v.terminals, others))
	if err != nil {
		return nil, err
	}
	if v.opened, err = kernel.Open(v.g, kept); err != nil {
		return nil, err
	}
	v.k, v.scale = v.opened.PutFirst(len(v.terminals)), kernel.Scale(v.g)
	number := v.opened.Places()
	edges, total := kernel.NewEdges(v.g, len(v.claim.Edges)), 0.0
	for _, e := range v.claim.Edges {
		total += e.Weight * v.scale
		if total > graph.MaxTotalWeight/2 {
			const reason = "with the edge from %q to %q, the sum of the weights overflows"
			return v.fault(FaultBadWeight, reason, e.Source, e.Target), nil
		}
		edges.Add(number[e.Source], number[v.opened.Arrival(e.Target)], e.Weight*v.scale)
	}
	for _, vertex := range kept {
		edges.Add(number[vertex], number[v.opened.Arrival(vertex)], 0)
	}
	v.minor.Graph, err = edges.Graph(len(v.opened.Kept))
	return nil, err
}

func (v *verification) prepareMeter(ctx context.Context) (*Fault, error) {
	trimmed, err := v.opened.Trim(ctx, v.scale)
	if err != nil {
		return nil, err
	}
	number := v.opened.Places()
	v.minor.Cluster = trimmed.Restrict(slices.Concat(v.cluster, v.opened.Twins()))
	for i, c := range v.minor.Cluster {
		if c != graph.None {
			v.minor.Cluster[i] = number[c]
		}
	}
	if v.meter, err = measure.NewMeter(ctx, trimmed.Graph, v.k, v.plan()); err != nil {
		return nil, err
	}
	listed := measure.ListPairs(v.opened, v.claim.Pairs)
	v.meter.Scope = measure.Scope{Listed: listed, Slack: v.options.Slack * v.scale}
	return nil, nil
}

// A minor with more than nearlyExact vertices for each terminal is taken to have next
// to no distortion. Pruning then fails, and a hierarchy is worth its cost. Nor is anything
// pruned with listed pairs or a slack.
const nearlyExact = 6

func (v *verification) plan() oracle.Plan {
	if len(v.opened.Kept) > nearlyExact*v.k || !v.allPairs || v.options.Slack > 0 {
		return oracle.Plan{Scans: 1, Budget: 1}
	}
	return oracle.Plan{Scans: 1}
}

// cutPair does for ordered or listed pairs what the inspection does for the others.
func (v *verification) cutPair(ctx context.Context) (_ *Fault, err error) {
	var ends [2]int32
	var found bool
	switch {
	case !v.allPairs:
		ends, found, err = v.meter.CutListed(ctx, v.minor)
	case v.g.Directed():
		ends, found, err = measure.CutPair(ctx, v.meter.Graph(), v.minor.Graph, v.k)
	}
	if !found {
		return nil, err
	}
	p := measure.Pair{Source: ends[0], Target: ends[1]}.In(v.opened, v.scale)
	const reason = "the input leads from terminal %q to %q, but the minor does not"
	return v.fault(FaultTerminalsDisconnected, reason, p.Source, p.Target), nil
}

func (v *verification) shrunkDistance(ctx context.Context) (*Fault, error) {
	const factor = 1 + Tolerance
	source, target, weight := v.minor.Graph.Columns()
	distance := make([]float64, len(weight))
	if err := v.meter.Weigh(ctx, distance, func(e int) (int32, int32) { return source[e], target[e] }); err != nil {
		return nil, err
	}
	// No path is too short unless one of its edges is.
	anyLight := false
	for e, w := range weight {
		light := distance[e] > w*factor
		if light && int(max(source[e], target[e])) < v.k {
			inMinor := oracle.NewBidirectional(v.minor.Graph).Distance(source[e], target[e])
			return v.shrunk(measure.Pair{
				Source: source[e], Target: target[e], InputDistance: distance[e], MinorDistance: inMinor,
			}), nil
		}
		anyLight = anyLight || light
	}
	if !anyLight {
		return nil, nil
	}
	pair, found, err := v.meter.Shrunk(ctx, v.minor, factor)
	if !found || err != nil {
		return nil, err
	}
	return v.shrunk(pair), nil
}

func (v *verification) shrunk(p measure.Pair) *Fault {
	p = p.In(v.opened, v.scale)
	reason := fmt.Sprintf("terminals %%q and %%q are %g apart in the input, but only %g in the minor",
		p.InputDistance, p.MinorDistance)
	return v.fault(FaultDistanceShrunk, reason, p.Source, p.Target)
}

func (v *verification) measureMinor(ctx context.Context, forceExact bool) (*Verdict, error) {
	findings, err := v.meter.Scan(ctx, v.minor, math.Inf(1), v.meter.Limit(forceExact))
	if err != nil {
		return nil, err
	}
	summary, err := v.meter.Summarise(ctx, v.minor, findings)
	if err != nil {
		return nil, err
	}
	return &Verdict{Measurement: summary.Measurement(findings, v.opened, len(v.terminals), v.scale)}, nil
}
