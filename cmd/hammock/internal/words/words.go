// Package words writes numbers, ids and names for people to read.
package words

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

type integer interface{ ~int | ~int32 | ~int64 }

// Grouped writes a count as 1,234,567.
func Grouped[N integer](count N) string {
	digits := strconv.FormatInt(int64(count), 10)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// Counted writes a count with its noun, as "1 edge" or "1,234 edges".
func Counted[N integer](count N, one, many string) string {
	if count == 1 {
		return "1 " + one
	}
	return Grouped(count) + " " + many
}

// VerticesAndEdges writes the size of a graph.
func VerticesAndEdges[N integer](vertices, edges N) string {
	return Counted(vertices, "vertex", "vertices") + " and " + Counted(edges, "edge", "edges")
}

// Rounded keeps six digits, or all that come before the point.
func Rounded(value float64) string {
	switch {
	case math.IsInf(value, 1):
		return "infinite"
	case value >= 1e5 && value < 1e15:
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	return strconv.FormatFloat(value, 'g', 6, 64)
}

// Quoted makes an id short and safe to print.
func Quoted(id string) string {
	short := fmt.Sprintf("%.80s", id)
	if short != id {
		return strconv.Quote(short) + "..."
	}
	return strconv.Quote(id)
}

// QuotedList joins [Quoted] ids with commas.
func QuotedList(ids []string) string {
	list := make([]string, len(ids))
	for i, id := range ids {
		list[i] = Quoted(id)
	}
	return strings.Join(list, ", ")
}

// SomeOf is [QuotedList] for the first few, and counts the rest.
func SomeOf(ids []string, most int) string {
	if len(ids) <= most {
		return QuotedList(ids)
	}
	return QuotedList(ids[:most]) + " and " + Grouped(len(ids)-most) + " more"
}

// EnumName turns METHOD_RELAXED_VORONOI into relaxed-voronoi.
func EnumName(prefix string, value fmt.Stringer) string {
	return strings.ReplaceAll(strings.ToLower(strings.TrimPrefix(value.String(), prefix)), "_", "-")
}

// MethodName returns the name by which flags and reports know a method.
func MethodName(method hammockv1.Method) string { return EnumName("METHOD_", method) }

// Either lists values as "a, b or c".
func Either(values []string) string {
	last := len(values) - 1
	return strings.Join(values[:last], ", ") + " or " + values[last]
}

// Advanced adds to an activity the share of it that is done, unless that is none.
// It has tenths of a percent, so that a stage of some minutes moves every second.
func Advanced(activity string, fraction float64) string {
	if fraction <= 0 {
		return activity
	}
	return fmt.Sprintf("%s, %.1f%%", activity, 100*fraction)
}
