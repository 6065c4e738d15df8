package numbered

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
)

// maxUnmentioned is how many vertices a file may declare beyond those that it
// could mention. It bounds the memory that a false count can take, and is a
// round number far above the isolated vertices of real files.
const maxUnmentioned = 1 << 20

// Finish turns numbers into vertices.
func (r *Reader) Finish() error {
	d := r.draft
	if err := r.weighUnweighted(); err != nil {
		return err
	}
	if r.Vertices == Undeclared {
		d.Log.Warnf("the file declares no sizes, so it cannot show whether it is whole")
	} else if err := r.addDeclaredVertices(); err != nil {
		return err
	}
	for e := range d.Edges.Len() {
		d.Edges.Source[e] = r.vertexOf(d.Edges.Source[e])
		d.Edges.Target[e] = r.vertexOf(d.Edges.Target[e])
	}
	var terminals []int32
	listed := map[int32]bool{}
	for _, n := range d.Terminals {
		if !listed[n] {
			listed[n] = true
			terminals = append(terminals, r.vertexOf(n))
		}
	}
	d.Terminals = terminals
	for _, n := range r.closed {
		if n < int(r.lowest) || n > int(r.highest) {
			continue // it has no edge
		}
		d.NoThrough = append(d.NoThrough, r.vertexOf(int32(n)))
	}
	for _, p := range r.placed {
		d.Geometry.Place(r.vertexOf(p.vertex), p.at)
	}
	if err := r.roles.Close(d, &r.batch); err != nil {
		return err
	}
	d.Edges.Facts = r.batch.Facts
	d.Edges.Travel = r.travel
	if r.Arcs > 0 && !d.Options.Directed {
		d.Ignored = max(0, r.Arcs-2*mergeArcs(d))
	}
	return nil
}

func (r *Reader) vertexOf(n int32) int32 {
	if r.Vertices == Undeclared {
		return r.draft.IDs.Add(strconv.Itoa(int(n)))
	}
	return n - r.lowest
}

func (r *Reader) addDeclaredVertices() error {
	d := r.draft
	mentions := 2*d.Edges.Len() + len(d.Terminals) + len(r.ids) + len(r.placed)
	if r.Vertices > maxUnmentioned+mentions {
		return fmt.Errorf("the file declares %d vertices for %s, which passes the limit of %d vertices with no edge",
			r.Vertices, message.Plural(d.Edges.Len(), "edge"), maxUnmentioned)
	}
	named := len(r.ids) == r.Vertices && r.Vertices > 0
	if named {
		d.Log.Notef("ids from the file's comments")
	}
	if r.lowest == 0 {
		d.Log.Notef("vertices count from 0")
	}
	for v := range r.Vertices {
		id := strconv.Itoa(v + int(r.lowest))
		if named {
			id = r.ids[v]
		}
		if int(d.IDs.Add(id)) != v {
			return fmt.Errorf("the comments give the id %s to two vertices", message.Quote(id))
		}
	}
	return nil
}

func (r *Reader) weighUnweighted() error {
	d := r.draft
	switch {
	case len(r.unweighted) == 0 || d.Options.Weight.Overrides():
		return nil
	case len(r.unweighted) == d.Edges.Len():
		draft.NoteOnes(d)
		return nil
	}
	d.MissingWeights += len(r.unweighted)
	for _, e := range r.unweighted {
		weight, err := d.Options.Weight.ReplaceMissing()
		if err == nil {
			err = d.Edges.Count(weight)
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", r.unweightedLine, err)
		}
		d.Edges.Weight[e] = weight
	}
	return nil
}

// mergeArcs makes one edge of an arc and its reverse, if they weigh the same. It
// returns the number of such pairs.
func mergeArcs(d *draft.Draft) int {
	from, to, weight := d.Edges.Source, d.Edges.Target, d.Edges.Weight
	compare := func(e, f int32) int {
		byHigherEnd := cmp.Compare(max(from[e], to[e]), max(from[f], to[f]))
		return cmp.Or(byHigherEnd, cmp.Compare(weight[e], weight[f]))
	}
	first, order := d.Edges.GroupByLowerEnd(d.IDs.Len())
	merged := 0
	for v := range d.IDs.Len() {
		group := order[first[v]:first[v+1]]
		slices.SortStableFunc(group, compare)
		for i := 0; i+1 < len(group); i++ {
			e, f := group[i], group[i+1]
			if compare(e, f) == 0 && from[e] == to[f] && weight[f] != weights.Dropped {
				weight[f] = weights.Dropped
				merged++
				i++
			}
		}
	}
	d.Log.Notef("arcs are edges: %d came in both directions, and %d in one", merged, len(order)-2*merged)
	return merged
}
