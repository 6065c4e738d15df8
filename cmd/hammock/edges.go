package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/matrix"
	"github.com/hammock/hammock/cmd/hammock/internal/pipeline"
	"github.com/hammock/hammock/cmd/hammock/internal/report"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/graphio"
)

type edgesTask struct {
	name string
	out  pipeline.TableFile
}

func newEdgesCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "edges GRAPH --name TEXT",
		Short: "Find the ids of a street's edges, for --changes",
		Long: `Write edge_id and name for each street that has a text in its name, whatever the
case and the accents. Names that are the whole text come first. With a column
closed, factor or weight added, the table is one for --changes.`,
		Example: `  hammock edges city.osm.pbf --ways car --edge-id id --name "High Street"`,
	}
	t := &edgesTask{}
	cli.AddFlags(command, cli.MainGroup, func(flags cli.Group) {
		flags.Single(&t.name, "name", "the `TEXT` to look for (required)")
		_ = command.MarkFlagRequired("name") // the flag exists
	})
	cli.AddFlags(command, cli.OutputGroup, func(flags cli.Group) {
		t.out.AddFlag(flags, "write the table here: as CSV, or as .tsv, .parquet or .xlsx if the name says so")
	})
	pipeline.Give(command, pipeline.Directions, pipeline.Networks)
	return pipeline.Command(command, t)
}

func (t *edgesTask) Plan(run *pipeline.Run) error {
	return t.out.Plan(&run.Shell, graphio.TSV, graphio.Parquet, graphio.Excel)
}

func (t *edgesTask) Call(ctx context.Context, run *pipeline.Run) (*pipeline.Answer, error) {
	if err := run.NeedEdgeIDs("this command"); err != nil {
		return nil, err
	}
	rows, leftOut, err := t.find(ctx, run)
	if err != nil {
		return nil, err
	}
	var warnings []string
	if len(rows) == 0 {
		warnings = append(warnings, "no edge has "+words.Quoted(t.name)+" in its name")
	}
	if leftOut > 0 {
		warnings = append(warnings, "the server left out "+words.Grouped(leftOut)+" more; give more of the name")
	}
	columns := []graphio.Column{{Name: "edge_id"}, {Name: "name"}}
	err = t.out.Write(&run.Shell, graphio.Table{Name: "edges", Columns: columns, Rows: matrix.Listed(rows)})
	return &pipeline.Answer{Report: report.NewEdges(run.Source(), len(rows), warnings), Warnings: warnings}, err
}

func (t *edgesTask) find(ctx context.Context, run *pipeline.Run) (rows [][]any, leftOut int32, err error) {
	if run.IsServed() {
		found, err := run.Client.FindEdges(ctx, run.Network.GetName(), t.name)
		if err != nil {
			return nil, 0, run.Connection.Explain(err)
		}
		for _, edge := range found.GetEdges() {
			rows = append(rows, []any{edge.GetEdgeId(), edge.GetName()})
		}
		return rows, found.GetLeftOut(), nil
	}
	n, err := run.Input.Network()
	if err != nil {
		return nil, 0, err
	}
	for _, edge := range n.FindEdges(t.name) {
		rows = append(rows, []any{edge.ID, edge.Name})
	}
	return rows, 0, nil
}
