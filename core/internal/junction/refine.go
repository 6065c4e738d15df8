package junction

import (
	"context"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/kernel"
)

const (
	// Rounds split one link at a time until their graphs have had patience arcs in all. Then
	// each goes twice as deep as the last, so that there are few. It was not tuned.
	patience = 1 << 18
	// tie is the share by which two lengths may differ by rounding.
	tie = 1e-9
	// mostHeld bounds the rows that are held at once to 128 MiB.
	mostHeld = 1 << 24
)

// cheat is an illegal way from one copy of a junction to another: along a link, and back.
type cheat struct {
	from, to int32 // vertices of a sketch
	length   float64
	// state is the one after which it turns round.
	state int32
}

// refine splits until no shortest trip between terminals has a cheat. Any other illegal turn
// would close a cycle, or lead from a plain vertex to its own copy, which costs nothing anyway.
func (s *Splitter) refine(ctx context.Context) error {
	for depth, spent := 1, 0; ; {
		k := s.newSketch()
		cheats := k.cheats()
		if len(cheats) == 0 {
			return ctx.Err()
		}
		taken, err := k.taken(ctx, cheats)
		if len(taken) == 0 || err != nil {
			return err
		}
		s.tighten(taken, depth)
		if spent += len(s.length); spent > patience {
			depth *= 2
		}
	}
}

// sketch is the split graph with an arc for each link. The junctions come first, then the copies.
type sketch struct {
	*Splitter
	// vertexOf is by state.
	vertexOf []int32
	vertices int32
	// Trips between terminals start at sources, and end at sinks, which no arc leaves.
	sources, sinks []int32
}

func (s *Splitter) newSketch() *sketch {
	k := &sketch{Splitter: s, vertexOf: make([]int32, len(s.strict)), vertices: s.states.NumJunctions()}
	for state, strict := range s.strict {
		k.vertexOf[state] = s.end(int32(state))
		if strict {
			k.vertexOf[state] = k.addVertex()
		}
	}
	for _, terminal := range s.terminals {
		k.sources = append(k.sources, s.states.JunctionAt(terminal))
		k.sinks = append(k.sinks, k.addVertex())
	}
	return k
}

func (k *sketch) addVertex() int32 {
	k.vertices++
	return k.vertices - 1
}

func (k *sketch) graph() (*graph.Graph, error) {
	sinkOf := slices.Repeat([]int32{none}, int(k.states.NumJunctions()))
	edges := kernel.NewEdges(k.g, len(k.strict))
	for i, junction := range k.sources {
		sinkOf[junction] = k.sinks[i]
		edges.Add(junction, k.sinks[i], 0)
	}
	enter := func(from, state int32, cost float64) {
		to := k.vertexOf[state]
		if k.states.IsClosed(k.end(state)) {
			to = sinkOf[k.end(state)]
		}
		if length := cost + k.lengthOf(state); length < infinity && to != none {
			edges.Add(from, to, length)
		}
	}
	for link := range k.states.NumLinks() {
		from, _, _ := k.states.Link(link)
		enter(from, link, 0)
	}
	for state := range int32(len(k.strict)) {
		if !k.strict[state] {
			continue
		}
		if sink := sinkOf[k.end(state)]; sink != none {
			edges.Add(k.vertexOf[state], sink, 0)
		}
		for next, cost := range k.states.Moves(state) {
			enter(k.vertexOf[state], next, cost)
		}
	}
	return edges.Graph(int(k.vertices))
}

func (k *sketch) cheats() (cheats []cheat) {
	forbidden := map[int32][]int32{}
	for state := range int32(len(k.strict)) {
		if !k.strict[state] {
			continue
		}
		for out, cost := range k.states.Moves(state) {
			if _, known := forbidden[out]; !known && !k.strict[out] {
				forbidden[out] = k.forbidden(out)
			}
			for _, back := range forbidden[out] {
				c := cheat{k.vertexOf[state], k.vertexOf[back], cost + k.length[out] + k.length[back], out}
				if c.from != c.to && c.length < infinity {
					cheats = append(cheats, c)
				}
			}
		}
	}
	return cheats
}

// taken returns the states of the cheats that lie on a shortest trip between two terminals.
func (k *sketch) taken(ctx context.Context, cheats []cheat) (states []int32, err error) {
	g, err := k.graph()
	if err != nil {
		return nil, err
	}
	kept := slices.Concat(k.sources, k.sinks)
	for _, c := range cheats {
		kept = append(kept, c.from, c.to)
	}
	kept = slices.Compact(slices.Sorted(slices.Values(kept)))
	trimmed, err := kernel.Trim(ctx, g, kept, 1)
	if err != nil {
		return nil, err
	}
	t := &trial{kept: kept}
	t.sources, t.sinks = t.numbers(k.sources), t.numbers(k.sinks)
	if err := t.prepare(ctx, trimmed.Graph, len(cheats)); err != nil {
		return nil, err
	}
	for batch := range slices.Chunk(cheats, max(mostHeld/len(k.sinks), 1)) {
		found, err := t.try(ctx, batch)
		if err != nil {
			return nil, err
		}
		states = append(states, found...)
	}
	return states, nil
}
