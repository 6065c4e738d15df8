// Package osm reads OpenStreetMap's XML and PBF. Each segment of a chosen way
// becomes an edge.
//
// Nodes are found by a binary search that is written out. BenchmarkFind holds
// it against slices.BinarySearchFunc.
package osm

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/format/osm/pbf"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

// extract holds every node, at 16 bytes each, and the chosen ways. Keeping all
// nodes lets one pass do, as standard input needs.
type extract struct {
	*choice
	nodes        []node
	ways         []way
	details      []detail // one for each way, if the choice is detailed
	others       int      // the ways that were not chosen
	restrictions int      // of turns
	tally        draft.Tally
}

// choice is what the options ask of each way.
type choice struct {
	profile  *profile
	directed bool
	timed    bool     // whether weights are travel times
	detailed bool     // whether ways need a detail
	names    []string // of its cells
	where    []draft.Condition
}

// node has coordinates in ten-millionths of a degree, as OpenStreetMap does.
type node struct {
	id       int64
	lon, lat int32
}

const (
	unitsPerDegree       = 1e7
	kmhPerMetrePerSecond = 3.6
)

type way struct {
	nodes    []int64
	speed    float64 // in km/h
	crossing float32 // the seconds that a ferry states, which replace its speed
	tagged   bool    // whether the speed is the way's own
	travel   draft.Travel
	unsure   bool // whether a tag about its direction cannot be obeyed
}

// newExtract checks the options before the file is read, which takes a while.
func newExtract(o *draft.Options) (*extract, error) {
	if o.Weight.Name != "" && !records.Among("length distance geo time travel_time one", o.Weight.Name) {
		return nil, message.NoSuchWayWeight.Err(o.Weight.Name)
	}
	chosen, _ := parseWays(o.Ways) // it has passed ValidWays
	if o.Oneway != "" {            // that is a key here, with OpenStreetMap's own values
		chosen.oneway, o.Oneway = []string{o.Oneway}, ""
	}
	where := o.Where // those are about whole ways
	o.Where = nil
	return &extract{choice: &choice{
		profile:  &chosen,
		directed: o.Directed,
		timed:    records.Among(timeNames, o.Weight.Name),
		detailed: o.Directed || o.EdgeID != "" || len(o.Sums) > 0,
		names:    wantedCells(o),
		where:    where,
	}}, nil
}

// Node ignores a node with no valid place, which then counts as missing.
func (x *extract) Node(id int64, lon, lat float64) {
	if math.Abs(lon) <= 180 && math.Abs(lat) <= 90 {
		x.nodes = append(x.nodes, node{id, toUnits(lon), toUnits(lat)})
	}
}

func toUnits(degrees float64) int32 { return int32(math.Round(degrees * unitsPerDegree)) }

// Way keeps a way if the profile chooses it.
func (x *extract) Way(id int64, tags []pbf.Tag, nodes []int64) {
	var w way
	kept := x.profile.keeps(tags, "")
	if kept || x.directed {
		w.travel, w.unsure = x.profile.travelOf(tags, kept)
	}
	if !kept && (!x.directed || w.travel == draft.Neither) {
		x.others++
		return
	}
	if len(x.where) > 0 && !x.tally.Keeps(x.where, func(i int) string { return valueOf(x.where[i].Name, id, tags) }) {
		return
	}
	w.nodes = slices.Clone(nodes)
	w.crossing = float32(ferrySeconds(tags))
	w.speed, w.tagged = x.profile.speedOf(tags, "")
	backSpeed := w.speed
	if w.tagged && hasSidedTag(tags) {
		ahead, _ := x.profile.speedOf(tags, forward)
		back, _ := x.profile.speedOf(tags, backward)
		if x.directed {
			w.speed, backSpeed = ahead, back
		} else if x.timed && ahead != back && w.travel == draft.Both {
			w.travel = draft.Uneven
		}
	}
	x.ways = append(x.ways, w)
	if x.detailed {
		x.details = append(x.details, detail{id, backSpeed, x.cellsOf(id, tags)})
	}
}

// find returns the index of a node in the sorted list, or -1.
func (x *extract) find(id int64) int {
	low, high := 0, len(x.nodes)
	for low < high {
		middle := int(uint(low+high) / 2)
		if x.nodes[middle].id < id {
			low = middle + 1
		} else {
			high = middle
		}
	}
	if low == len(x.nodes) || x.nodes[low].id != id {
		return -1
	}
	return low
}

// builder turns an extract into a draft.
type builder struct {
	*extract
	draft *draft.Draft
	// The edges of way i are those from firstEdge[i] up to firstEdge[i+1], if detailed.
	firstEdge []int
	// vertexOf holds, for each node, its vertex plus 1, or 0 if it has none yet.
	vertexOf []int32
	clipped  int // the segments with a node that the file lacks
	tagged   int // the ways with a speed of their own
	unsure   int // the ways with a direction that cannot be obeyed
}

