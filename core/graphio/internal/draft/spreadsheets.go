package draft

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
)

// This file finds the vertices that became one on their way through a spreadsheet.

// A spreadsheet shows a number of 12 digits or more to 6, and saves that in CSV. It keeps 15.
const (
	leastRoundedSize = 12
	shownDigits      = 6
	keptDigits       = 15
	// leastZeros is how many must end the long ids before that is no chance.
	leastZeros = 6
)

var scientific = regexp.MustCompile(`^(\d(?:[.,]\d+)?)[Ee]\+(\d\d)$`)

// WarnRoundedIDs must see the ids as they were written.
func WarnRoundedIDs(d *Draft) {
	var rounded, long []int32
	zeros, allRound := 0, true
	for v := range int32(d.IDs.Len()) {
		id := d.IDs.ID(v)
		switch {
		case len(id) > 4 && id[len(id)-3] == '+' && hasLostDigits(id):
			rounded = append(rounded, v)
		case len(id) >= leastRoundedSize && allRound && strings.Trim(id, "0123456789") == "":
			kept := shownDigits
			if len(id) > keptDigits {
				kept = keptDigits
			}
			allRound = len(strings.TrimRight(id, "0")) <= kept
			long = append(long, v)
			zeros += len(id) - kept
		}
	}
	if len(rounded) == 0 && allRound && len(long) > 1 && zeros >= leastZeros {
		rounded = long
	}
	if len(rounded) > 0 && !d.Options.IsMinor {
		d.Log.Warnf("a spreadsheet seems to have rounded %s, such as %s, so different vertices may now be one; "+
			"export the file again, with the ids as text",
			message.Plural(len(rounded), "id"), message.Quote(d.IDs.ID(rounded[0])))
	}
}

func hasLostDigits(id string) bool {
	match := scientific.FindStringSubmatch(id)
	if match == nil {
		return false
	}
	exponent, _ := strconv.Atoi(match[2]) // two digits
	digits := max(len(match[1])-1, 1)
	return exponent+1 >= leastRoundedSize && digits <= min(exponent, keptDigits)
}

// nullIDs are what R, pandas and SQL leave of a failed join. NA may be Namibia, too.
var nullIDs = []string{"NA", "NaN", "nan", "NULL", "null", "None", "N/A", "<NA>", `\N`}

// dropErrorEnds leaves out the edges that end at an error such as #N/A, which stands for another
// vertex each time. It returns those ids' vertices.
func dropErrorEnds(d *Draft) (failed []int32, err error) {
	if d.Options.IsMinor || len(d.LineEnds) > 0 {
		return nil, nil
	}
	failed = findVertices(d.IDs, records.ErrorCells)
	es := &d.Edges
	if edges := edgesAt(es, failed); len(edges) > 0 {
		const remedy = "mend those cells, or have a spreadsheet calculate their formulas"
		if len(edges) == es.Len() {
			return nil, fmt.Errorf("every edge has a spreadsheet's error for an end, as %s does; %s",
				d.DescribeEdge(0), remedy)
		}
		d.Log.Warnf("left out %s with a spreadsheet's error for an end, first %s; %s",
			message.Plural(len(edges), "edge"), d.DescribeEdge(edges[0]), remedy)
		for _, e := range edges {
			es.Weight[e] = weights.Dropped
			if len(es.Back) > 0 {
				es.Back[e] = weights.Dropped
			}
		}
	}
	if edges := edgesAt(es, findVertices(d.IDs, nullIDs)); len(edges) > 1 {
		d.Log.Warnf("%s end at an id that may mean none, first %s; if so, they are joined there wrongly, "+
			"so leave them out", message.Plural(len(edges), "edge"), d.DescribeEdge(edges[0]))
	}
	return failed, nil
}

func findVertices(ids *graph.IDs, wanted []string) (found []int32) {
	for _, id := range wanted {
		if v, ok := ids.Vertex(id); ok {
			found = append(found, v)
		}
	}
	return found
}

func edgesAt(es *Edges, vertices []int32) (edges []int) {
	for e := 0; len(vertices) > 0 && e < es.Len(); e++ {
		isKept := es.Weight[e] != weights.Dropped || len(es.Back) > 0 && es.Back[e] != weights.Dropped
		if isKept && (slices.Contains(vertices, es.Source[e]) || slices.Contains(vertices, es.Target[e])) {
			edges = append(edges, e)
		}
	}
	return edges
}

// forgetVertices removes some at which no edge ends.
func forgetVertices(d *Draft, vertices []int32) {
	if len(vertices) == 0 {
		return
	}
	renameVertices(d, func(v int32) string {
		if slices.Contains(vertices, v) {
			return ""
		}
		return d.IDs.ID(v)
	})
}
