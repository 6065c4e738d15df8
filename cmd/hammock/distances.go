package main

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/spf13/cobra"

	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/matrix"
	"github.com/hammock/hammock/cmd/hammock/internal/pipeline"
	"github.com/hammock/hammock/cmd/hammock/internal/report"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// The values of --labels.
const (
	byID   = "id"
	byName = "name"
)

type distancesTask struct {
	terminals terminalsFile
	labels    string
	out       pipeline.TableFile
}

func newDistancesCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "distances GRAPH --terminals FILE",
		Short: "Write the exact distances between terminals",
		Long: `Write the exact distance from each terminal to each, as CSV. The header is
"source" and the terminals' ids. A row for each follows, in the order given. A
cell is empty if there is no path.

Rows are written as they are computed, so the table need not fit in memory.`,
		Example: `  hammock distances graph.csv --terminals depots.txt --out table.csv
  hammock distances city.osm.pbf --ways car --weight time --terminals stops.csv \
    --directed --largest-component --labels name`,
	}
	t := &distancesTask{labels: byID}
	cli.AddFlags(command, cli.MainGroup, t.terminals.addFlags)
	cli.AddFlags(command, cli.OutputGroup, func(flags cli.Group) {
		t.out.AddFlag(flags, "write the table here: as CSV, or as .tsv, .parquet or .xlsx if the name says so")
		flags.Choice(&t.labels, "labels", "the `KIND` of label on rows and columns", byID, byName)
	})
	cli.AddFlags(command, cli.TerminalsGroup, t.terminals.addReadingFlags)
	pipeline.ObeyDirections(command, true)
	return pipeline.Command(command, t)
}

func (t *distancesTask) Plan(run *pipeline.Run) error {
	if err := t.terminals.plan(run); err != nil {
		return err
	}
	return t.out.Plan(&run.Shell, graphio.TSV, graphio.Parquet, graphio.Excel)
}

func (t *distancesTask) Call(ctx context.Context, run *pipeline.Run) (*pipeline.Answer, error) {
	t.terminals.options.KeepRepeats = true
	if _, err := t.terminals.read(ctx, run); err != nil {
		return nil, err
	}
	rows := rowsOf(run)
	named := slices.ContainsFunc(rows, func(row report.Row) bool { return row.Name != "" })
	if t.labels == byName && !named {
		return nil, exit.Usagef("--labels name needs terminals with names: see --name-column")
	}
	summary, err := t.write(ctx, run, rows)
	if errors.Is(err, matrix.ErrMisshapen) {
		return nil, exit.BadAnswer(err.Error())
	}
	if err != nil {
		return nil, err
	}
	var warnings []string
	empty := summary.GetUnreachableCells()
	if empty > 0 {
		warnings = append(warnings, words.Counted(empty, "cell is", "cells are")+" empty, since there is no path")
	}
	warnings = append(warnings, t.terminals.advice(run, empty, true)...)
	answer := &pipeline.Answer{Report: report.NewDistances(run.Source(), summary, rows, warnings), Warnings: warnings}
	if named && t.labels == byID {
		answer.Notes = []string{"Labels: the vertices' ids; --labels name would give the terminals' names"}
	}
	return answer, nil
}

// rowsOf lists the terminals as they were given. Each point has its row and its own
// name, even if it shares its vertex.
func rowsOf(run *pipeline.Run) (rows []report.Row) {
	g, terminals := run.Input.Graph, run.Terminals
	for _, snap := range terminals.Snaps {
		rows = append(rows, report.Row{Vertex: g.ID(snap.Vertex), Name: snap.Name})
	}
	if len(rows) > 0 {
		return rows
	}
	for _, v := range terminals.Listed {
		rows = append(rows, report.Row{Vertex: g.ID(v), Name: terminals.Names[v]})
	}
	return rows
}

// write makes the call, and fills the file as the rows come.
func (t *distancesTask) write(
	ctx context.Context, run *pipeline.Run, rows []report.Row,
) (summary *hammockv1.DistancesSummary, err error) {
	ids, labels := make([]string, len(rows)), make([]string, len(rows))
	for i, row := range rows {
		ids[i], labels[i] = row.Vertex, row.Vertex
		if t.labels == byName {
			labels[i] = cmp.Or(row.Name, row.Vertex)
		}
	}
	stream := func(
		ctx context.Context, g *graph.Graph, options *hammockv1.DistancesOptions,
	) iter.Seq2[*hammockv1.DistancesResponse, error] {
		return run.Client.StreamDistances(ctx, g, ids, options)
	}
	run.Console.Progress("sending the graph")
	table := &matrix.Matrix{Rows: labels, Columns: labels}
	table.Pieces = func(yield func(*hammockv1.DistanceRow, error) bool) {
		for event, err := range pipeline.Events(ctx, run, stream, nil) {
			summary = cmp.Or(event.GetSummary(), summary)
			if event.GetRows() != nil {
				run.MakeWayFor(t.out.File)
			}
			for _, piece := range event.GetRows().GetRows() {
				if !yield(piece, nil) {
					return
				}
			}
			if err := cmp.Or(err, t.out.File.Flush()); err != nil {
				yield(nil, err)
				return
			}
		}
	}
	if t.out.Format == graphio.CSV {
		err = t.out.File.Fill(table.WriteCSV)
		return summary, err
	}
	columns := []graphio.Column{{Name: "source"}}
	for _, label := range labels {
		columns = append(columns, graphio.Column{Name: label, Kind: graphio.NumberColumn})
	}
	err = t.out.Write(&run.Shell, graphio.Table{Name: "distances", Columns: columns, Rows: table.Wide()})
	return summary, err
}
