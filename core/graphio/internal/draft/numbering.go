package draft

import (
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/message"
)

// Numbering finds the owner's ids in a file whose writer numbered the vertices, as 0, 1, 2 or as
// n0, n1, n2, and kept those ids as names. igraph and graph-tool do. The zero value is ready.
type Numbering struct{ names graph.IDs }

// Add takes a vertex's id and name.
func (n *Numbering) Add(v int32, id, name string) {
	if int(v) == n.names.Len() && CheckID(name) == nil && strings.TrimPrefix(id, "n") == strconv.Itoa(int(v)) {
		n.names.Add(name)
	}
}

// Apply keeps the names as the draft's other ids, if each vertex has its own. Where a name is
// another vertex's id, a user of igraph means the name, so then the two change places.
func (n *Numbering) Apply(d *Draft, isIgraph bool) {
	if n.names.Len() != d.IDs.Len() {
		return
	}
	d.OtherIDs = &n.names
	for v := range int32(n.names.Len()) {
		name := n.names.ID(v)
		if other, ok := d.IDs.Vertex(name); !ok || other == v {
			continue
		}
		const both = "vertices go by their %s, though %s is the name of one and the id of another; " +
			"so give the terminals by those"
		if isIgraph {
			d.IDs, d.OtherIDs = d.OtherIDs, d.IDs
			d.Log.Warnf(both, "names, as in igraph", message.Quote(name))
		} else {
			d.Log.Warnf(both, "ids", message.Quote(name))
		}
		return
	}
}
