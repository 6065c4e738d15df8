package draft

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

// Finish does what must wait for the whole file. After it, every weight is a
// length, and the geometry has a point for every vertex, or no points at all.
// If directions are obeyed, every edge is one arc.
func Finish(ctx context.Context, d *Draft) error {
	if err := SettleCoordinates(d); err != nil {
		return err
	}
	switch {
	case d.Options.IsMinor:
	case len(d.LineEnds) == 0:
		warnLookalikes(d)
	case d.Geometry.Degrees:
		mergeAcrossAntimeridian(d)
	}
	closeSources(d)
	settleMirrors(d)
	touched := dropExcluded(d)
	CheckDegrees(d, d.Edges.Weight, &d.Edges.Facts, nil)
	errorIDs, err := dropErrorEnds(d)
	if err != nil {
		return err
	}
	if err := measureEdges(d); err != nil {
		return err
	}
	if err := measureSums(d); err != nil {
		return err
	}
	if d.Options.Directed {
		if err := makeArcs(d); err != nil {
			return err
		}
	} else {
		warnIgnored(d)
		dropEdges(d)
	}
	forgetStranded(d, touched)
	forgetVertices(d, errorIDs)
	if err := chooseVertices(d); err != nil {
		return err
	}
	if err := joinEnds(ctx, d); err != nil {
		return err
	}
	shutBarriers(d)
	replacement := d.Options.Weight.Missing
	if replacement == weights.Skip {
		d.Log.Skipped(d.MissingWeights, "edge", "with no weight")
	} else if d.MissingWeights > 0 {
		d.Log.Notef("%s had no weight, and got %s", message.Plural(d.MissingWeights, "edge"), replacement)
	}
	if d.Unit != "" {
		d.Log.Notef("unit %s", d.Unit)
	}
	return nil
}

// SettleCoordinates decides between degrees and a plane, once. A reader that
// needs lengths before [Finish] calls it when it has all the points.
func SettleCoordinates(d *Draft) error {
	d.placeShapes()
	if len(d.Geometry.Points) == 0 || d.settled || d.Options.IsMinor {
		return nil
	}
	if len(d.srids) > 1 {
		return fmt.Errorf("the geometries have different SRIDs, %d and %d; convert them to one", d.srids[0], d.srids[1])
	}
	d.settled = true
	d.Geometry.Pad(d.IDs.Len())
	return d.Geometry.Settle(geo.Hints{
		Given:       d.Options.Coordinates,
		Implied:     d.Implied,
		GiveLengths: d.MadeOfLines || slices.ContainsFunc(d.lengths(), hasUnmeasured),
	}, &d.Log)
}

// lengths returns the columns that may hold weights.Unmeasured.
func (d *Draft) lengths() [][]float64 { return append(d.Edges.Amounts(), d.Edges.Weight, d.Edges.Back) }

func hasUnmeasured(column []float64) bool { return slices.ContainsFunc(column, weights.IsUnmeasured) }

// measureSums fills in the sums that come from coordinates.
func measureSums(d *Draft) error {
	for _, column := range d.Edges.Amounts() {
		if hasUnmeasured(column) && len(d.Geometry.Points) == 0 {
			return message.NoPlacesToSum.Err(geo.ErrNoCoordinates)
		}
		for e, value := range column {
			if !weights.IsUnmeasured(value) {
				continue
			}
			u, v := d.Edges.Source[e], d.Edges.Target[e]
			if !d.Geometry.Points[u].Known() || !d.Geometry.Points[v].Known() {
				return message.UnplacedEnd.Err(d.DescribeEdge(e))
			}
			column[e] = d.shapeLength(e)
		}
	}
	return nil
}

// measureEdges fills in the weights that come from coordinates.
func measureEdges(d *Draft) error {
	measured := false
	for _, column := range [...][]float64{d.Edges.Weight, d.Edges.Back} {
		for e, weight := range column {
			if !weights.IsUnmeasured(weight) {
				continue
			}
			if len(d.Geometry.Points) == 0 {
				return message.NoPlacesToWeigh.Err(geo.ErrNoCoordinates)
			}
			length, err := measure(d, e)
			if err != nil {
				return fmt.Errorf("%s: %w", d.DescribeEdge(e), err)
			}
			column[e] = length
			measured = true
		}
	}
	if !measured {
		return nil
	}
	NoteMeasured(d)
	if d.Options.Weight.Missing != weights.Geo {
		d.Unit = cmp.Or(d.Geometry.Unit(), d.Unit)
	}
	return nil
}

func measure(d *Draft, e int) (float64, error) {
	g, rules := &d.Geometry, &d.Options.Weight
	u, v := d.Edges.Source[e], d.Edges.Target[e]
	for _, end := range [...]int32{u, v} {
		if g.Points[end].Known() {
			continue
		}
		if rules.Missing == "" || rules.Missing == weights.Geo {
			return 0, message.UnplacedVertex.Err(d.IDs.ID(end))
		}
		d.MissingWeights++
		return rules.ReplaceMissing()
	}
	var length float64
	if d.MeasureAlongShapes {
		length = d.shapeLength(e)
	} else {
		length = g.Distance(g.Points[u], g.Points[v])
	}
	return length, d.Edges.Count(length)
}

// dropEdges removes the edges of weight weights.Dropped, in place. As in
// keepEdges, all that is kept by edge must move here.
func dropEdges(d *Draft) {
	es := &d.Edges
	if !slices.Contains(es.Weight, weights.Dropped) {
		return
	}
	bends := d.Geometry.Bends
	d.Geometry.Bends = nil
	kept := 0
	var from []int32
	for e, weight := range es.Weight {
		if weight == weights.Dropped {
			continue
		}
		es.Source[kept] = es.Source[e]
		es.Target[kept] = es.Target[e]
		es.Weight[kept] = weight
		d.Geometry.Bend(int32(kept), bends[int32(e)])
		kept++
		if es.HasFacts() {
			from = append(from, int32(e))
		}
	}
	es.Facts = es.Pick(from)
	es.Source = es.Source[:kept]
	es.Target = es.Target[:kept]
	es.Weight = es.Weight[:kept]
}

// dropExcluded marks the edges that --where leaves out, and returns their ends.
func dropExcluded(d *Draft) (touched []int32) {
	es := &d.Edges
	for e, excluded := range es.Excluded {
		if !excluded {
			continue
		}
		touched = append(touched, es.Source[e], es.Target[e])
		es.Weight[e] = weights.Dropped
		if len(es.Back) > 0 {
			es.Back[e] = weights.Dropped
		}
		for _, sum := range es.Sums {
			sum.Values[e] = 0
		}
	}
	es.Excluded = nil
	return touched
}
