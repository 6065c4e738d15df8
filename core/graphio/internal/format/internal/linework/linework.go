// Package linework makes a graph of features with lines, whatever format held
// them. Each segment is an edge, and lines join where their coordinates are
// equal. If attributes name the ends, each feature is one edge instead.
package linework

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/draft/role"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/model"
)

// Network fills a draft, one feature at a time.
type Network struct {
	draft *draft.Draft
	// attributes has an "edge" for each feature that has edges. Those of the ith
	// are the draft's from firstEdge[i] up to firstEdge[i+1].
	attributes *role.Attributes
	firstEdge  []int
	heights    heights
	levels     levels
	polygons   polygons
	rings      [][]geo.Point // of the current feature
	skipped    int           // the features with no edge
}

// New returns a network before its first feature.
func New(d *draft.Draft) *Network {
	return &Network{draft: d, attributes: role.NewAttributes(d), firstEdge: []int{0}}
}

// ByEnds reports whether features go to [Network.AddWhole], rather than to
// [Network.AddShape].
func (n *Network) ByEnds() bool { return n.draft.Options.IsMinor || n.draft.Options.NamesEnds() }

// AddShape makes an edge of each segment of the current feature, which may have heights and an SRID.
func (n *Network) AddShape(shape geo.Shape) {
	d := n.draft
	d.StateSRID(shape.SRID)
	n.rings = shape.Rings
	for i, line := range shape.Lines {
		if !slices.ContainsFunc(line, func(p geo.Point) bool { return p != line[0] }) {
			continue
		}
		n.polygons.addLine(line)
		var u int32
		for j, p := range line {
			if j > 0 && p == line[j-1] {
				continue
			}
			v := n.vertexAt(p)
			if shape.Heights != nil {
				n.heights.add(v, shape.Heights[i][j], draft.MinClearance)
			}
			if j == 0 {
				d.LineEnds = append(d.LineEnds, v)
			} else {
				d.Edges.AddEnds(u, v)
			}
			u = v
		}
		d.LineEnds = append(d.LineEnds, u)
	}
}

func (n *Network) vertexAt(p geo.Point) int32 {
	v := n.draft.IDs.Add(p.String())
	n.draft.Geometry.Place(v, p)
	return v
}

// AddWhole makes one edge of the current feature, between two ids.
func (n *Network) AddWhole(from, to string, lines [][]geo.Point) {
	d := n.draft
	u := d.IDs.Add(from)
	v := d.IDs.Add(to)
	d.SetShape(d.Edges.Len(), geo.Shape{Lines: lines})
	d.Edges.AddEnds(u, v)
}

// EndFeature gives the current feature its attributes, and its line in the file.
func (n *Network) EndFeature(names, values []string, line int) {
	es := &n.draft.Edges
	first, edges := n.firstEdge[len(n.firstEdge)-1], es.Len()
	if edges == first {
		n.skipped++
		if len(n.rings) > 0 {
			n.polygons.addFeature(n.rings, names, values, line)
		}
		return
	}
	if !n.ByEnds() {
		n.levels.addFeature([2]int32{es.Source[first], es.Target[edges-1]}, names, values)
	}
	for i, name := range names {
		n.attributes.Set(name, values[i])
	}
	n.attributes.EndEdge(line)
	n.firstEdge = append(n.firstEdge, edges)
}

// Finish weighs the edges. The kind is the format's word for an attribute.
func (n *Network) Finish(kind string) error {
	d := n.draft
	d.MadeOfLines = true
	d.MeasureAlongShapes = true
	if !n.ByEnds() {
		d.Log.Notef("lines join where their coordinates are equal, and a vertex's id is its x,y")
		n.addRingRoads()
		n.noteEnds()
	}
	d.Log.Skipped(n.skipped, "feature", "with no line")
	n.heights.warn(d, "heights")
	n.levels.warn(d, "heights, by their attributes of levels,")
	d.Heights = n.heights.first
	d.Usual = cmp.Or(d.Declared, draft.Both)
	chosen := -1
	byLength := d.Options.Weight.Name == "" && !d.Options.IsMinor
	if !byLength {
		var err error
		chosen, err = role.ChooseWeight(d, n.attributes.Names(), kind)
		if err != nil {
			return err
		}
	}
	describe := func(i int) string { return fmt.Sprint("line feature ", i+1) }
	totals, facts, err := n.attributes.Read(kind, chosen, describe)
	if err != nil {
		return err
	}
	if !n.ByEnds() {
		n.partOverpasses()
		if chosen >= 0 || len(facts.Sums) > 0 {
			if err := draft.SettleCoordinates(d); err != nil {
				return err
			}
			draft.CheckDegrees(d, totals, &facts, n.firstEdge)
		}
	}
	n.findMirrors(&facts, chosen)
	if err := Spread(d, facts, n.firstEdge); err != nil {
		return err
	}
	switch {
	case byLength:
		d.Edges.WeighAll(weights.Unmeasured())
	case chosen < 0:
		d.Edges.WeighAll(d.Options.Weight.Apply(1))
	case n.ByEnds():
		d.Edges.Weight = totals
	default:
		return n.shareWeights(totals)
	}
	return nil
}

