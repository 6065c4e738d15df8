package attach

import (
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/format/jsonfile"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/geo"
)

// Rows is what the user's rows hold besides their places.
type Rows struct {
	Columns []string
	// cells has those of the columns, row by row.
	cells []string
	// names has those of the rows with ids, up to the last that has one.
	names []string
	idOf  func(v int32) string
}

// Site converts to graphio.Site, which has the same fields and documents them.
type Site struct {
	Vertex  string
	Name    string
	IsPoint bool
	Point   geo.Point
	Line    int
	Cells   []string
}

// Site returns the ith row.
func (t *Terminals) Site(i int) (site Site) {
	if i < len(t.Listed) {
		site.Vertex = t.idOf(t.Listed[i])
	}
	if i < len(t.Snaps) {
		s := &t.Snaps[i]
		site.Name, site.IsPoint, site.Point, site.Line = s.Name, true, s.Point, s.Line
	} else if i < len(t.names) {
		site.Name = t.names[i]
	}
	width := len(t.Columns)
	site.Cells = slices.Clip(t.cells[i*width : (i+1)*width])
	return site
}

// keepColumns keeps those that have a heading and are not used, as far as readers look at any.
func (r *Rows) keepColumns(t records.Table, used ...int) {
	var kept []int
	for column, name := range t.Names[:min(len(t.Names), records.MaxAttributes)] {
		isOurs := name == jsonfile.XColumn || name == jsonfile.YColumn
		if strings.TrimSpace(name) != "" && !isOurs && !slices.Contains(used, column) {
			kept = append(kept, column)
			r.Columns = append(r.Columns, name)
		}
	}
	r.cells = make([]string, 0, len(kept)*len(t.Rows))
	for i := range t.Rows {
		for _, column := range kept {
			r.cells = append(r.cells, t.Rows[i].Cell(column))
		}
	}
}
