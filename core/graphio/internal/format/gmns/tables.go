package gmns

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/records/delimited"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
)

// linkWord finds the name of the table in that of a file, such as "lima_links.csv.gz".
var linkWord = regexp.MustCompile(`(?i)^(.*)link(s?)([^.]*)`)

// beside reads another table, from a file that is named as that of the links is. Its header has
// one of some folded names. It is nil if there is no such file.
func (r *Reader) beside(table, columns string) (*records.Table, error) {
	parts := linkWord.FindStringSubmatch(filepath.Base(r.file.Name))
	if parts == nil {
		return nil, nil
	}
	prefix, plural, suffix := parts[1], parts[2], parts[3]
	for _, file := range slices.Compact([]string{prefix + table + plural + suffix, prefix + table + suffix}) {
		file += ".csv"
		t, err := r.open(file, columns)
		if err != nil {
			return nil, fmt.Errorf("in %s: %w", message.Quote(file), err)
		}
		if t != nil {
			return t, nil
		}
	}
	return nil, nil
}

func (r *Reader) open(name, columns string) (*records.Table, error) {
	f, err := r.file.Sibling(name)
	if f == nil || err != nil {
		return nil, err
	}
	if err := f.Decode(r.file.Choice.Encoding); err != nil {
		return nil, err
	}
	text, err := source.ReadAll(f.Text)
	if err != nil {
		return nil, err
	}
	head := text[:min(len(text), source.HeadSize)]
	sample := delimited.Sniff(head, len(head) == len(text), 0, func(names []string) bool {
		return len(names) <= records.MaxColumns && records.FindAny(records.FoldAll(names), columns) >= 0
	})
	if sample.Header < 0 {
		return nil, errors.New("it has no header of GMNS")
	}
	header := &sample.Rows[sample.Header]
	t := &records.Table{Names: header.Names()}
	err = delimited.EachRow(strings.NewReader(text), sample.Delimiter, func(row *records.Row) error {
		if row.Line > header.Line && !row.Empty() && !row.Comment() {
			t.Rows = append(t.Rows, records.Row{Cells: slices.Clone(row.Cells), Line: row.Line})
		}
		return nil
	})
	return t, err
}

// optional is for a table that the user has not asked for, so that a fault in it is only a warning.
func (r *Reader) optional(table, columns string) *records.Table {
	t, err := r.beside(table, columns)
	if err != nil {
		r.draft.Log.Warnf("a file beside the links was not used: %s", message.Printable(err.Error()))
	}
	return t
}

// table finds cells by the folded names of their columns.
type table struct {
	*records.Table
	folded []string
}

func newTable(t *records.Table) table { return table{t, records.FoldAll(t.Names)} }

// cell returns nothing for a missing value.
func (t table) cell(row int, name string) string {
	cell := t.Rows[row].Cell(slices.Index(t.folded, name))
	if weights.IsNull(cell) {
		return ""
	}
	return cell
}