// noteEnds points to the attributes by which lines could be joined instead.
func (n *Network) noteEnds() {
	names := n.attributes.Names()
	if ends := records.LikelyEnds(names); len(ends) == 1 {
		n.draft.UnusedEnds = records.Pick(names, ends[0][:])
		n.draft.Log.Note(message.UnusedEnds, message.QuoteAll(n.draft.UnusedEnds))
	}
}

// findMirrors suspects a feature for each direction, in a file that says nothing of directions.
// Between lines that join by coordinates, that matters only if they have weights of their own.
func (n *Network) findMirrors(facts *draft.Facts, weight int) {
	d := n.draft
	switch {
	case len(facts.Travel) > 0 || d.Declared != draft.Unstated:
	case n.ByEnds():
		d.Mirrors = draft.NamedLines
	case weight >= 0:
		d.Mirrors = draft.JoinedLines
	}
}

func (n *Network) shareWeights(totals []float64) error {
	d := n.draft
	if err := draft.SettleCoordinates(d); err != nil {
		return err
	}
	d.Log.Notef("a feature's weight is shared among its segments by their lengths")
	d.Edges.Weight = make([]float64, d.Edges.Len())
	for i, total := range totals {
		for e := n.firstEdge[i]; e < n.firstEdge[i+1]; e++ {
			d.Edges.Weight[e] = total
		}
	}
	share(d, d.Edges.Weight, n.firstEdge, true)
	share(d, d.Edges.Back, n.firstEdge, true)
	return nil
}

// Spread gives the draft's edges the facts of their features. The edges of the
// ith are those from firstEdge[i] up to firstEdge[i+1], and share its sums.
func Spread(d *draft.Draft, facts draft.Facts, firstEdge []int) error {
	if !facts.HasFacts() {
		return nil
	}
	featureOf := make([]int32, 0, d.Edges.Len())
	for i, end := range firstEdge[1:] {
		for len(featureOf) < end {
			featureOf = append(featureOf, int32(i))
		}
	}
	d.Edges.Facts = facts.Pick(featureOf)
	for e := 1; e < len(d.Edges.Marks); e++ {
		if featureOf[e] == featureOf[e-1] {
			d.Edges.Marks[e] &^= model.ClosedSource // that is the start of the feature
		}
	}
	for _, sum := range d.Edges.Sums {
		if sum.Counts {
			continue
		}
		if err := draft.SettleCoordinates(d); err != nil {
			return err
		}
		share(d, sum.Values, firstEdge, false)
		share(d, sum.Back, firstEdge, false)
	}
	return nil
}

// share divides each feature's total, which all its edges hold, by their lengths.
func share(d *draft.Draft, column []float64, firstEdge []int, areWeights bool) {
	if len(column) == 0 {
		return
	}
	for i, end := range firstEdge[1:] {
		first := firstEdge[i]
		if end-first < 2 || areWeights && column[first] == weights.Dropped || weights.IsUnmeasured(column[first]) {
			continue
		}
		total, length := column[first], 0.0
		for e := first; e < end; e++ {
			column[e] = d.Geometry.Length(int32(e), d.Edges.Source[e], d.Edges.Target[e])
			length += column[e]
		}
		for e := first; e < end; e++ {
			if length > 0 && length <= math.MaxFloat64 {
				column[e] = total * (column[e] / length)
			} else {
				column[e] = total / float64(end-first)
			}
		}
	}
}
