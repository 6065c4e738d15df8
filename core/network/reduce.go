package network

import (
	"context"
	"slices"
	"time"

	"github.com/hammock/hammock/core/distances"
	"github.com/hammock/hammock/core/internal/model"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/solve"
	"github.com/hammock/hammock/core/reduce"
)

// ReduceOptions tune [Metric.Reduce].
type ReduceOptions struct {
	// Options are those of [reduce.Reduce]. But Pairs numbers the places from 0, and KeepEdges lists
	// edges of the network: each open part of one is kept.
	reduce.Options
	// OnKernel, unless it is nil, gets the kernel once, before the observer hears of any vertex.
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
	k, err := m.Kernel(ctx, places)
	if err == nil && o.OnKernel != nil {
		err = o.OnKernel(k)
	}
	if err != nil {
		return nil, nil, err
	}
	if k.split != nil {
		result, err := k.reduceLegally(ctx, k.options(o.Options, began))
		return k, result, err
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

// reduceLegally vetoes the edges whose paths take an illegal turn. Only those between terminals
// are sure not to. To split more junctions instead would not end: each new copy of one gives
// the next minor a new reason to turn round.
func (k *Kernel) reduceLegally(ctx context.Context, o reduce.Options) (*reduce.Result, error) {
	around, err := solve.WithoutEdges(k.Network.graph, o.KeepEdges)
	if err != nil {
		return nil, err
	}
	paths := map[[2]int32]reduce.Path{}
	veto := func(ctx context.Context, ends [][2]int32) ([]bool, error) {
		fresh := slices.DeleteFunc(slices.Clone(ends), func(e [2]int32) bool { return paths[e].Vertices != nil })
		err := distances.Paths(ctx, around, fresh, distances.Options{}, func(i int, path reduce.Path) error {
			paths[fresh[i]] = path
			return nil
		})
		vetoed := make([]bool, len(ends))
		for i, e := range ends {
			vetoed[i] = !k.split.IsLegal(model.Pick(k.splitEdges, paths[e].Edges))
		}
		return vetoed, err
	}
	o.Paths = false
	result, err := reduce.Reduce(solve.WithVeto(ctx, veto), k.Network.graph, k.Terminals, o)
	if err != nil {
		return nil, err
	}
	edges := result.Minor.Edges
	for _, e := range edges[:len(edges)-len(result.KeptEdges)] {
		result.Paths = append(result.Paths, paths[[2]int32{e.Source, e.Target}])
	}
	for _, e := range result.KeptEdges {
		source, target, _ := k.Network.graph.Edge(e)
		result.Paths = append(result.Paths, reduce.Path{Vertices: []int32{source, target}, Edges: []int32{e}})
	}
	return result, nil
}
