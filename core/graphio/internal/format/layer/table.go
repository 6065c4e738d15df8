package layer

import (
	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/jsonwrite"
)

// TableColumns returns those of a table, with distinct names and no Of.
func TableColumns(t *export.Table, taken ...string) []Column {
	columns := make([]Column, len(t.Columns))
	for i, name := range t.DistinctNames(taken...) {
		columns[i] = Column{Name: name, Type: Text}
		if t.Columns[i].Kind == export.NumberCells {
			columns[i].Type = Real
		}
	}
	return columns
}

// Flat turns a cell with a list into JSON, and leaves any other.
func Flat(cell any) any {
	if list, isList := cell.([]string); isList {
		return string(jsonwrite.AppendStrings(nil, list))
	}
	return cell
}
