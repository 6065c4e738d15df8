package main

import (
	"context"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/connection"
	"github.com/hammock/hammock/cmd/hammock/internal/matrix"
	"github.com/hammock/hammock/cmd/hammock/internal/pipeline"
	"github.com/hammock/hammock/core/graphio"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

type networksCommand struct {
	pipeline.Shell
	connection connection.Flags
	out        pipeline.TableFile
}

func newNetworksCommand() *cobra.Command {
	c := &networksCommand{}
	command := &cobra.Command{
		Use:   "networks --server HOST:PORT",
		Short: "List the networks that a server holds",
		Long: `Write a row for each network that a server holds: its name, its size, how it was
prepared, the box round its vertices, and the digest of its file.`,
		Example: `  hammock networks --server 127.0.0.1:50051`,
		Args:    cobra.NoArgs,
		RunE:    func(*cobra.Command, []string) error { return c.Supervise(c.list) },
	}
	cli.AddFlags(command, cli.OutputGroup, func(flags cli.Group) {
		c.out.AddFlag(flags, "write the table here: as CSV, or as .tsv, .parquet or .xlsx if the name says so")
	})
	c.AddQuietFlag(command)
	cli.AddFlags(command, cli.ServerGroup, c.connection.Add)
	_ = command.MarkFlagRequired("server") // the flag exists
	return command
}

func (c *networksCommand) list(ctx context.Context) error {
	if err := c.connection.Plan(c.Command, c.Outputs); err != nil {
		return err
	}
	if err := c.out.Plan(&c.Shell, graphio.TSV, graphio.Parquet, graphio.Excel); err != nil {
		return err
	}
	remote, disconnect, err := c.connection.Open()
	if err != nil {
		return err
	}
	defer disconnect()
	networks, err := remote.ListNetworks(ctx)
	if err != nil {
		return c.connection.Explain(err)
	}
	rows := make([][]any, len(networks))
	for i, n := range networks {
		rows[i] = networkCells(n)
	}
	table := graphio.Table{Name: "networks", Columns: networkColumns, Rows: matrix.Listed(rows)}
	if err := c.out.Write(&c.Shell, table); err != nil {
		return err
	}
	return c.Publish(func() {})
}

var networkColumns = []graphio.Column{
	{Name: "name"}, {Name: "vertices", Kind: graphio.NumberColumn}, {Name: "edges", Kind: graphio.NumberColumn},
	{Name: "directed"}, {Name: "turns"}, {Name: "weight"}, {Name: "unit"}, {Name: "edge_ids"},
	{Name: "sums", Kind: graphio.ListColumn},
	{Name: "min_x", Kind: graphio.NumberColumn}, {Name: "min_y", Kind: graphio.NumberColumn},
	{Name: "max_x", Kind: graphio.NumberColumn}, {Name: "max_y", Kind: graphio.NumberColumn}, {Name: "digest"},
}

func networkCells(n *hammockv1.Network) []any {
	var box [4]any
	if b := n.GetBounds(); b != nil {
		box = [4]any{b.GetMinX(), b.GetMinY(), b.GetMaxX(), b.GetMaxY()}
	}
	return []any{
		n.GetName(), float64(n.GetSize().GetVertices()), float64(n.GetSize().GetEdges()),
		strconv.FormatBool(n.GetDirected()), strconv.FormatBool(n.GetTurns()), n.GetWeight(), n.GetUnit(),
		strconv.FormatBool(n.GetEdgeIds()), n.GetSums(), box[0], box[1], box[2], box[3], n.GetDigest(),
	}
}
