package osm

import (
	"math"
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/draft/filter"
	"github.com/hammock/hammock/core/graphio/internal/format/osm/pbf"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

// extract holds every node, at 18 bytes each, and the chosen ways. Keeping all
// nodes lets one pass do, as standard input needs.
type extract struct {
	*choice
	nodes     []node
	versions  []uint16 // of the nodes
	gates     []gate
	nodeTags  []nodeTag
	ways      []way
	leftOut   []leftOut
	relations []relation
	tally     filter.Tally
}

// choice is what the options ask of each way.
type choice struct {
	profile    *profile
	directed   bool
	timed      bool     // whether weights are travel times
	needsTimes bool     // whether they, or a sum, are
	detailed   bool     // whether edges need facts
	names      []string // of a way's cells
	where      []filter.Condition
	named      bool     // whether edges need their streets' names
	nodeKeys   []string // those that --terminals-where names
}

// node has coordinates in ten-millionths of a degree, as OpenStreetMap does.
type node struct {
	id       int64
	lon, lat int32
}

const (
	unitsPerDegree       = 1e7
	kmhPerMetrePerSecond = 3.6
	// nowhere is the longitude of a version that deletes its node.
	nowhere = math.MinInt32
)

func (n node) point() geo.Point {
	return geo.Point{X: float64(n.lon) / unitsPerDegree, Y: float64(n.lat) / unitsPerDegree}
}

type way struct {
	pbf.Stamp
	nodes []int64
	pace
	backSpeed float64 // in km/h
	travel    draft.Travel
	level     int8
	unsure    bool // whether a tag about its direction cannot be obeyed
	// closingKey is that of a tag that closes it at times, if any does.
	closingKey string
	crossing   *duration // nil unless it is a ferry or a car train
	cells      []string
	name       string
}

// leftOut is a way that makes no edges. It may still outdate one that would.
type leftOut struct {
	id      int64
	version uint16
	why     verdict
	// ends are only those of an [unsignedFerry].
	ends *[2]int64
}

// deleted is the verdict on a version that deletes its way.
const deleted verdict = math.MaxUint8

// relation has at most one of its parts, and mostly neither.
type relation struct {
	pbf.Stamp
	restriction *restriction
	sailing     *sailing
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
	isTime := func(name string) bool { return records.Among(timeNames, name) }
	var nodeKeys []string
	for _, c := range o.TerminalsWhere {
		nodeKeys = append(nodeKeys, c.Name)
	}
	return &extract{choice: &choice{
		named:      o.EdgeID != "",
		nodeKeys:   nodeKeys,
		profile:    &chosen,
		directed:   o.Directed,
		timed:      isTime(o.Weight.Name),
		needsTimes: isTime(o.Weight.Name) || slices.ContainsFunc(o.Sums, isTime),
		detailed:   o.Directed || o.EdgeID != "" || len(o.Sums)+len(o.KeepEdges) > 0,
		names:      wantedCells(o),
		where:      where,
	}}, nil
}

// Node ignores a node with no valid place, which then counts as missing.
func (x *extract) Node(stamp pbf.Stamp, lon, lat float64, tags []pbf.Tag) {
	if math.Abs(lon) <= 180 && math.Abs(lat) <= 90 {
		x.nodes = append(x.nodes, node{stamp.ID, toUnits(lon), toUnits(lat)})
		x.versions = append(x.versions, stamp.Version)
	}
	if len(x.nodeKeys) > 0 {
		x.keepNodeTags(stamp, tags)
	}
	if len(tags) == 0 || x.profile.mode == noMode {
		return
	}
	if x.profile.isBarred(tags) {
		x.gates = append(x.gates, gate{Stamp: stamp})
	} else if key := x.profile.closingKey(tags); key != "" {
		x.gates = append(x.gates, gate{stamp, key})
	}
}

func toUnits(degrees float64) int32 { return int32(math.Round(degrees * unitsPerDegree)) }

// Way keeps a way if the profile chooses it.
func (x *extract) Way(stamp pbf.Stamp, tags []pbf.Tag, nodes []int64) {
	p, w := x.profile, way{Stamp: stamp}
	why := p.judge(tags, "")
	if why == kept || x.directed {
		w.travel, w.unsure = p.travelOf(tags, why == kept)
	}
	if x.directed && w.travel != draft.Neither {
		why = kept
	}
	cell := func(i int) string { return valueOf(x.where[i].Name, stamp.ID, tags) }
	if why == kept && len(x.where) > 0 && !x.tally.Keeps(x.where, cell) {
		why = filtered
	}
	if why != kept {
		out := leftOut{id: stamp.ID, version: stamp.Version, why: why}
		if why == unsignedFerry && len(nodes) > 0 {
			out.ends = &[2]int64{nodes[0], nodes[len(nodes)-1]}
		}
		x.leftOut = append(x.leftOut, out)
		return
	}
	w.nodes = slices.Clone(nodes)
	w.closingKey, w.level = p.closingKey(tags), levelOf(tags)
	if x.named {
		w.name = nameOf(tags)
	}
	if x.needsTimes {
		x.addPace(&w, tags)
	}
	if x.detailed {
		w.cells = x.cellsOf(stamp.ID, tags)
	}
	x.ways = append(x.ways, w)
}

func (x *extract) addPace(w *way, tags []pbf.Tag) {
	if crossings[tagValue(tags, "route")] > 0 {
		stated := parseDuration(tagValue(tags, "duration"))
		w.crossing = &stated
	}
	w.pace = x.profile.paceOf(tags, "")
	w.backSpeed = w.speed
	if !w.tagged || !hasSidedTag(tags) {
		return
	}
	ahead, back := x.profile.paceOf(tags, forward).speed, x.profile.paceOf(tags, backward).speed
	if x.directed {
		w.speed, w.backSpeed = ahead, back
	} else if x.timed && ahead != back && w.travel == draft.Both {
		w.travel = draft.Uneven
	}
}

// Relation keeps what bears on turns, and on the times of ferries.
func (x *extract) Relation(stamp pbf.Stamp, tags []pbf.Tag, members []pbf.Member) {
	r := relation{Stamp: stamp}
	if x.directed {
		r.restriction = x.profile.restrictionOf(tags, members)
	}
	if x.needsTimes {
		r.sailing = sailingOf(tags, members)
	}
	x.relations = append(x.relations, r)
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

// join returns the parts of a file as one. That copies less than growing one.
func (c *choice) join(parts []extract) *extract {
	all := &extract{
		choice:    c,
		nodes:     concat(parts, func(x *extract) []node { return x.nodes }),
		versions:  concat(parts, func(x *extract) []uint16 { return x.versions }),
		gates:     concat(parts, func(x *extract) []gate { return x.gates }),
		nodeTags:  concat(parts, func(x *extract) []nodeTag { return x.nodeTags }),
		ways:      concat(parts, func(x *extract) []way { return x.ways }),
		leftOut:   concat(parts, func(x *extract) []leftOut { return x.leftOut }),
		relations: concat(parts, func(x *extract) []relation { return x.relations }),
	}
	for i := range parts {
		all.tally.Merge(&parts[i].tally)
	}
	return all
}

func concat[Item any](parts []extract, column func(*extract) []Item) []Item {
	columns := make([][]Item, len(parts))
	for i := range parts {
		columns[i] = column(&parts[i])
	}
	return slices.Concat(columns...)
}
