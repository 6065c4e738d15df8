package gmns

import (
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/message"
)

// AddNodes finds the zones in a table, which may be nil, and closes those that are centroids beyond doubt.
func (r *Reader) AddNodes(nodes *records.Table) {
	if nodes == nil || !r.hasLinks() {
		return
	}
	d, t := r.draft, newTable(nodes)
	id := slices.Index(t.folded, "nodeid")
	if id < 0 {
		return
	}
	d.DescribeRows(*t.Table, id)
	var typed, own, zoned []int32
	nodesOf := map[string]int{}
	listed := make([]bool, d.IDs.Len())
	for i := range t.Rows {
		v, ok := d.FindNode(t.Rows[i].Cell(id))
		if !ok || listed[v] {
			continue
		}
		listed[v] = true
		if isCentroid(t, i) {
			typed = append(typed, v)
		}
		zone := plainID(t.cell(i, "zoneid"))
		if zone == plainID(t.Rows[i].Cell(id)) && zone != "0" {
			own = append(own, v)
		}
		if zone != "" && zone != "0" && zone != "-1" {
			zoned = append(zoned, v)
			nodesOf[zone]++
		}
	}
	switch {
	case len(typed) > 0:
		r.closeCentroids(typed, "by their node_type")
	case len(own) > 0 && r.hangOnConnectors(own):
		r.closeCentroids(own, "whose zone_id is their own, and whose links are of a type apart")
	case len(own) > 0:
		r.addOpenZones(own)
	case len(zoned) > 0 && len(nodesOf) == len(zoned):
		r.addOpenZones(zoned)
	}
}

func isCentroid(t table, row int) bool {
	kind := strings.ToLower(t.cell(row, "nodetype"))
	return strings.Contains(kind, "centroid") || kind == "zone" || kind == "taz" ||
		records.IsAmong(records.TrueWords, t.cell(row, "iscentroid"))
}

func (r *Reader) closeCentroids(centroids []int32, why string) {
	d := r.draft
	d.Zones, d.NoThrough, d.ClosedKind = centroids, append(d.NoThrough, centroids...), "centroid"
	if d.Options.Directed {
		d.Log.Notef("no path crosses the %s, %s", message.Plural(len(centroids), "centroid"), why)
	}
}

// addOpenZones is for nodes that may as well be junctions. If all are zones, they must be.
func (r *Reader) addOpenZones(zones []int32) {
	d := r.draft
	d.Zones = zones
	if len(zones) < d.IDs.Len() {
		d.Log.Warn(message.OpenZones, message.Plural(len(zones), "node"))
	}
}

// minConnectorShare is how many of the links of a type must end at a zone for the type to be that
// of connectors. In the example of Lima it is 99%.
const minConnectorShare = 0.9

// hangOnConnectors reports whether no link joins two of the nodes, and all their links are of
// types that other links seldom have.
func (r *Reader) hangOnConnectors(nodes []int32) bool {
	d := r.draft
	isZone := make([]bool, d.IDs.Len())
	for _, v := range nodes {
		isZone[v] = true
	}
	atZones, all := map[string]float64{}, map[string]float64{}
	for e, cells := range d.Retained {
		from, to := isZone[d.Edges.Source[e]], isZone[d.Edges.Target[e]]
		if from && to {
			return false
		}
		all[cells[facilityType]]++
		if from || to {
			atZones[cells[facilityType]]++
		}
	}
	for kind, count := range atZones {
		if count < minConnectorShare*all[kind] {
			return false
		}
	}
	return len(atZones) < len(all)
}
