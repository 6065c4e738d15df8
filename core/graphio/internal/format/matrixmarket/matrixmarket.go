// Package matrixmarket reads a square matrix in NIST's Matrix Market format as a
// graph: the entry in row i and column j is an edge from i to j.
package matrixmarket

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/numbered"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// Some collections write the banner with one percent sign.
var banner = regexp.MustCompile(`(?i)^\s*%%?\s*MatrixMarket\s`)

// Recognize reports whether a text starts as Matrix Market does.
func Recognize(head []byte) bool { return banner.Match(head) }

type reader struct {
	*numbered.Reader
	rules *weights.Rules
	// These are from the banner. A dense matrix lists every entry, by columns.
	hasBanner, dense, pattern, symmetric bool
	// The entries that are declared, and that have been found.
	declared, found int
	// row and column are those of a dense matrix's next entry, from 1.
	row, column     int
	diagonal, zeros int
}

// Read fills the draft. It leaves out the diagonal.
func Read(_ context.Context, f *source.File, d *draft.Draft) error {
	lines, err := numbered.NewReader(d)
	if err != nil {
		return err
	}
	lines.ErrZero = errors.New("there is no row or column 0, as Matrix Market counts from 1")
	r := &reader{Reader: lines, rules: &d.Options.Weight, row: 1, column: 1}
	if err := source.EachLine(f.Text, r.readLine); err != nil {
		return err
	}
	switch {
	case !r.Started():
		return errors.New("the file is cut off: it has no line of sizes")
	case r.found < r.declared:
		return fmt.Errorf("the file is cut off: it declares %d entries, but has %d", r.declared, r.found)
	}
	d.Log.Skipped(r.diagonal, "value", "on the diagonal")
	if r.zeros > 0 {
		d.Log.Warnf("%s of weight 0, as the matrix stores zeros; if those mean no edge, remove them",
			message.Plural(r.zeros, "edge"))
	}
	return r.Finish()
}

func (r *reader) readLine(line string, _ bool) error {
	words := r.Split(line)
	switch {
	case len(words) == 0:
		return nil
	case !r.hasBanner:
		return r.readBanner(line)
	case words[0][0] == '%':
		return nil
	case !r.Started():
		return r.readSizes(words)
	case r.found == r.declared:
		return fmt.Errorf("the file declares %d entries, but has more", r.declared)
	}
	r.found++
	if r.dense {
		return r.readDense(words)
	}
	return r.readSparse(words)
}

func (r *reader) readBanner(line string) error {
	words := strings.Fields(strings.ToLower(banner.ReplaceAllString(line, "")))
	if !banner.MatchString(line) || len(words) < 4 {
		return message.NoBanner.Err()
	}
	choices := [...]string{"matrix", "coordinate array", "real double integer pattern", "general symmetric"}
	for i, known := range choices {
		if !records.Among(known, words[i]) {
			return fmt.Errorf("the matrix holds no lengths: it is %s, not %s",
				message.Quote(words[i]), strings.ReplaceAll(known, " ", " or "))
		}
	}
	r.hasBanner = true
	r.dense, r.pattern, r.symmetric = words[1] == "array", words[2] == "pattern", words[3] == "symmetric"
	return nil
}

func (r *reader) readSizes(words []string) (err error) {
	var sizes [3]int
	if r.dense && len(words) != 2 || !r.dense && len(words) != 3 {
		return errors.New("the line of sizes needs the rows, the columns and, but in an array, the entries")
	}
	for i, word := range words {
		sizes[i], err = numbered.ParseCount(word)
		if err != nil {
			return err
		}
	}
	n := sizes[0]
	switch {
	case sizes[1] != n:
		return fmt.Errorf("the matrix is %d by %d, but that of a graph is square", n, sizes[1])
	case !r.dense:
		r.declared = sizes[2]
	case r.symmetric:
		r.declared = n * (n + 1) / 2
	default:
		r.declared = n * n
	}
	r.Vertices = n
	return nil
}

func (r *reader) readSparse(words []string) error {
	switch {
	case r.pattern && len(words) != 2:
		return errors.New("an entry of a pattern is a row and a column, and no more")
	case !r.pattern && len(words) != 3:
		return errors.New("the entry needs a row, a column and a value; the file may be cut off")
	case words[0] == words[1]:
		r.diagonal++
		return nil
	case r.pattern || r.rules.Overrides(): // then a value may be negative
		return r.ReadEdge(words[:2], !r.symmetric)
	case isZero(words[2]):
		r.zeros++
	}
	err := r.ReadEdge(words, !r.symmetric)
	if err != nil && strings.HasPrefix(words[2], "-") {
		return message.NegativeEntry.Err(err)
	}
	return err
}

// readDense takes 0 for no edge, since a dense matrix can leave nothing out.
func (r *reader) readDense(words []string) error {
	if len(words) != 1 || r.pattern {
		return errors.New("an array has one value on each line")
	}
	entry := []string{strconv.Itoa(r.row), strconv.Itoa(r.column), words[0]}
	r.row++
	if r.row > r.Vertices {
		r.column++
		r.row = 1
		if r.symmetric {
			r.row = r.column
		}
	}
	if isZero(words[0]) {
		return nil
	}
	return r.readSparse(entry)
}

func isZero(word string) bool {
	x, ok := number.Parse(word)
	return ok && x == 0
}
