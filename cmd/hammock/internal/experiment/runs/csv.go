package runs

import (
	"encoding/csv"
	"io"
	"strconv"
)

// columns are those of the table. Their names are the reports', where those have one.
var columns = []struct {
	name string
	cell func(Row) string
}{
	{"family", func(r Row) string { return r.Family }},
	{"vertices", func(r Row) string { return strconv.Itoa(r.Vertices) }},
	{"seed", func(r Row) string { return strconv.FormatUint(r.Seed, 10) }},
	{"method", func(r Row) string { return r.Method.String() }},
	{"edges", func(r Row) string { return strconv.Itoa(r.Edges) }},
	{"terminals", func(r Row) string { return strconv.Itoa(r.Terminals) }},
	{"width", func(r Row) string { return decimal(r.Width) }},
	{"classes", func(r Row) string { return r.ifSeriesParallel(r.Classes) }},
	{"hammocks", func(r Row) string { return r.ifSeriesParallel(r.Hammocks) }},
	{"cuts", func(r Row) string { return r.ifSeriesParallel(r.Cuts) }},
	{"tau", func(r Row) string { return strconv.Itoa(r.Tau) }},
	{"distortion", func(r Row) string { return decimal(r.Distortion) }},
	{"optimum_at_least", func(r Row) string { return decimal(r.OptimumAtLeast) }},
	{"exact", func(r Row) string { return strconv.FormatBool(r.Exact) }},
	{"seconds", func(r Row) string { return strconv.FormatFloat(r.Time.Seconds(), 'f', 6, 64) }},
}

func decimal(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) }

func (r Row) ifSeriesParallel(count int) string {
	if !r.SeriesParallel {
		return ""
	}
	return strconv.Itoa(count)
}

// WriteCSV writes a header and the rows.
func WriteCSV(w io.Writer, rows []Row) error {
	lines := make([][]string, 1+len(rows))
	for _, column := range columns {
		lines[0] = append(lines[0], column.name)
		for i, row := range rows {
			lines[1+i] = append(lines[1+i], column.cell(row))
		}
	}
	return csv.NewWriter(w).WriteAll(lines)
}
