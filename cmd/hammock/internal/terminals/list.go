package terminals

import (
	"cmp"
	"slices"
	"strings"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/cmd/hammock/internal/pipeline"
	"github.com/hammock/hammock/cmd/hammock/internal/report"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/graphio"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/internal/wire"
)

// List is a call's terminals.
type List struct {
	// Sources are the terminals as they were given. Targets is empty without --targets.
	Sources, Targets []*Row
	// Pairs is empty without --pairs.
	Pairs []Pair

	run     *pipeline.Run
	use     Use
	options graphio.TerminalOptions
	// sent is the service's list: the ids, and then the points. placed counts its placements so far.
	sent   []*Row
	placed int
	// log tells how the files were read, and how their points have snapped.
	log    graphio.Summary
	cutOff []string
}

// Row is a terminal, as a row of its file.
type Row struct {
	graphio.Site
	// Distance and Far tell how a point has snapped.
	Distance float64
	Far      bool
	// Number is its place in the service's list.
	Number int32

	// columns names the Cells.
	columns []string
	// loose is true of a point that the service snaps. It has no Vertex until then.
	loose bool
}

// OwnID returns the id that a point has in its own file, if any.
func (r *Row) OwnID() string {
	at := slices.IndexFunc(r.columns, func(name string) bool {
		return slices.Contains([]string{"id", "stop_id"}, strings.ToLower(name))
	})
	if at < 0 {
		return ""
	}
	return r.Cells[at]
}

// label is what a message calls the terminal.
func (r *Row) label() string {
	if r.IsPoint {
		return cmp.Or(r.Name, r.Point.String())
	}
	return cmp.Or(r.Name, r.Vertex)
}

func (l *List) all() []*Row { return slices.Concat(l.Sources, l.Targets) }

// Job returns what to ask the service about these terminals, and numbers them.
func (l *List) Job(needs pipeline.Needs) (client.Job, error) {
	var job client.Job
	numbers := map[string]int32{}
	for _, row := range l.all() {
		if row.loose {
			continue
		}
		number, known := numbers[row.Vertex]
		if !known || l.use == ForTable {
			number = int32(len(l.sent))
			l.sent, job.Terminals = append(l.sent, row), append(job.Terminals, row.Vertex)
		}
		row.Number, numbers[row.Vertex] = number, number
	}
	for _, row := range l.all() {
		if row.loose {
			row.Number, l.sent = int32(len(l.sent)), append(l.sent, row)
			job.Points = append(job.Points, &hammockv1.Point{Name: row.Name, X: row.Point.X, Y: row.Point.Y})
		}
	}
	for _, pair := range l.Pairs {
		job.Pairs = append(job.Pairs, [2]int{int(pair.Source.Number), int(pair.Target.Number)})
	}
	needs.Hierarchy = l.use == ForTable
	err := l.run.Complete(&job, needs)
	return job, err
}

// Numbers returns the place of each row in the service's list.
func Numbers(rows []*Row) []int32 {
	numbers := make([]int32, len(rows))
	for i, row := range rows {
		numbers[i] = row.Number
	}
	return numbers
}

// Snap returns where the service must put the points, or nil if it gets none.
func (l *List) Snap() *hammockv1.SnapOptions {
	if !slices.ContainsFunc(l.all(), isLoose) {
		return nil
	}
	return &hammockv1.SnapOptions{
		ToVertices: l.options.Snap != graphio.SnapEdge, LargestComponent: l.options.LargestComponent,
	}
}

func isLoose(row *Row) bool { return row.loose }

// Report returns the terminals, once the call has ended, as a report takes them.
func (l *List) Report() report.Source {
	from := l.run.Source()
	from.Terminals = &report.Terminals{
		Summary: l.log, Rows: rowsOf(l.Sources), Targets: rowsOf(l.Targets), Pairs: len(l.Pairs), CutOff: l.cutOff,
		Names: l.Names(),
	}
	for _, row := range l.all() {
		if row.IsPoint {
			from.Terminals.Snaps = append(from.Terminals.Snaps, report.Snap{
				Name: row.Name, X: row.Point.X, Y: row.Point.Y, Vertex: row.Vertex,
				Distance: report.Figure(row.Distance), Far: row.Far, Columns: row.byColumn(),
			})
		}
	}
	return from
}

// longestNames is the length, in bytes, past which a vertex takes no more names. Without it,
// many points on one vertex would take quadratic time. It is longer than anyone reads.
const longestNames = 1000

// Names returns those of each vertex that has any, by its id, joined by "; ".
func (l *List) Names() map[string]string {
	names := map[string]string{}
	for _, row := range l.all() {
		switch earlier := names[row.Vertex]; {
		case row.Name == "":
		case earlier == "":
			names[row.Vertex] = row.Name
		case earlier != row.Name && len(earlier) < longestNames:
			names[row.Vertex] = earlier + "; " + row.Name
		}
	}
	return names
}

// Sites returns the rows of the terminals' file, and the names of their other columns. It
// returns none if the vertices and their names would say as much.
func (l *List) Sites() (sites []graphio.Site, columns []string) {
	first := l.Sources[0]
	names := l.Names()
	sharesVertex := func(row *Row) bool { return row.Name != names[row.Vertex] }
	if len(first.columns) == 0 && !slices.ContainsFunc(l.Sources, sharesVertex) {
		return nil, nil
	}
	for _, row := range l.Sources {
		site := row.Site
		if site.Cells == nil { // it has met a condition, and is in no file
			site.Cells = make([]string, len(first.columns))
		}
		sites = append(sites, site)
	}
	return sites, first.columns
}

func rowsOf(rows []*Row) (listed []report.Row) {
	for _, row := range rows {
		listed = append(listed, report.Row{Vertex: row.Vertex, Name: row.Name, Columns: row.byColumn()})
	}
	return listed
}

func (r *Row) byColumn() map[string]string {
	if len(r.columns) == 0 {
		return nil
	}
	cells := make(map[string]string, len(r.columns))
	for i, name := range r.columns {
		cells[name] = r.Cells[i]
	}
	return cells
}

// Warnings returns those of the service, with the user's names for terminals that are cut off.
func (l *List) Warnings(summary interface{ GetWarnings() []string }) []string {
	warnings := slices.DeleteFunc(slices.Clone(summary.GetWarnings()), func(warning string) bool {
		return strings.HasPrefix(warning, wire.CutOffWarning)
	})
	if len(l.cutOff) > 0 {
		warnings = append(warnings, wire.CutOffWarning+words.Counted(len(l.cutOff), "terminal", "terminals")+
			" from the others: "+words.SomeOf(l.cutOff, mostListed))
	}
	return warnings
}

// Advice returns the warnings that tell which flag would help.
func (l *List) Advice(unreachablePairs int64, exact bool) (warnings []string) {
	arePoints := slices.ContainsFunc(l.all(), func(row *Row) bool { return row.IsPoint }) ||
		l.run.Input.Format.Traits().PointIDs
	if unreachablePairs > 0 && len(l.cutOff) == 0 && arePoints && !l.options.LargestComponent {
		warnings = append(warnings,
			"a point may have snapped to a stray fragment; --largest-component snaps to the main network only")
	}
	if !exact {
		warnings = append(warnings, "--force-exact measures all pairs, however long that takes")
	}
	return warnings
}
