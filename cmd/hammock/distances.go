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
	"github.com/hammock/hammock/cmd/hammock/internal/terminals"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/graphio"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

type distancesTask struct {
	terminals terminals.Flags
	labels    terminals.Labels
	out       pipeline.TableFile
	// sums and summary are those of the call.
	sums    []string
	summary *hammockv1.DistancesSummary
}

type distanceEvents = iter.Seq2[*hammockv1.DistancesResponse, error]

func newDistancesCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "distances GRAPH --terminals FILE",
		Short: "Write the exact distances between terminals",
		Long: `Write the exact distance from each terminal to each, as CSV. The header is
"source" and the terminals' ids. A row for each follows, in the order given. A
cell is empty if there is no path.

With --pairs or --sum the table is long: a row for each pair, with the columns
source, target and weight, and then the sums along that shortest path.

Rows are written as they are computed, so the table need not fit in memory.`,
		Example: `  hammock distances graph.csv --terminals depots.txt --out table.csv
  hammock distances city.osm.pbf --ways car --weight time --terminals stops.csv \
    --directed --largest-component --labels name`,
	}
	t := &distancesTask{}
	cli.AddFlags(command, cli.MainGroup, func(flags cli.Group) {
		t.terminals.Add(flags)
		t.terminals.AddTargets(flags)
		t.terminals.AddPairs(flags, "write only these pairs")
	})
	cli.AddFlags(command, cli.OutputGroup, func(flags cli.Group) {
		t.out.AddFlag(flags, "write the table here: as CSV, or as .tsv, .parquet or .xlsx if the name says so")
		t.labels.AddFlag(flags)
	})
	cli.AddFlags(command, cli.TerminalsGroup, t.terminals.AddReading)
	pipeline.Give(command, pipeline.Directions, pipeline.Trips, pipeline.Sums, pipeline.Networks)
	return pipeline.Command(command, t)
}

func (t *distancesTask) Plan(run *pipeline.Run) error {
	if err := t.terminals.Plan(run); err != nil {
		return err
	}
	return t.out.Plan(&run.Shell, graphio.TSV, graphio.Parquet, graphio.Excel)
}

func (t *distancesTask) Call(ctx context.Context, run *pipeline.Run) (*pipeline.Answer, error) {
	list, err := t.terminals.Read(ctx, run, terminals.ForTable)
	if err != nil {
		return nil, err
	}
	if err := t.labels.Check(list); err != nil {
		return nil, err
	}
	events, err := t.start(ctx, run, list)
	if err != nil {
		return nil, err
	}
	if len(list.Pairs) > 0 {
		err = t.writeLong(run, t.pairRows(list, events))
	} else {
		err = t.writeMatrix(run, list, events)
	}
	if errors.Is(err, matrix.ErrMisshapen) {
		return nil, exit.BadAnswer(err.Error())
	}
	if err != nil {
		return nil, err
	}
	warnings := slices.Concat(list.Warnings(t.summary), t.labels.Warnings(list))
	empty := t.summary.GetUnreachableCells()
	if empty > 0 {
		warnings = append(warnings, words.Counted(empty, "cell is", "cells are")+" empty, since there is no path")
	}
	warnings = append(warnings, list.Advice(empty, true)...)
	found := report.NewDistances(list.Report(), t.summary, warnings)
	return &pipeline.Answer{Report: found, Notes: t.labels.Notes(list), Warnings: warnings}, nil
}

// start makes the call.
func (t *distancesTask) start(ctx context.Context, run *pipeline.Run, list *terminals.List) (distanceEvents, error) {
	if len(run.ReadOptions.Sums.Items()) > 0 { // those of a prepared network alone leave the table square
		t.sums = run.Sums()
	}
	job, err := list.Job(pipeline.Needs{Sums: len(t.sums) > 0})
	if err != nil {
		return nil, err
	}
	options := &hammockv1.DistancesOptions{Sums: t.sums, Snap: list.Snap()}
	if len(list.Targets) > 0 && len(list.Pairs) == 0 {
		options.Sources, options.Targets = terminals.Numbers(list.Sources), terminals.Numbers(list.Targets)
	}
	return terminals.Placed(list, pipeline.Events(ctx, run, pipeline.Of(job, run.Client.StreamDistancesJob), options))
}

func (t *distancesTask) writeMatrix(run *pipeline.Run, list *terminals.List, events distanceEvents) error {
	table := &matrix.Matrix{Rows: t.labels.Of(list.Sources), Sums: len(t.sums), Listed: len(list.Targets) > 0}
	table.Columns = table.Rows
	if table.Listed {
		table.Columns = t.labels.Of(list.Targets)
	}
	table.Pieces = t.pieces(run, events)
	switch {
	case len(t.sums) > 0:
		return t.writeLong(run, table.Long())
	case t.out.Format == graphio.CSV:
		return t.out.File.Fill(table.WriteCSV)
	}
	columns := []graphio.Column{{Name: "source"}}
	for _, label := range table.Columns {
		columns = append(columns, graphio.Column{Name: label, Kind: graphio.NumberColumn})
	}
	return t.out.Write(&run.Shell, graphio.Table{Name: "distances", Columns: columns, Rows: table.Wide()})
}

// pieces yields those of the rows, and lets the file's reader have each event's at once.
func (t *distancesTask) pieces(run *pipeline.Run, events distanceEvents) matrix.Pieces {
	return func(yield func(*hammockv1.DistanceRow, error) bool) {
		for event, err := range events {
			t.summary = cmp.Or(event.GetSummary(), t.summary)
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
}

func (t *distancesTask) writeLong(run *pipeline.Run, rows iter.Seq2[graphio.Row, error]) error {
	columns := matrix.TripColumns(false, t.sums)
	return t.out.Write(&run.Shell, graphio.Table{Name: "distances", Columns: columns, Unit: run.Input.Unit, Rows: rows})
}

func (t *distancesTask) pairRows(list *terminals.List, events distanceEvents) iter.Seq2[graphio.Row, error] {
	pairs := &matrix.Pairs{
		Count: len(list.Pairs), Sums: len(t.sums),
		Labels: func(pair int) (source, target string) { return t.labels.OfPair(list.Pairs[pair]) },
	}
	return pairs.Distances(func(yield func(*hammockv1.PairDistances, error) bool) {
		for event, err := range events {
			t.summary = cmp.Or(event.GetSummary(), t.summary)
			if (err != nil || event.GetPairs() != nil) && !yield(event.GetPairs(), err) {
				return
			}
		}
	})
}
