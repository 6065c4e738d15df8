package splice

import (
	"slices"

	"github.com/hammock/hammock/core/internal/geo"
)

// AppendPart adds to a line the points of edge e from one share of its length to another, which
// may be the smaller. It leaves out those that have no place, or that repeat the last.
func (l *Lines) AppendPart(line []geo.Point, e int32, from, to float64) []geo.Point {
	start := len(line)
	line = l.appendLine(line, e)
	low, high := min(from, to), max(from, to)
	if whole := line[start:]; high-low < 1 && whole[0].Known() && whole[len(whole)-1].Known() {
		line = append(line[:start], l.NewRuler(e).between(whole, low, high)...)
	}
	if from > to {
		slices.Reverse(line[start:])
	}
	kept := line[:start]
	for _, p := range line[start:] {
		if p.Known() && (len(kept) == 0 || p != kept[len(kept)-1]) {
			kept = append(kept, p)
		}
	}
	return kept
}

// between returns the part of the edge's whole line that lies between two shares of its length.
func (r Ruler) between(whole []geo.Point, low, high float64) []geo.Point {
	total := r.marks[len(r.marks)-1]
	part := []geo.Point{r.pointAt(low)}
	for i, p := range whole {
		if low*total < r.marks[i] && r.marks[i] < high*total {
			part = append(part, p)
		}
	}
	return append(part, r.pointAt(high))
}
