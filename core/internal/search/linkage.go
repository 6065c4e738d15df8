package search

import (
	"slices"

	"github.com/hammock/hammock/core/graph"
)

// link is an edge of the minor. With directions it leads from its first end to its second.
type link struct {
	ends [2]int32
	// contacts counts the kernel's edges between the two clusters. Only during
	// a move can it be 0, and the weight then is +Inf.
	contacts int32
	// changed says that the move under way lists the link in its changes.
	changed bool
	// weight is the distance between the two centres. With directions it may be +Inf.
	weight float64
}

func (l *link) other(cluster int32) int32 { return l.ends[0] ^ l.ends[1] ^ cluster }

// neighbour is a link as seen from one of its clusters.
type neighbour struct{ to, link int32 }

// The sides of a cluster: the links that leave it, and those that enter it. Without
// directions they are the same.
const leaving, entering = 0, 1

// linkage is a graph of clusters whose links come and go.
type linkage struct {
	// sides is 2 with directions, and else 1.
	sides int
	// lists holds each link at both its ends, by cluster and then by side.
	lists [][]neighbour
	// links has one for each two clusters that touch, and the spare ones.
	links []link
	// spareLinks are in no list, and wait to be used again.
	spareLinks []int32
	// work is that of all moves, without the query's.
	work int64
}

// newLinkage has a link with no contacts for each edge of a simple graph.
func newLinkage(minor *graph.Graph) linkage {
	l := linkage{sides: 1, links: make([]link, minor.NumEdges())}
	if minor.Directed() {
		l.sides = 2
	}
	for id := range l.links {
		a, b, weight := minor.Edge(int32(id))
		l.links[id] = link{ends: [2]int32{a, b}, weight: weight}
	}
	all := make([]neighbour, 0, 2*len(l.links))
	bySide := []*graph.Adjacency{minor.Outgoing(), minor.Incoming()}[:l.sides]
	for cluster := range int32(minor.NumVertices()) {
		for _, adjacency := range bySide {
			first := len(all)
			for _, arc := range adjacency.Arcs(cluster) {
				all = append(all, neighbour{arc.To, arc.Edge})
			}
			l.lists = append(l.lists, slices.Clip(all[first:]))
		}
	}
	return l
}

func (l *linkage) addCluster() { l.lists = append(l.lists, make([][]neighbour, l.sides)...) }

func (l *linkage) neighbours(cluster int32, side int) *[]neighbour {
	return &l.lists[int(cluster)*l.sides+side&(l.sides-1)]
}

// findLink looks for the link from a to b.
func (l *linkage) findLink(a, b int32) (id int32, found bool) {
	list, wanted := *l.neighbours(a, leaving), b
	if len(*l.neighbours(b, entering)) < len(list) {
		list, wanted = *l.neighbours(b, entering), a
	}
	l.work += int64(len(list) / 4)
	for _, s := range list {
		if s.to == wanted {
			return s.link, true
		}
	}
	return 0, false
}

// addLink makes a link from a to b, with no contacts.
func (l *linkage) addLink(a, b int32) int32 {
	id := int32(len(l.links))
	n := len(l.spareLinks)
	if n > 0 {
		id, l.spareLinks = l.spareLinks[n-1], l.spareLinks[:n-1]
	} else {
		l.links = append(l.links, link{})
	}
	l.links[id] = link{ends: [2]int32{a, b}, weight: infinity}
	for side, end := range l.links[id].ends {
		list := l.neighbours(end, side)
		*list = append(*list, neighbour{l.links[id].other(end), id})
	}
	return id
}

func (l *linkage) removeLink(id int32) {
	for side, end := range l.links[id].ends {
		list := *l.neighbours(end, side)
		last := len(list) - 1
		i := last
		for list[i].link != id {
			i--
		}
		l.work += int64(2 + (last-i)/4)
		list[i] = list[last]
		*l.neighbours(end, side) = list[:last]
	}
	l.spareLinks = append(l.spareLinks, id)
}
