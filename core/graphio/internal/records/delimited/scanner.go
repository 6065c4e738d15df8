// Package delimited splits delimited text into rows, in blocks that can be parsed
// side by side, and writes cells that a spreadsheet will not run.
//
// It reads RFC 4180, and more: any of LF, CRLF and CR ends a row, space round
// a cell is dropped, and a stray quote is text. It replaces encoding/csv,
// which allocates for each row; BenchmarkScan holds it against that, and
// BenchmarkWrite does so for the writer.
package delimited

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/message"
)

// Blanks is the delimiter that stands for any run of spaces and tabs.
const Blanks = ' '

// ErrOpenQuote is the error of a text that ends inside a quoted cell.
var ErrOpenQuote = errors.New("a quote is never closed, or the file is cut off")

var delimiterNames = map[byte]string{',': "comma", ';': "semicolon", '\t': "tab", Blanks: "space"}

// DelimiterName names a delimiter, for people.
func DelimiterName(delimiter byte) string {
	return cmp.Or(delimiterNames[delimiter], message.Quote(string(delimiter)))
}

// ParseDelimiter reads the text of --delimiter. It returns 0 for none.
func ParseDelimiter(text string) (delimiter byte, ok bool) {
	for delimiter, name := range delimiterNames {
		if text == name {
			return delimiter, true
		}
	}
	switch {
	case text == `\t`:
		return '\t', true
	case len(text) == 1 && text[0] < 0x80 && !strings.ContainsAny(text, "\"\r\n.0123456789"):
		return text[0], true
	}
	return 0, text == ""
}

// Scanner yields the rows of a text. Each call of Scan reuses Cells.
type Scanner struct {
	records.Row
	// Offset and Lines count the bytes and the line ends that have been passed.
	Offset, Lines int
	// Err is nil, or ErrOpenQuote in the current row.
	Err error

	text      string
	delimiter byte
	stops     [256]bool // the bytes that end an unquoted cell
}

// NewScanner returns a scanner at the start of text.
func NewScanner(text string, delimiter byte) *Scanner {
	s := &Scanner{text: text, delimiter: delimiter}
	s.stops['\t'] = delimiter == Blanks
	s.stops[delimiter], s.stops['\n'], s.stops['\r'] = true, true, true
	return s
}

// Scan moves to the next row, and reports whether there is one.
func (s *Scanner) Scan() bool {
	text, i := s.text, s.Offset
	if i == len(text) {
		return false
	}
	s.Line = s.Lines
	cells := s.Cells[:0]
	for {
		var cell string
		start := s.skipBlanks(i)
		i = start
		if i < len(text) && text[i] == '"' {
			cell, i = s.quoted(start)
			if s.Err != nil {
				return false
			}
		} else if i < len(text) && (text[i] == '\'' || text[i] == "“"[0]) {
			cell, i = s.otherwiseQuoted(start)
		}
		if i == start {
			for i < len(text) && !s.stops[text[i]] {
				i++
			}
			// Only the bytes from ! to DEL are sure not to be space.
			cell = text[start:i]
			if cell != "" && (cell[0]-'!' > 0x7f-'!' || cell[len(cell)-1]-'!' > 0x7f-'!') {
				cell = strings.TrimSpace(cell)
			}
		}
		cells = append(cells, cell)
		if s.delimiter == Blanks {
			i = s.skipBlanks(i)
		}
		if i == len(text) || text[i] == '\n' || text[i] == '\r' {
			break
		}
		if s.delimiter != Blanks {
			i++
		}
	}
	s.Cells = cells
	s.Text = text[s.Offset:i]
	s.Ended = i < len(text)
	if s.Ended {
		if text[i] == '\r' && i+1 < len(text) && text[i+1] == '\n' {
			i++
		}
		i++
		s.Lines++
	}
	s.Offset = i
	return true
}

func (s *Scanner) skipBlanks(i int) int {
	for i < len(s.text) && (s.text[i] == ' ' || s.text[i] == '\t' && s.delimiter != '\t') {
		i++
	}
	return i
}

// quoted reads the cell whose quote is at start. If text follows the closing
// quote on the same line, the cell is not a quoted one, and end is start.
func (s *Scanner) quoted(start int) (cell string, end int) {
	doubled := false
	for end = start + 1; ; end++ {
		next := strings.IndexByte(s.text[end:], '"')
		if next < 0 {
			s.Err = ErrOpenQuote
			return "", start
		}
		end += next + 1
		if end == len(s.text) || s.text[end] != '"' {
			break
		}
		doubled = true
	}
	cell = s.text[start+1 : end-1]
	if s.delimiter != Blanks {
		end = s.skipBlanks(end)
	}
	if end < len(s.text) && !s.stops[s.text[end]] {
		if strings.ContainsAny(cell, "\r\n") { // that quote belongs to a later row
			s.Err = ErrOpenQuote
		}
		return "", start
	}
	s.Lines += strings.Count(cell, "\n")
	if doubled {
		cell = strings.ReplaceAll(cell, `""`, `"`)
	}
	return cell, end
}

// otherQuotes are those of SQL and PyPSA-Eur, and those that word processors make.
var otherQuotes = [...][2]string{{"'", "'"}, {"“", "”"}, {"‘", "’"}, {"„", "“"}}

// otherwiseQuoted is [Scanner.quoted] for those. They also start names, as in
// 's-Hertogenbosch, so they count only on one line, and round a cell that needs them.
func (s *Scanner) otherwiseQuoted(start int) (cell string, end int) {
	end = start
	for end < len(s.text) && !s.stops[s.text[end]] {
		end++
	}
	if !opensQuote(s.text[start:end]) {
		return "", start
	}
	for _, quotes := range otherQuotes {
		rest, ok := strings.CutPrefix(s.text[start:], quotes[0])
		if !ok {
			continue
		}
		size, needsThem := 0, false
		for size < len(rest) && rest[size] != '\n' && rest[size] != '\r' {
			if strings.HasPrefix(rest[size:], "''") {
				size += 2
				continue
			}
			if strings.HasPrefix(rest[size:], quotes[1]) || strings.HasPrefix(rest[size:], quotes[0]) {
				break
			}
			needsThem = needsThem || s.stops[rest[size]]
			size++
		}
		if !needsThem || !strings.HasPrefix(rest[size:], quotes[1]) {
			break
		}
		end = start + len(quotes[0]) + size + len(quotes[1])
		if s.delimiter != Blanks {
			end = s.skipBlanks(end)
		}
		if end == len(s.text) || s.stops[s.text[end]] {
			return strings.ReplaceAll(rest[:size], "''", "'"), end
		}
	}
	return "", start
}

// opensQuote is true of a cell that starts with one of those, and not to escape a formula.
func opensQuote(cell string) bool {
	return Unescape(cell) == cell &&
		slices.ContainsFunc(otherQuotes[:], func(quotes [2]string) bool { return strings.HasPrefix(cell, quotes[0]) })
}
