package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/hammock/hammock/core/graphio"
	prepared "github.com/hammock/hammock/core/network"
)

// A servedColumn has the figures of one prepared network, in the order of their rows.
type servedColumn struct {
	name        string
	rows, cells []string
}

func (c *servedColumn) add(row, format string, values ...any) {
	c.rows, c.cells = append(c.rows, row), append(c.cells, fmt.Sprintf(format, values...))
}

// servedTable times prepared networks, through gRPC on loopback.
func (b *bench) servedTable() error {
	var columns []*servedColumn
	for _, turns := range []bool{false, true} {
		column, err := b.servedRoads(turns)
		if err != nil {
			return err
		}
		columns = append(columns, column)
		if b.tenfold {
			if column, err = b.servedTenfold(column.name); err != nil {
				return err
			}
			columns = append(columns, column)
		}
	}
	header := []string{"Work"}
	for _, column := range columns {
		header = append(header, column.name)
	}
	printHeader(header...)
	for i, row := range columns[0].rows {
		cells := []string{row}
		for _, column := range columns {
			cells = append(cells, column.cells[i])
		}
		fmt.Printf("| %s |\n", strings.Join(cells, " | "))
	}
	return nil
}

const (
	preparedFile = "roads.hammock"
	prepareRow   = "to prepare (s)"
)

func (b *bench) servedRoads(turns bool) (*servedColumn, error) {
	column := &servedColumn{name: "Delaware by car"}
	args := []string{
		"prepare", b.roads, "--ways=car", "--weight=time", "--directed", "--edge-id=id", "--sum=length",
		"--out=" + b.path(preparedFile),
	}
	if turns {
		column.name, args = "with turns", append(args, "--turns")
	}
	run, err := measureOnce(b.hammock, args)
	if err != nil {
		return nil, err
	}
	column.add(prepareRow, "%.1f", run.time.Seconds())
	return column, b.measureServed(column)
}

// servedTenfold replaces the prepared file with ten copies of it. No map has those, so their
// time to prepare is the library's, with no reading.
func (b *bench) servedTenfold(name string) (*servedColumn, error) {
	column := &servedColumn{name: name + ", ten times"}
	one, err := prepared.Open(context.Background(), b.path(preparedFile))
	if err != nil {
		return nil, err
	}
	ten, err := tenfold(one)
	if err != nil {
		return nil, err
	}
	start := time.Now()
	err = writeFile(b.path(preparedFile), func(w io.Writer) error { return ten.Write(context.Background(), w) })
	if err != nil {
		return nil, err
	}
	column.add(prepareRow, "%.1f", time.Since(start).Seconds())
	return column, b.measureServed(column)
}

func (b *bench) measureServed(column *servedColumn) error {
	path := b.path(preparedFile)
	file, err := os.Stat(path)
	if err != nil {
		return err
	}
	n, err := prepared.Open(context.Background(), path)
	if err != nil {
		return err
	}
	unit, _ := timeUnit(n.Graph())
	column.add("the file (MB)", "%.0f", float64(file.Size())/1e6)
	column.add("one unit (ms)", "%.0f", milliseconds(unit))
	jobs := newServedJobs(n)
	const terminals = 25
	err = writeFile(b.path("terminals.txt"), func(w io.Writer) error {
		return graphio.WriteTerminals(w, n.Graph(), jobs.candidates[:terminals])
	})
	if err != nil {
		return err
	}
	whole, err := b.measure("distances", path, "--terminals="+b.path("terminals.txt"), "--out="+b.path("table.csv"))
	if err != nil {
		return err
	}
	column.add("the whole command, 25 by 25 (units)", "%.2f", ratio(whole.time, unit))
	server, err := b.startServer(path)
	if err != nil {
		return err
	}
	defer server.stop()
	return server.measure(column, jobs, unit)
}

func milliseconds(d time.Duration) float64 { return ratio(d, time.Millisecond) }
