package delimited

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/message"
)

// These trade time for a surer guess. Both are round numbers that were not tuned.
const (
	// sampleRows is how many rows, besides comments, a layout is found from.
	sampleRows = 200
	// titleRows is how many rows may stand above a header.
	titleRows = 50
)

// Sample is the start of a table, from which its layout is found.
type Sample struct {
	Delimiter byte
	// Rows leaves out the empty ones, and Excel's "sep=" line.
	Rows []records.Row
	// Header is the index of the row that was known for a header, or -1.
	Header int
	// Width is the commonest number of cells in a row.
	Width int

	regular int // the rows of that width
}

// SniffText is [Sniff] on the start of a file, which it leaves unread.
func SniffText(text *source.Text, delimiter byte, isHeader func(names []string) bool) (*Sample, error) {
	head, err := source.Peek(text.Reader, source.HeadSize)
	if err != nil {
		return nil, err
	}
	whole := len(head) < source.HeadSize
	sample := Sniff(string(head), whole, delimiter, func(names []string) bool {
		return isHeader(names[:min(len(names), records.MaxColumns)])
	})
	if len(sample.Rows) == 0 && !whole {
		return nil, fmt.Errorf("line 1: no row ends within the limit of %d KiB for a table's first line",
			source.HeadSize>>10)
	}
	return sample, nil
}

// Sniff samples the text at the start of a table; whole is true if there is no
// more. If delimiter is 0, it takes the first that yields a row that isHeader
// knows, or else the one that gives the most rows the same width.
func Sniff(text string, whole bool, delimiter byte, isHeader func(names []string) bool) *Sample {
	candidates := []byte{'\t', ';', '|', ',', Blanks}
	if delimiter == 0 {
		delimiter = declaredDelimiter(text)
	}
	if delimiter != 0 {
		candidates = []byte{delimiter}
	}
	var best *Sample
	for _, candidate := range candidates {
		s := take(text, whole, candidate)
		s.findHeader(isHeader)
		if best == nil || s.beats(best) {
			best = s
		}
	}
	return best
}

func declaredDelimiter(text string) byte {
	text = strings.TrimPrefix(text, `"`)
	if len(text) > 5 && strings.EqualFold(text[:4], "sep=") &&
		strings.IndexByte(",;\t| :", text[4]) >= 0 && strings.IndexByte("\"\r\n", text[5]) >= 0 {
		return text[4]
	}
	return 0
}

func take(text string, whole bool, delimiter byte) *Sample {
	s := &Sample{Delimiter: delimiter, Header: -1}
	widths := map[int]int{}
	rows := NewScanner(text, delimiter)
	if declaredDelimiter(text) != 0 {
		rows.Scan()
	}
	for counted := 0; counted < sampleRows && rows.Scan() && (rows.Ended || whole); {
		if rows.Empty() {
			continue
		}
		row := rows.Row
		row.Cells = slices.Clone(row.Cells)
		s.Rows = append(s.Rows, row)
		if row.Comment() {
			continue
		}
		counted++
		width := len(row.Cells)
		if width > 1 {
			widths[width]++
			if widths[width] > s.regular || widths[width] == s.regular && width > s.Width {
				s.Width, s.regular = width, widths[width]
			}
		}
	}
	return s
}

// findHeader passes over a title that merely has the right words in it: the
// rows below a header split at the same delimiter.
func (s *Sample) findHeader(isHeader func([]string) bool) {
	for i := range s.Rows[:min(len(s.Rows), titleRows)] {
		row, last := &s.Rows[i], i == len(s.Rows)-1
		fits := last || s.Width > 1 && len(s.Rows[i+1].Cells) > 1
		names := row.Names()
		if s.Delimiter == Blanks && (strings.ContainsAny(row.Text, ",;|") ||
			slices.ContainsFunc(names, records.IsNumber)) {
			continue // "Bus 1,Node 2" is a row of data
		}
		if isHeader(names) && (last || !isBand(row, &s.Rows[i+1], isHeader)) {
			if s.Delimiter == Blanks || row.Comment() {
				fits = last || len(names) == s.Width || len(names) == len(s.Rows[i+1].Cells) || s.HasRowNames(i)
			}
			if fits || len(names) == 1 && s.Width == 0 {
				s.Header = i
				return
			}
		}
	}
}

