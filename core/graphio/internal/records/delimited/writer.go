package delimited

import (
	"io"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/number"
)

// Escape puts an apostrophe before text that a spreadsheet would run as a
// formula. Text that already looks escaped gets one too, so that [Unescape]
// undoes it. Negative numbers, and lon,lat pairs, stay as they are.
func Escape(text string) string {
	if isFormula(strings.TrimLeft(text, "'")) {
		return "'" + text
	}
	return text
}

// Unescape undoes [Escape].
func Unescape(cell string) string {
	if strings.HasPrefix(cell, "'") && isFormula(strings.TrimLeft(cell, "'")) {
		return cell[1:]
	}
	return cell
}

func isFormula(text string) bool {
	if strings.HasPrefix(text, "\t") || strings.HasPrefix(text, "\r") {
		return true
	}
	text = strings.TrimSpace(text)
	if text == "" || strings.IndexByte("=+-@", text[0]) < 0 {
		return false
	}
	if text[0] != '-' {
		return true
	}
	for part := range strings.SplitSeq(text, ",") {
		if _, ok := number.Parse(part); !ok || strings.ContainsAny(part, "nN") { // not inf or NaN
			return true
		}
	}
	return false
}

// Writer writes a table, cell by cell. [Writer.Close] reports its first error.
type Writer struct {
	w         io.Writer
	delimiter byte
	buffer    []byte
	err       error
}

// NewWriter starts a table with a header, unless that is empty.
func NewWriter(w io.Writer, delimiter byte, header ...string) *Writer {
	t := &Writer{w: w, delimiter: delimiter}
	for _, name := range header {
		t.Text(name)
	}
	if len(header) > 0 {
		t.EndRow()
	}
	return t
}

// Text adds a cell that reads back as text, once it is unescaped.
func (t *Writer) Text(text string) {
	if !isPlain(text) {
		// Any delimiter is quoted, as a spreadsheet splits at that of its country.
		text = Escape(text)
		if strings.ContainsAny(text, "\",;|\t\r\n") || strings.IndexAny(text, "#%") == 0 ||
			strings.TrimSpace(text) != text || opensQuote(text) {
			text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
		}
	}
	t.buffer = append(append(t.buffer, text...), t.delimiter)
}

// isPlain is a quick test that most ids need neither an escape nor quotes.
func isPlain(text string) bool {
	for i := range len(text) {
		c := text[i]
		if c-'0' > 9 && (c|0x20)-'a' >= 26 && c != '_' && c != '.' {
			return false
		}
	}
	return true
}

// Float adds a number that reads back exactly.
func (t *Writer) Float(x float64) { t.buffer = append(number.Append(t.buffer, x), t.delimiter) }

// Int adds a whole number.
func (t *Writer) Int(n int64) { t.buffer = append(strconv.AppendInt(t.buffer, n, 10), t.delimiter) }

// EndRow ends a row of one or more cells.
func (t *Writer) EndRow() {
	t.buffer[len(t.buffer)-1] = '\n'
	if len(t.buffer) >= source.BufferSize {
		t.flush()
	}
}

// Err returns the first error so far.
func (t *Writer) Err() error { return t.err }

// Close writes what is left. It does not close the underlying writer.
func (t *Writer) Close() error {
	t.flush()
	return t.err
}

func (t *Writer) flush() {
	if t.err == nil {
		_, t.err = t.w.Write(t.buffer)
	}
	t.buffer = t.buffer[:0]
}
