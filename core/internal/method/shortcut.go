package method

import (
	"context"
	"errors"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/kernel"
	"github.com/hammock/hammock/core/shortcut"
)

const (
	// MaxWidth is the largest width at which the distortion is called constant. The
	// proof gives a bound for every width, but that is a constant only under some
	// fixed limit. Planar graphs need 3, and this leaves room for bridges and tunnels.
	MaxWidth = 8
	// diameter bounds that of a part, in units of the round's Δ. The proof needs it
	// below 2. With 1, the worst grids with terminals on long leaves had a distortion
	// a quarter higher.
	diameter = 1.5
	// leastPasses is about the fewest times that a run looks at each vertex and arc,
	// on the real cases. A run whose limit is lower than that does not start.
	leastPasses = 8
	// A subgraph of more than fitsCache vertices is worth renumbering.
	fitsCache = 1 << 15
)

// shortcutRuns returns the only run of the method of Chang et al.: rounds of shortcut partitions.
// Its distortion is bounded by a function of the width that it sees, and so is constant on planar graphs.
func shortcutRuns(p *Problem) []Run {
	return []Run{{Assign: func(ctx context.Context) (Assignment, error) { return assignByShortcuts(ctx, *p) }}}
}

func assignByShortcuts(ctx context.Context, p Problem) (Assignment, error) {
	if p.WorkLimit > 0 {
		size := int64(p.Kernel.Graph.NumVertices() + 2*p.Kernel.Graph.NumEdges())
		if leastPasses*size > p.WorkLimit {
			return Assignment{}, ErrUnaffordable
		}
		p.PreferInput, p.Rounds, p.Shortcut = false, RoundObserver{}, shortcut.Observer{}
	}
	r := &shortcutRun{observer: p.Shortcut, limit: p.WorkLimit}
	assignment, err := solveInRounds(ctx, &p, r.partition)
	if err != nil {
		return Assignment{}, err
	}
	assignment.Width, assignment.HasWidth = r.width, true
	if r.width <= MaxWidth {
		assignment.Guarantee = Constant
	}
	return assignment, nil
}

// shortcutRun adds up the partitions of all rounds.
type shortcutRun struct {
	observer    shortcut.Observer
	work, limit int64
	width       int
}

func (r *shortcutRun) partition(ctx context.Context, s subgraph) ([]int32, int, error) {
	if s.Graph.NumVertices() <= fitsCache {
		return r.partitionAsNumbered(ctx, s)
	}
	s, number, err := renumbered(s)
	if err != nil {
		return nil, 0, err
	}
	part, count, err := r.partitionAsNumbered(ctx, s)
	if err != nil {
		return nil, 0, err
	}
	for v, renamed := range number {
		number[v] = part[renamed]
	}
	return number, count, nil
}

func (r *shortcutRun) partitionAsNumbered(ctx context.Context, s subgraph) ([]int32, int, error) {
	options := shortcut.Options{Observer: relabelled(r.observer, s.Label)}
	if r.limit > 0 {
		options.MaxWork = max(r.limit-r.work, 1)
	}
	parts, err := shortcut.Partition(ctx, s.Graph, diameter*s.Delta, options)
	if errors.Is(err, shortcut.ErrTooMuchWork) {
		return nil, 0, ErrUnaffordable
	}
	if err != nil {
		return nil, 0, err
	}
	r.work += parts.Work
	r.width = max(r.width, parts.Width)
	return parts.Part, len(parts.Centres), nil
}

// relabelled returns an observer of a round's subgraph, which hands on what it
// hears with the caller's vertices.
func relabelled(observer shortcut.Observer, label func(int32) int32) shortcut.Observer {
	relabel := func(vertices []int32) {
		for i, v := range vertices {
			vertices[i] = label(v)
		}
	}
	var inner shortcut.Observer
	if observer.Supernode != nil {
		inner.Supernode = func(s shortcut.Supernode) error {
			for i, joint := range s.Skeleton {
				s.Skeleton[i] = shortcut.Joint{Vertex: label(joint.Vertex), Parent: label(joint.Parent)}
			}
			return observer.Supernode(s)
		}
	}
	if observer.Buffer != nil {
		inner.Buffer = func(b shortcut.Buffer) error {
			relabel(b.Vertices)
			return observer.Buffer(b)
		}
	}
	if observer.Part != nil {
		inner.Part = func(p shortcut.Part) error {
			p.Centre = label(p.Centre)
			relabel(p.Vertices)
			return observer.Part(p)
		}
	}
	return inner
}

// renumbered returns s with neighbours close in memory, and each vertex's new
// number. A round numbers its vertices by their distance from the terminals, which
// scatters each piece, and a decomposition searches the pieces many times.
func renumbered(s subgraph) (_ subgraph, number []int32, err error) {
	g, order, number, err := kernel.Renumber(s.Graph, 0)
	label := func(v int32) int32 {
		if v == graph.None {
			return v
		}
		return s.Label(order[v])
	}
	return subgraph{Graph: g, Delta: s.Delta, Label: label}, number, err
}
