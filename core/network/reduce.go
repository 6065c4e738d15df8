package network

import (
	"context"
	"slices"
	"time"

	"github.com/hammock/hammock/core/distortion"
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/model"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/reduce"
)

// ReduceOptions tune [Metric.Reduce].
type ReduceOptions struct {
	// Options are those of [reduce.Reduce]. But Pairs numbers the places from 0, and KeepEdges lists
	// edges of the network: each open part of one is kept.
	reduce.Options
	// OnKernel, unless it is nil, gets the kernel once, before the observer hears of any vertex.
	// With turns that is at the end, when the kernel is settled.
	OnKernel func(*Kernel) error
}

// Reduce finds a minor of the call's kernel, and returns both. An error is a [*graph.InputError],
// that of ctx, or that of a callback.
//
// With turns no trip in the minor is shorter than the legal one, the distortion is over the legal
// distances, and the result always has its paths, each of which is legal. It is a minor of the
// split graph, and need not be one of the network.
func (m *Metric) Reduce(ctx context.Context, places []Place, o ReduceOptions) (*Kernel, *reduce.Result, error) {
	if err := m.network.checkGoal(&o.Options, len(places)); err != nil {
		return nil, nil, err
	}
	began, ctx := time.Now(), parallel.Limit(ctx, o.Workers)
	c, err := m.cut(ctx, places)
	if err != nil {
		return nil, nil, err
	}
	if o.OnKernel == nil {
		o.OnKernel = func(*Kernel) error { return nil }
	}
	if c.splitter != nil {
		k, result, err := c.reduceLegally(ctx, o.Options, began)
		if err != nil {
			return nil, nil, err
		}
		return k, result, o.OnKernel(k)
	}
	k, err := c.kernel()
	if err == nil {
		err = o.OnKernel(k)
	}
	if err != nil {
		return nil, nil, err
	}
	result, err := reduce.Reduce(ctx, k.Network.graph, k.Terminals, k.options(o.Options, began))
	return k, result, err
}

func (n *Network) checkGoal(o *reduce.Options, places int) error {
	for i, e := range o.KeepEdges {
		if e < 0 || int(e) >= n.graph.NumEdges() {
			return itemError("keep_edges", i, "edge %d is to be kept, but there are only %d", e, n.graph.NumEdges())
		}
	}
	for i, pair := range o.Pairs {
		if err := checkPair(i, Pair{pair[0], pair[1]}, places); err != nil {
			return err
		}
	}
	return o.Validate()
}

// options restates a call's for the kernel, with the time that is left.
func (k *Kernel) options(o reduce.Options, began time.Time) reduce.Options {
	if o.TimeLimit > 0 {
		o.TimeLimit = max(o.TimeLimit-time.Since(began), time.Nanosecond)
	}
	o.Pairs = slices.Clone(o.Pairs)
	for i, pair := range o.Pairs {
		o.Pairs[i] = [2]int32{k.Terminals[pair[0]], k.Terminals[pair[1]]}
	}
	if len(o.KeepEdges) > 0 {
		wanted := slices.Sorted(slices.Values(o.KeepEdges))
		o.KeepEdges = nil
		for e, whole := range k.InputEdges {
			if _, keep := slices.BinarySearch(wanted, whole); keep {
				o.KeepEdges = append(o.KeepEdges, int32(e))
			}
		}
	}
	return o
}

// reduceLegally drops the minor's edges whose paths turn round where they may not. Only trips
// between terminals are sure to be legal. If the minor needs such an edge, it splits more
// junctions, twice as far each time, and starts again.
func (c *cutNetwork) reduceLegally(
	ctx context.Context, o reduce.Options, began time.Time,
) (*Kernel, *reduce.Result, error) {
	o.Paths = true
	for depth := 1; ; depth *= 2 {
		k, err := c.kernel()
		if err != nil {
			return nil, nil, err
		}
		options := k.options(o, began)
		result, err := reduce.Reduce(ctx, k.Network.graph, k.Terminals, options)
		if err != nil {
			return nil, nil, err
		}
		illegal := k.dropIllegal(result)
		if len(illegal) == 0 {
			return k, result, nil
		}
		if stands, err := k.measureAgain(ctx, result, options); stands || err != nil {
			return k, result, err
		}
		c.splitter.Tighten(illegal, depth)
		o.Observer = reduce.Observer{Heartbeat: o.Observer.Heartbeat}
	}
}

// dropIllegal returns the state after which each dropped edge turns round.
func (k *Kernel) dropIllegal(r *reduce.Result) (states []int32) {
	var legal []int32
	for e, path := range r.Paths {
		if state := k.split.FirstIllegal(model.Pick(k.splitEdges, path.Edges)); state != graph.None {
			states = append(states, state)
		} else {
			legal = append(legal, int32(e))
		}
	}
	r.Minor.Edges, r.Paths = model.Pick(r.Minor.Edges, legal), model.Pick(r.Paths, legal)
	return states
}

// measureAgain reports whether a minor still does what it was made for.
func (k *Kernel) measureAgain(ctx context.Context, r *reduce.Result, o reduce.Options) (bool, error) {
	options := distortion.Options{Pairs: o.Pairs, Slack: o.Slack, Workers: o.Workers}
	verdict, err := distortion.Verify(ctx, k.Network.graph, k.Terminals, r.Minor.Claim(), options)
	if err != nil || verdict.Fault != nil {
		return false, err
	}
	allowed := max(o.MaxDistortion, r.Distortion)
	r.Measurement = verdict.Measurement
	return verdict.Distortion <= allowed, nil
}
