package catalog

import (
	"bufio"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/message"
)

// ListForPeople joins the distinct words of the rows that have one. The formats
// that keep the vertices' ids come first.
func ListForPeople(word func(*Row) string) string {
	var words []string
	for _, numbered := range []bool{false, true} {
		for i := range formats {
			next := word(&formats[i])
			if formats[i].Numbered == numbered && next != "" && !slices.Contains(words, next) {
				words = append(words, next)
			}
		}
	}
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

// List returns the names of the rows that are wanted, but for the unlisted.
func List[Name ~string](wanted func(*Row) bool) (names []Name) {
	for i := range formats {
		if !formats[i].unlisted && wanted(&formats[i]) {
			names = append(names, Name(formats[i].Name))
		}
	}
	return names
}

// findRow returns the first row that is wanted, or nil.
func findRow(wanted func(*Row) bool) *Row {
	for i := range formats {
		if wanted(&formats[i]) {
			return &formats[i]
		}
	}
	return nil
}

// RowOf returns the row of a name, or nil.
func RowOf(name string) *Row {
	return findRow(func(row *Row) bool { return row.Name == name })
}

// RowOfExtension returns the row of an extension with its dot, or nil.
func RowOfExtension(extension string) *Row {
	return findRow(func(row *Row) bool { return slices.Contains(row.Extensions, extension) })
}

// Resolve returns the row of one of the known formats, by any of the
// names that people know it by. The field is that of the flag which gave it.
func Resolve[Name ~string](field string, given Name, known []Name) (*Row, error) {
	name := strings.ToLower(string(given))
	names := make([]string, len(known))
	for i, format := range known {
		row := RowOf(string(format))
		if string(format) == name || slices.Contains(row.aliases, name) || slices.Contains(row.Extensions, "."+name) {
			return row, nil
		}
		names[i] = string(format)
	}
	return nil, message.Refuse(field,
		message.UnknownFormat.Err(message.Option(field), given, strings.Join(names, ", ")))
}

// CheckOptions refuses an option that would otherwise do nothing, unseen.
func (row *Row) CheckOptions(o *draft.Options) error {
	switch {
	case o.Ways != "" && row.takes&ways == 0:
		return message.MisplacedOption.Err(message.Option("ways"), "OpenStreetMap", row.Name)
	case o.NamesEnds() && row.takes&endColumns == 0:
		return message.MisplacedEnds.Err(row.Name)
	}
	return nil
}

// FlushTable writes a table through a buffer.
func (row *Row) FlushTable(w io.Writer, table *export.Table) error {
	buffered := bufio.NewWriterSize(w, source.BufferSize)
	if err := row.WriteTable(buffered, table); err != nil {
		return err
	}
	return buffered.Flush()
}

// refusePrepared is for where a draft is needed, as for a minor that is read back.
func refusePrepared(context.Context, *source.File, *draft.Draft) error {
	return errors.New("the file is a prepared network, which can only be the graph")
}
