package draft

import (
	"strconv"
	"strings"
)

// An undirected graph has no closed vertices. So there a barrier is a vertex for each of its
// edges: the first has its id, and the others have ids such as "17 (side 2)".
const sideMark = " (side "

// SideID returns the id of a barrier's side, which counts from 1.
func SideID(barrier string, side int) string {
	if side == 1 {
		return barrier
	}
	return barrier + sideMark + strconv.Itoa(side) + ")"
}

// BarrierID undoes [SideID]. It returns any other id as it is.
func BarrierID(side string) string {
	barrier, _, _ := strings.Cut(side, sideMark)
	return barrier
}

// shutBarriers keeps paths from passing the barriers. It comes last, so that nothing joins their sides.
func shutBarriers(d *Draft) {
	if d.Options.Directed || len(d.Barriers) == 0 {
		d.NoThrough = append(d.NoThrough, d.Barriers...)
		return
	}
	sides := make([]int32, d.IDs.Len()) // the next of each barrier
	for _, v := range d.Barriers {
		sides[v] = 1
	}
	for e := range d.Edges.Len() {
		for _, end := range [...]*int32{&d.Edges.Source[e], &d.Edges.Target[e]} {
			if v := *end; sides[v] > 0 {
				*end = d.IDs.Add(SideID(d.IDs.ID(v), int(sides[v])))
				d.Geometry.Place(*end, d.Geometry.Points[v])
				sides[v]++
			}
		}
	}
}
