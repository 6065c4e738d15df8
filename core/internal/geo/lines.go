package geo

import (
	"math"
	"slices"
)

// PlaceLines is [Geometry.PlaceLine] for every edge, whose line may be empty. The
// order of the edges does not matter: a vertex with no place yet lies where two
// of its lines meet.
func (g *Geometry) PlaceLines(lines [][]Point, source, target []int32) {
	g.Pad(int(max(slices.Max(source), slices.Max(target))) + 1)
	first := make([]int32, len(g.Points)) // each vertex's first edge with a line, plus 1
	bent := 0
	for e, line := range lines {
		if len(line) < 2 {
			continue
		}
		if len(line) > 2 {
			bent++
		}
		for _, v := range [...]int32{source[e], target[e]} {
			f := first[v] - 1
			switch {
			case g.Points[v].Known():
			case f < 0:
				first[v] = int32(e) + 1
			case source[e]+target[e] != source[f]+target[f]: // parallel lines meet at both ends
				g.Points[v] = meeting(endsFrom(lines[f], source[f] == v), endsFrom(line, source[e] == v))
			}
		}
	}
	if bent > 0 && g.Bends == nil {
		g.Bends = make(map[int32][]Point, bent)
	}
	for e, line := range lines {
		g.PlaceLine(int32(e), source[e], target[e], line)
	}
}

func endsFrom(line []Point, start bool) [2]Point {
	if start {
		return [2]Point{line[0], line[len(line)-1]}
	}
	return [2]Point{line[len(line)-1], line[0]}
}

// meeting returns the end of a that is nearest to one of b, and the first among equals.
func meeting(a, b [2]Point) Point {
	if min(gap(a[1], b[0]), gap(a[1], b[1])) < min(gap(a[0], b[0]), gap(a[0], b[1])) {
		return a[1]
	}
	return a[0]
}

// gap only compares distances, so it need not know the kind of coordinates.
func gap(a, b Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

// Chain makes one line of parts that may come in any order, and be drawn either
// way. Where parts do not meet, it also returns the jumps between them.
func Chain(parts [][]Point) (line []Point, jumps [][2]Point) {
	parts = slices.DeleteFunc(slices.Clone(parts), func(part []Point) bool { return len(part) == 0 })
	if len(parts) == 1 {
		return parts[0], nil
	}
	endingAt := map[Point][]int{}
	for i, part := range parts {
		for _, p := range endsFrom(part, true) {
			endingAt[p] = append(endingAt[p], i)
		}
	}
	used := make([]bool, len(parts))
	extend := func() {
		for {
			last := line[len(line)-1]
			waiting := endingAt[last]
			if len(waiting) == 0 {
				return
			}
			endingAt[last] = waiting[1:]
			if !used[waiting[0]] {
				used[waiting[0]] = true
				line = appendPart(line[:len(line)-1], parts[waiting[0]], last)
			}
		}
	}
	for i, part := range parts {
		switch {
		case used[i]:
		case i == 0:
			used[i] = true
			line = slices.Clone(part)
			extend()
			slices.Reverse(line)
			extend()
			slices.Reverse(line)
		default:
			used[i] = true
			last := len(line) - 1
			line = appendPart(line, part, line[last])
			jumps = append(jumps, [2]Point{line[last], line[last+1]})
			extend()
		}
	}
	return line, jumps
}

// appendPart adds a part, starting with its end that is nearer to a point.
func appendPart(line, part []Point, from Point) []Point {
	line = append(line, part...)
	if gap(from, part[len(part)-1]) < gap(from, part[0]) {
		slices.Reverse(line[len(line)-len(part):])
	}
	return line
}
