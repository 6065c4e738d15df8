package main

import (
	"cmp"
	"context"
	"errors"
	"iter"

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

type routesTask struct {
	terminals terminals.Flags
	labels    terminals.Labels
	out       pipeline.TableFile
	summary   *hammockv1.RoutesSummary
}

func newRoutesCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "routes GRAPH --terminals FILE --pairs FILE",
		Short: "Write a shortest path for each pair of terminals",
		Long: `Write a shortest path for each pair, in order. The columns are source, target and
weight, then edge_ids if the edges have ids, and then the sums. GeoJSON,
GeoPackage and Parquet also have its line. A pair with no path has an empty row.

Rows are written as they are computed, so the routes need not fit in memory.`,
		Example: `  hammock routes city.osm.pbf --ways car --directed --turns --weight time --sum length \
    --terminals stops.csv --snap edge --pairs trips.csv --out routes.geojson`,
	}
	t := &routesTask{}
	cli.AddFlags(command, cli.MainGroup, func(flags cli.Group) {
		t.terminals.Add(flags)
		t.terminals.AddTargets(flags)
		t.terminals.AddPairs(flags, "the pairs (required)")
		_ = command.MarkFlagRequired("pairs") // the flag exists
	})
	cli.AddFlags(command, cli.OutputGroup, func(flags cli.Group) {
		t.out.AddFlag(flags, "write the routes here: as CSV, or as .geojson, .gpkg, .parquet, .tsv or .xlsx "+
			"if the name says so")
		t.labels.AddFlag(flags)
	})
	cli.AddFlags(command, cli.TerminalsGroup, t.terminals.AddReading)
	pipeline.Give(command, pipeline.Directions, pipeline.Trips, pipeline.Sums, pipeline.Networks)
	return pipeline.Command(command, t)
}

func (t *routesTask) Plan(run *pipeline.Run) error {
	if err := t.terminals.Plan(run); err != nil {
		return err
	}
	return t.out.Plan(&run.Shell, graphio.TableFormats()...)
}

func (t *routesTask) Call(ctx context.Context, run *pipeline.Run) (*pipeline.Answer, error) {
	if t.out.Format == graphio.GeoJSON && run.Input.Geometry == nil {
		return nil, exit.Usagef("GeoJSON needs coordinates, and the graph has none; write CSV instead")
	}
	list, err := t.terminals.Read(ctx, run, terminals.ForTable)
	if err != nil {
		return nil, err
	}
	if err := t.labels.Check(list); err != nil {
		return nil, err
	}
	err = t.write(ctx, run, list)
	if errors.Is(err, matrix.ErrMisshapen) {
		return nil, exit.BadAnswer("the routes are not those of the pairs")
	}
	if err != nil {
		return nil, err
	}
	warnings := list.Warnings(t.summary)
	empty := t.summary.GetUnreachablePairs()
	if empty > 0 {
		warnings = append(warnings, words.Counted(empty, "row is", "rows are")+" empty, since there is no path")
	}
	warnings = append(warnings, list.Advice(empty, true)...)
	return &pipeline.Answer{Report: report.NewRoutes(list.Report(), t.summary, warnings), Warnings: warnings}, nil
}

// write makes the call, and fills the file as the routes come.
func (t *routesTask) write(ctx context.Context, run *pipeline.Run, list *terminals.List) error {
	sums, hasIDs := run.Sums(), run.HasEdgeIDs()
	table := graphio.Table{Name: "routes", Columns: matrix.TripColumns(hasIDs, sums), Unit: run.Input.Unit}
	if t.out.Format.Traits().DrawsPaths {
		table.System = run.Input.Geometry
	}
	job, err := list.Job(pipeline.Needs{Geometry: table.System != nil, EdgeIDs: hasIDs, Sums: len(sums) > 0})
	if err != nil {
		return err
	}
	options := &hammockv1.RoutesOptions{Sums: sums, Snap: list.Snap(), OmitGeometry: table.System == nil}
	events, err := terminals.Placed(list, pipeline.Events(ctx, run, pipeline.Of(job, run.Client.StreamRoutes), options))
	if err != nil {
		return err
	}
	pairs := &matrix.Pairs{
		Count: len(list.Pairs), Sums: len(sums), EdgeIDs: hasIDs,
		Labels: func(pair int) (source, target string) { return t.labels.OfPair(list.Pairs[pair]) },
	}
	table.Rows = pairs.Routes(t.pieces(events))
	return t.out.Write(&run.Shell, table)
}

func (t *routesTask) pieces(events iter.Seq2[*hammockv1.RoutesResponse, error]) iter.Seq2[*hammockv1.Route, error] {
	return func(yield func(*hammockv1.Route, error) bool) {
		for event, err := range events {
			if err != nil {
				yield(nil, err)
				return
			}
			t.summary = cmp.Or(event.GetSummary(), t.summary)
			for _, piece := range event.GetRoutes().GetRoutes() {
				if !yield(piece, nil) {
					return
				}
			}
		}
	}
}
