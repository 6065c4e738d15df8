package table

import (
	"fmt"
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/draft/role"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/edgetable"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/records/delimited"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// block is a run of rows, and the edges that were parsed from it. Its lines
// count from its own start.
type block struct {
	buffer []byte
	text   string // lives in buffer, as do the ends

	ends     []string // two for each edge
	weight   []float64
	line     []int32
	shapes   []geo.Shape // one for each edge, or none
	batch    role.Batch
	lines    int
	comments int
	doubtful []int // the lines of the comments that would pass for edges
	// err is the fault at which reading or parsing stopped, if any, and lastRow
	// is the line of the last row that was scanned.
	err     error
	lastRow int
}

func (b *block) parse(t *layout) {
	if b.text == "" {
		return
	}
	b.batch = t.Roles.NewBatch()
	b.weight = make([]float64, 0, cap(b.line))
	rows := delimited.NewScanner(b.text, t.delimiter)
	for b.err == nil {
		if t.plain {
			b.parsePlainRows(rows, t.delimiter)
		}
		if !rows.Scan() {
			b.err = rows.Err
			break
		}
		b.err = b.parseRow(t, &rows.Row)
	}
	b.lines = rows.Lines
	b.lastRow = rows.Line
}

func (b *block) parseRow(t *layout, row *records.Row) error {
	if row.Comment() {
		b.comments++
		if t.isFullRow(row) {
			b.doubtful = append(b.doubtful, row.Line)
		}
		return nil
	}
	from, to := row.Cell(t.Source), row.Cell(t.Target)
	if from == "" || to == "" || len(row.Cells) != t.Width {
		if row.Empty() || t.isNote(row) {
			return nil
		}
		if err := t.checkCells(row); err != nil {
			return err
		}
	}
	weight, err := b.weightOf(t, row)
	if err != nil {
		return err
	}
	if t.HasShapes() {
		shape, err := t.ShapeOf(row)
		if err != nil {
			return err
		}
		b.shapes = append(b.shapes, shape)
	}
	b.add(from, to, weight, row.Line)
	return nil
}

func (b *block) add(from, to string, weight float64, line int) {
	b.ends = append(b.ends, from, to)
	b.weight = append(b.weight, weight)
	b.line = append(b.line, int32(line))
}

func (b *block) weightOf(t *layout, row *records.Row) (float64, error) {
	if t.dictionary {
		row = dictionaryCells(row, t.keys)
	}
	return t.Roles.Read(row, &b.batch)
}

// isNote reports whether all that a row holds is beside the table.
func (t *layout) isNote(row *records.Row) bool {
	proper := records.Row{Cells: row.Cells[:min(t.margin, len(row.Cells))]}
	return t.margin > 0 && len(row.Cells) <= t.Width && proper.Empty()
}

// isFullRow reports whether a comment has all the cells of a row of data, such as
// "# 1 Main St,a,b,2". It may as well be a row that was struck out.
func (t *layout) isFullRow(row *records.Row) bool {
	switch {
	case len(row.Cells) != t.Width || t.dictionary:
		return false
	case t.OnlyShapes():
		return slices.ContainsFunc(row.Cells, edgetable.IsLine)
	case t.Weight >= 0:
		return records.IsNumber(row.Cell(t.Weight))
	}
	return t.delimiter != delimited.Blanks
}

// checkCells refuses a row whose cells may have slipped, or that is no edge.
func (t *layout) checkCells(row *records.Row) error {
	cells := len(row.Cells)
	// Between blanks an empty cell leaves no trace, so only a last weight may be absent.
	mayHaveSlipped := cells < t.Width && t.delimiter == delimited.Blanks && t.Weight != cells
	var fault string
	switch {
	case t.dictionary && !isDictionaryRow(row):
		return fmt.Errorf("%s is not two ids and a dictionary, as the first row is", message.Quote(row.Text))
	case t.dictionary:
		return nil
	case row.Width() > t.Width:
		fault = fmt.Sprintf("the row has %d columns, but the table has %d; "+
			"a cell that holds the delimiter needs quotes", row.Width(), t.Width)
		if row.Width() == t.Width+1 && row.Cell(0) == "1" && t.names != nil {
			fault += ", and R's row names need a heading"
		}
	case cells < t.Width && !row.Ended:
		fault = fmt.Sprintf("the last row has %d of %d columns, so the file may be cut off", cells, t.Width)
	case cells <= max(t.Source, t.Target) || mayHaveSlipped:
		fault = fmt.Sprintf("the row has %d of %d columns", cells, t.Width)
	case row.Cell(t.Source) == "":
		fault = "the row is no edge, as its source is empty"
	case row.Cell(t.Target) == "":
		fault = "the row is no edge, as its target is empty"
	default:
		return nil
	}
	return fmt.Errorf("%s: %s", fault, message.Quote(row.Text))
}

// parsePlainRows takes rows such as "12,7,3.5", in one pass over their bytes,
// and leaves the scanner before the first row that is anything else.
func (b *block) parsePlainRows(rows *delimited.Scanner, delimiter byte) {
	for {
		text := b.text[rows.Offset:]
		i := countDigits(text)
		if i == 0 || i == len(text) || text[i] != delimiter {
			return
		}
		j := i + 1 + countDigits(text[i+1:])
		if j == i+1 || j == len(text) || text[j] != delimiter {
			return
		}
		weight, point, size := number.ParsePrefix(text[j+1:])
		end := j + 1 + size
		if end < len(text) && text[end] == '\r' {
			end++
		}
		if size == 0 || end == len(text) || text[end] != '\n' {
			return
		}
		mark := number.Unmarked
		if point {
			mark = number.Point
		}
		b.batch.Parser.Saw(mark, text[j+1:][:size], rows.Lines)
		b.add(text[:i], text[i+1:j], weight, rows.Lines)
		rows.Offset += end + 1
		rows.Lines++
	}
}

func countDigits(text string) (count int) {
	for count < len(text) && text[count]-'0' <= 9 {
		count++
	}
	return count
}
