// Package metis reads the graphs of METIS, Chaco and KaHIP: a line of counts, and
// then a line for each vertex, which lists its neighbours.
package metis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/numbered"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
)

// header is the first line that is no comment: n m [fmt [ncon]].
type header struct {
	vertices, edges int
	// skip counts the numbers before a vertex's neighbours: its size and weights.
	skip int
	// step is 2 if each neighbour is followed by a weight, and else 1.
	step int
}

func parseHeader(words []string) (h header, err error) {
	if len(words) < 2 || len(words) > 4 {
		return h, errors.New("the first line needs the counts of vertices and edges, and at most two more numbers")
	}
	counts := [...]int{0, 0, 0, 1}
	for i, word := range words {
		counts[i], err = numbered.ParseCount(word)
		if err != nil {
			return h, err
		}
	}
	flags := fmt.Sprintf("%03d", counts[2])
	if len(flags) > 3 || strings.Trim(flags, "01") != "" {
		return h, fmt.Errorf("the format %s is not up to three digits of 0 and 1", message.Quote(words[2]))
	}
	hasSizes, hasVertexWeights, hasEdgeWeights := int(flags[0]-'0'), int(flags[1]-'0'), int(flags[2]-'0')
	return header{counts[0], counts[1], hasSizes + hasVertexWeights*max(counts[3], 1), 1 + hasEdgeWeights}, nil
}

// eachNeighbour visits those on a vertex's line, with their weights as written.
func (h header) eachNeighbour(words []string, visit func(v int32, weight []string) error) error {
	if len(words) < h.skip || (len(words)-h.skip)%h.step != 0 {
		return errors.New("the line lacks a weight that the first line promises")
	}
	for entry := range slices.Chunk(words[h.skip:], h.step) {
		v, err := strconv.Atoi(entry[0])
		if err != nil || v < 1 || v > h.vertices {
			return fmt.Errorf("%s is not the number of a vertex, from 1 to %d", message.Quote(entry[0]), h.vertices)
		}
		if err := visit(int32(v), entry[1:]); err != nil {
			return err
		}
	}
	return nil
}

func isComment(words []string) bool {
	return len(words) > 0 && (words[0][0] == '%' || words[0][0] == '#')
}

// entry is an edge, as the line of one of its ends lists it.
type entry struct {
	low, high int32
	weight    float64
}

func compareEntries(a, b entry) int {
	return cmp.Or(cmp.Compare(a.low, b.low), cmp.Compare(a.high, b.high), cmp.Compare(a.weight, b.weight))
}

type reader struct {
	*numbered.Reader
	header
	vertex int32 // that of the latest line
	// Each edge is listed twice: up from its lower end, and down from its higher.
	up, down []entry
}

// Read fills the draft. The weights of vertices are not used.
func Read(_ context.Context, f *source.File, d *draft.Draft) error {
	lines, err := numbered.NewReader(d)
	if err != nil {
		return err
	}
	r := &reader{Reader: lines}
	if err := source.EachLine(f.Text, r.readLine); err != nil {
		return err
	}
	if !r.Started() {
		return errors.New("the file has no line of counts")
	}
	if err := r.checkWhole(); err != nil {
		return err
	}
	return r.Finish()
}

func (r *reader) readLine(line string, _ bool) (err error) {
	words := r.Split(line)
	switch {
	case isComment(words), len(words) == 0 && int(r.vertex) == r.vertices:
		return nil
	case !r.Started():
		r.header, err = parseHeader(words)
		if err != nil {
			return message.NotOfFormat.Err(err, "METIS")
		}
		r.Vertices, r.Edges = r.vertices, r.edges
		return nil
	case int(r.vertex) == r.vertices:
		return fmt.Errorf("the file declares %s, but has more lines", message.Plural(r.vertices, "vertex"))
	}
	r.vertex++
	return r.eachNeighbour(words, r.readNeighbour)
}

func (r *reader) readNeighbour(v int32, weight []string) (err error) {
	e := entry{low: min(r.vertex, v), high: max(r.vertex, v), weight: 1}
	if len(weight) > 0 {
		e.weight, err = weights.Parse(weight[0])
	}
	switch {
	case err != nil:
		return err
	case v == r.vertex:
		return fmt.Errorf("vertex %d lists itself, which METIS does not allow", v)
	case v < r.vertex:
		r.down = append(r.down, e)
		return nil
	}
	r.up = append(r.up, e)
	return r.ReadEdge(append([]string{strconv.Itoa(int(e.low)), strconv.Itoa(int(e.high))}, weight...), false)
}

// checkWhole lets the empty lines of the last vertices go missing, as editors
// drop them: the other checks show that no edge went with them.
func (r *reader) checkWhole() error {
	if int(r.vertex) < r.vertices && (len(r.up) != r.edges || len(r.down) != r.edges) {
		return fmt.Errorf("the file is cut off: it declares %s, but has lines for %d",
			message.Plural(r.vertices, "vertex"), r.vertex)
	}
	slices.SortFunc(r.up, compareEntries)
	slices.SortFunc(r.down, compareEntries)
	same := 0
	for same < min(len(r.up), len(r.down)) && r.up[same] == r.down[same] {
		same++
	}
	rest := slices.Concat(r.up[same:], r.down[same:])
	if len(rest) > 0 {
		e := slices.MinFunc(rest, compareEntries)
		return fmt.Errorf("the lines of the vertices %d and %d disagree on the edge between them", e.low, e.high)
	}
	return r.CheckEdgeCount()
}
