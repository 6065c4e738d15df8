package terminals

import (
	"context"
	"io"
	"slices"

	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/pipeline"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/graphio"
)

// Use is what the terminals are for.
type Use int

// The uses.
const (
	// ForMinor makes one terminal of the rows at one vertex.
	ForMinor Use = iota
	// ForTable keeps each row apart, for distances and routes.
	ForTable
)

// group is the terminals of one flag.
type group struct {
	rows []*Row
	graphio.Summary
	// snaps are those of the points that were snapped here.
	snaps []graphio.Snap
}

// Read reads the files that the flags name, and tells what it has found.
func (f *Flags) Read(ctx context.Context, run *pipeline.Run, use Use) (*List, error) {
	l := &List{run: run, use: use, options: f.options}
	l.options.Encoding, l.options.MaxBytes = run.ReadOptions.Encoding, run.ReadOptions.MaxBytes
	l.options.NumericIDs, l.options.KeepRepeats = run.ReadOptions.NumericIDs, use == ForTable
	pairs, err := f.readPairs(ctx, run)
	if err != nil {
		return nil, err
	}
	sources, err := f.readSources(ctx, l, pairs)
	if err != nil {
		return nil, err
	}
	if run.NoThrough() {
		sources.Notes = append(sources.Notes, "no path crosses one")
	}
	l.Sources = sources.rows
	l.describe("Terminals", sources)
	if f.targets != "" {
		if f.name != "" {
			l.options.Layer = "" // it is that of the other file
		}
		targets, err := l.readFile(ctx, targetsRole, f.targets)
		if err != nil {
			return nil, err
		}
		l.Targets = targets.rows
		l.describe("Targets", targets)
	}
	if pairs != nil {
		if err := l.match(f.pairs, pairs); err != nil {
			return nil, err
		}
		run.Describe("Pairs", words.Grouped(len(l.Pairs)), pairs.Summary)
		l.addToLog(pairs.Summary)
	}
	return l, l.closeIfAsked()
}

func (f *Flags) readSources(ctx context.Context, l *List, pairs *graphio.Pairs) (g *group, err error) {
	in, hasConditions := l.run.Input, len(f.where.Items()) > 0
	g = &group{}
	switch {
	case f.name != "":
		if g, err = l.readFile(ctx, terminalsRole, f.name); err != nil {
			return nil, err
		}
		if len(in.Terminals) > 0 {
			g.Notes = append(g.Notes, "in place of the graph file's own")
		}
	case f.areZones:
		zones, err := in.ZoneTerminals()
		if err != nil {
			return nil, exit.With(exit.Input, err)
		}
		g.add(in, zones.Vertices, "the graph's own zones")
	case len(in.Terminals) > 0:
		g.add(in, in.Terminals, "from the graph's own file")
	case hasConditions:
	case pairs != nil:
		return l.fromPairs(ctx, pairs)
	default:
		return nil, exit.Usagef("there is no terminal: the graph's file names none, so give --terminals FILE")
	}
	if hasConditions {
		note := words.Counted(len(in.Chosen), "vertex meets", "vertices meet") + " the conditions"
		g.add(in, g.others(in, in.Chosen), note)
	}
	if len(g.rows) == 0 {
		return nil, exit.BadInputf("there is no terminal: no vertex meets --terminals-where")
	}
	return g, nil
}

// add appends vertices that come from no file of terminals.
func (g *group) add(in *graphio.Input, vertices []int32, note string) {
	for _, v := range vertices {
		g.rows = append(g.rows, &Row{Site: graphio.Site{Vertex: in.Graph.ID(v)}})
	}
	g.Notes = append(g.Notes, note)
}

// others returns those of some vertices that have no row yet.
func (g *group) others(in *graphio.Input, vertices []int32) []int32 {
	listed := map[string]bool{}
	for _, row := range g.rows {
		listed[row.Vertex] = true
	}
	return slices.DeleteFunc(slices.Clone(vertices), func(v int32) bool { return listed[in.Graph.ID(v)] })
}

// fromPairs takes the ends of the pairs for the terminals.
func (l *List) fromPairs(ctx context.Context, pairs *graphio.Pairs) (*group, error) {
	g := &group{Summary: graphio.Summary{Notes: []string{"the ends of the pairs"}}}
	for _, id := range endsOf(pairs) {
		row := &Row{Site: graphio.Site{Vertex: id}}
		if !l.run.IsServed() {
			v, err := graphio.FindVertex(ctx, l.run.Input.Graph, "terminal", id)
			if err != nil {
				return nil, exit.BadInputf("without --terminals, the pairs must have the ids of vertices: %w", err)
			}
			if row.Vertex = l.run.Input.Graph.ID(v); row.Vertex != id {
				row.Name = id // so that the pairs find it
			}
		}
		g.rows = append(g.rows, row)
	}
	return g, nil
}

// serviceSnaps reports whether points go to the service as they are. A prepared hierarchy
// knows no edge that was split here, and a change would take each part for a whole edge.
func (l *List) serviceSnaps() bool {
	run := l.run
	wouldSplitChanged := run.HasChanges() && l.options.Snap == graphio.SnapEdge && !run.NoThrough()
	return run.IsServed() || l.use == ForTable && run.CanHost() || wouldSplitChanged
}

func (l *List) readFile(ctx context.Context, role, name string) (*group, error) {
	read, loose := graphio.ReadTerminals, l.serviceSnaps()
	if loose {
		read = graphio.ReadSites
	}
	found, err := pipeline.ReadInput(l.run, role, name, func(r io.Reader) (*graphio.Terminals, error) {
		return read(ctx, r, name, l.run.Input, l.options)
	})
	if err != nil {
		return nil, err
	}
	g := &group{Summary: found.Summary}
	if !loose {
		g.snaps = found.Snaps
	}
	for i, site := range found.Sites() {
		row := &Row{Site: site, columns: found.Columns, loose: loose && site.IsPoint}
		if i < len(g.snaps) {
			row.Distance, row.Far = g.snaps[i].Distance, g.snaps[i].Far
		}
		g.rows = append(g.rows, row)
	}
	return g, nil
}

func (l *List) describe(heading string, g *group) {
	count, vertices := 0, map[string]bool{}
	for _, row := range g.rows {
		if row.loose || !vertices[row.Vertex] {
			count++
		}
		vertices[row.Vertex] = true
	}
	l.run.Describe(heading, words.Grouped(count), g.Summary)
	l.addToLog(g.Summary)
	l.listSnaps(len(g.snaps), func(i int) string { return g.snaps[i].Describe(l.run.Input) })
}

func (l *List) addToLog(summary graphio.Summary) {
	l.log.Notes = append(l.log.Notes, summary.Notes...)
	l.log.Warnings = append(l.log.Warnings, summary.Warnings...)
}

// closeIfAsked obeys --no-through.
func (l *List) closeIfAsked() error {
	if !l.run.NoThrough() {
		return nil
	}
	vertices, err := l.Vertices(l.run.Input.Graph)
	if err != nil {
		return err
	}
	if err := l.run.Input.NoThrough(vertices); err != nil {
		return exit.With(exit.Usage, err)
	}
	return nil
}