// build makes an edge of each segment whose two nodes are in the file.
func (x *extract) build(ctx context.Context, d *draft.Draft) error {
	byID := func(a, b node) int { return cmp.Compare(a.id, b.id) }
	if !slices.IsSortedFunc(x.nodes, byID) {
		slices.SortStableFunc(x.nodes, byID)
	}
	if err := x.tally.Report(x.where, "way", &d.Log); err != nil {
		return err
	}
	d.Geometry.Degrees = true
	d.Implied = geo.Degrees
	d.Usual = draft.Both
	b := &builder{extract: x, draft: d, vertexOf: make([]int32, len(x.nodes)), firstEdge: []int{0}}
	for i := range x.ways {
		if err := ctx.Err(); err != nil {
			return err
		}
		b.timeFerry(i)
		if err := b.addWay(x.ways[i]); err != nil {
			return err
		}
	}
	switch {
	case len(x.ways)+x.others == 0:
		return errors.New("the graph is empty: the file has no ways; it may be cut off")
	case len(x.ways) == 0:
		return message.NoWays.Err(message.Plural(x.others, "way"), x.profile.description)
	case d.Edges.Len() == 0:
		return errors.New("the graph is empty: the file lacks the nodes of its ways")
	}
	b.summarize()
	if !x.detailed {
		return nil
	}
	return b.addFacts()
}

// timeFerry gives a way the speed at which it takes its stated time, if it is whole.
func (b *builder) timeFerry(i int) {
	w := &b.ways[i]
	if w.crossing == 0 {
		return
	}
	metres := 0.0
	for step := 1; step < len(w.nodes); step++ {
		from, to := b.find(w.nodes[step-1]), b.find(w.nodes[step])
		if from < 0 || to < 0 {
			return
		}
		metres += b.draft.Geometry.Distance(b.nodes[from].point(), b.nodes[to].point())
	}
	if metres == 0 {
		return
	}
	w.speed, w.tagged = metres/float64(w.crossing)*kmhPerMetrePerSecond, true
	if b.detailed {
		b.details[i].backSpeed = w.speed
	}
}

func (n node) point() geo.Point {
	return geo.Point{X: float64(n.lon) / unitsPerDegree, Y: float64(n.lat) / unitsPerDegree}
}

func (b *builder) addWay(w way) error {
	if w.tagged {
		b.tagged++
	}
	if w.unsure {
		b.unsure++
	}
	before := b.draft.Edges.Len()
	previous := -1
	for step, id := range w.nodes {
		current := b.find(id)
		switch {
		case step == 0:
		case previous < 0 || current < 0:
			b.clipped++
		case current != previous:
			u := b.vertex(previous)
			v := b.vertex(current)
			if err := b.draft.Edges.Add(u, v, b.weight(u, v, w.speed)); err != nil {
				return err
			}
		}
		previous = current
	}
	if b.detailed {
		b.firstEdge = append(b.firstEdge, b.draft.Edges.Len())
	}
	if w.travel != draft.Both && !b.directed {
		b.draft.Ignored += b.draft.Edges.Len() - before
	}
	return nil
}

// vertex returns the vertex of node i, which it adds if need be.
func (b *builder) vertex(i int) int32 {
	if b.vertexOf[i] == 0 {
		n, d := b.nodes[i], b.draft
		b.vertexOf[i] = d.IDs.Add(strconv.FormatInt(n.id, 10)) + 1
		d.Geometry.Points = append(d.Geometry.Points, n.point())
	}
	return b.vertexOf[i] - 1
}

func (b *builder) weight(u, v int32, speed float64) float64 {
	if b.draft.Options.Weight.Name == weights.One {
		return 1
	}
	if b.timed {
		return b.seconds(u, v, speed)
	}
	return b.metres(u, v)
}

func (b *builder) metres(u, v int32) float64 {
	g := &b.draft.Geometry
	return g.Distance(g.Points[u], g.Points[v])
}

func (b *builder) seconds(u, v int32, speed float64) float64 {
	return b.metres(u, v) / (speed / kmhPerMetrePerSecond)
}

func (b *builder) summarize() {
	d := b.draft
	d.Log.Notef("%s: %d", b.profile.description, len(b.ways))
	d.Log.Count(message.OtherWays, b.others, "other way")
	d.Log.Skipped(b.clipped, "segment", "whose nodes are missing from the file")
	switch {
	case b.timed:
		d.Unit = "s"
		d.Log.Notef("travel times from speeds: maxspeed on %s, and a default on %d",
			message.Plural(b.tagged, "way"), len(b.ways)-b.tagged)
	case d.Options.Weight.Name == weights.One:
		draft.NoteOnes(d)
	default:
		d.Unit = "m"
		draft.NoteMeasured(d)
	}
	if b.directed && b.unsure > 0 {
		d.Log.Warnf("a conditional or unknown oneway tag was not obeyed on %s", message.Plural(b.unsure, "way"))
	}
	if b.directed && b.restrictions > 0 && !b.profile.walks {
		d.Log.Warnf("the file has %s, which paths do not obey", message.Plural(b.restrictions, "turn restriction"))
	}
}