// isBand reports whether a row that would do for a header only groups the columns of the
// true one below it, as "From,,To,," does.
func isBand(row, below *records.Row, isHeader func([]string) bool) bool {
	if below.Width() < 3 || below.Comment() || slices.ContainsFunc(below.Cells, records.IsNumber) {
		return false
	}
	covers := row.Width() < below.Width() || slices.Contains(row.Cells[1:max(row.Width(), 1)], "")
	return (covers || len(records.LikelyWeights(below.Cells)) > 0) && isHeader(below.Names())
}

var onlyEndsQuoted = regexp.MustCompile(`^"[^"]*","[^"]*",[^"]*$`)

// HasRowNames reports whether a header is that of R's write.table, which gives its first
// column no name. That holds the rows' numbers, or other names that all differ.
func (s *Sample) HasRowNames(header int) bool {
	names, rows := s.Rows[header].Cells, s.Rows[header+1:]
	if len(rows) == 0 || len(rows[0].Cells) != len(names)+1 {
		return false
	}
	if s.Delimiter != ',' && strings.HasPrefix(rows[0].Text, `"1"`) {
		return true
	}
	seen, counts, hasPoint := map[string]bool{}, true, false
	for i := range rows {
		name := rows[i].Cell(0)
		if rows[i].Width() != len(names)+1 || seen[name] {
			return false
		}
		seen[name] = true
		counts = counts && name == strconv.Itoa(i+1)
		hasPoint = hasPoint || strings.Contains(rows[i].Cell(len(names)), ".")
	}
	// Otherwise the cell too many may be a weight with no heading, or follow a decimal comma.
	quoted := rows[0].Text[0] == '"' && s.Rows[header].Text[0] == '"'
	switch {
	case s.Rows[header].Comment(), len(names) == 2 && len(records.LikelyEnds(names)) > 0:
		return false
	case s.Delimiter == ',':
		return counts && (hasPoint || quoted && !onlyEndsQuoted.MatchString(rows[0].Text))
	}
	return counts || len(names) > 2 && (quoted || isAscending(rows))
}

// isAscending is true of the numbers of the rows that a filter has left.
func isAscending(rows []records.Row) bool {
	last := 0
	for i := range rows {
		number, err := strconv.Atoi(rows[i].Cell(0))
		if err != nil || number <= last {
			return false
		}
		last = number
	}
	return len(rows) > 1
}

// Names returns those of the columns. It needs a header.
func (s *Sample) Names() []string {
	names := s.Rows[s.Header].Names()
	if s.HasRowNames(s.Header) {
		return append([]string{""}, names...)
	}
	return names
}

func (s *Sample) beats(earlier *Sample) bool {
	known := s.Header >= 0
	if known != (earlier.Header >= 0) {
		return known
	}
	if s.Delimiter != Blanks {
		return s.regular > earlier.regular
	}
	// Titles and ids have spaces too, so blanks need a clear lead.
	if s.regular > earlier.regular+max(2, earlier.regular) || earlier.regular == 0 && earlier.Header < 0 {
		return true
	}
	// "1 2 3,5" has a decimal comma, and "a \t b\t3" is aligned by hand.
	return s.Header < 0 && s.regular >= earlier.regular && s.Width == 3 && earlier.Width != 3 &&
		!slices.ContainsFunc(s.Rows, func(r records.Row) bool {
			return !r.Comment() && (!records.IsNumber(r.Cell(2)) ||
				strings.ContainsAny(r.Cell(0)+r.Cell(1), ",;|") ||
				earlier.Delimiter == '\t' && !records.IsNumber(r.Cell(0)))
		})
}

// DoubtfulComments warns of some comments that would pass for rows, from the first one's line.
func DoubtfulComments(count, line int) string {
	return fmt.Sprintf("%s skipped as a comment, though it fits the table, first line %d; "+
		"if it is data, put its first cell in quotes", message.Plural(count, "row"), line)
}
