package pipeline

import (
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/output"
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio"
)

// plainExtensions promise no format other than text.
var plainExtensions = []string{"", ".csv", ".txt", ".text", ".dat", ".out", ".tmp"}

// AddTable is AddOutput for what is always CSV.
func (s *Shell) AddTable(flag, name string) (*output.File, error) {
	if !slices.Contains(plainExtensions, strings.ToLower(filepath.Ext(output.Uncompressed(name)))) {
		s.Console.Warnf("%s is CSV, whatever the name %s suggests", flag, name)
	}
	return s.AddOutput(flag, name)
}

// TableFile is the --out of a command whose result is rows, which are written as they come.
type TableFile struct {
	name string
	// Format and File are set by [TableFile.Plan].
	Format graphio.Format
	File   *output.File
}

// AddFlag adds --out, whose default is standard output.
func (t *TableFile) AddFlag(flags cli.Group, usage string) {
	t.name = output.Standard
	flags.File(&t.name, "out", usage)
}

// Plan takes the format that the name calls for, if it is one of these, and else CSV.
func (t *TableFile) Plan(s *Shell, formats ...graphio.Format) (err error) {
	t.Format, _ = graphio.TableFormat(output.Uncompressed(t.name))
	if slices.Contains(formats, t.Format) {
		t.File, err = s.AddOutput("--out", t.name)
		return err
	}
	t.Format = graphio.CSV
	t.File, err = s.AddTable("--out", t.name)
	return err
}

// Write fills the file. An error is one that the rows have yielded, or else blames the output.
func (t *TableFile) Write(s *Shell, table graphio.Table) error {
	var failure error
	rows := table.Rows
	table.Rows = func(yield func(graphio.Row, error) bool) {
		first := true
		for row, err := range rows {
			if first {
				s.MakeWayFor(t.File)
			}
			first, failure = false, err
			if !yield(row, err) {
				return
			}
		}
	}
	err := t.File.Fill(func(w io.Writer) error { return graphio.WriteTable(w, t.Format, &table) })
	_, isOutput := errors.AsType[*output.Error](err)
	_, isUnfit := errors.AsType[*graph.InputError](err)
	switch {
	case failure != nil:
		return failure
	case err == nil || isOutput || errors.Is(err, output.ErrClosedPipe):
		return err
	case isUnfit:
		return exit.With(exit.Usage, err)
	}
	return &output.Error{Name: t.name, Err: err}
}
