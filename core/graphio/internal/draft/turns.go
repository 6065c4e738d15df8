package draft

import (
	"cmp"
	"slices"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/turns"
)

// Step is an edge, as its reader numbers it, in one of its directions.
type Step struct {
	Edge     int32
	Backward bool
}

// Compare orders steps by their edges, forward first.
func (s Step) Compare(other Step) int {
	switch {
	case s.Edge != other.Edge || s == other:
		return cmp.Compare(s.Edge, other.Edge)
	case s.Backward:
		return 1
	}
	return -1
}

// Ends returns the vertices that a step leaves and reaches.
func (es *Edges) Ends(s Step) (from, to int32) {
	if s.Backward {
		return es.Target[s.Edge], es.Source[s.Edge]
	}
	return es.Source[s.Edge], es.Target[s.Edge]
}

// Restriction is a rule about turns, as a reader finds it.
type Restriction struct {
	// Path is a turn, whose Cost is as in graph.Turn.
	Path []Step
	Cost float64
	// Only says instead that a trip which has taken Path may go on only by one of Exits.
	Only  bool
	Exits []Step
}

// Turning is what a draft knows of turns.
type Turning struct {
	// StatedTurns counts the file's restrictions, in its own terms. With Options.Turns it leaves
	// out those that cannot be obeyed, which UnobeyedTurns counts.
	StatedTurns, UnobeyedTurns int
	// TurnKind is the file's word for one, if it is not "turn restriction".
	TurnKind string
	// Turns are on the arcs, once [Finish] has made those.
	Turns []graph.Turn

	restrictions []Restriction
	leftOutIDs   map[string]bool
}

// Restrict adds a rule, which matters only with Options.Turns.
func (t *Turning) Restrict(r Restriction) { t.restrictions = append(t.restrictions, r) }

// LeaveOutID records that the file has an edge with this id, which the graph will lack.
func (t *Turning) LeaveOutID(id string) {
	if t.leftOutIDs == nil {
		t.leftOutIDs = map[string]bool{}
	}
	t.leftOutIDs[id] = true
}

// IsLeftOut reports whether an edge with this id was left out. It needs Options.TurnTable.
func (t *Turning) IsLeftOut(id string) bool { return t.leftOutIDs[id] }

// recordLeftOut keeps the ids of the edges that will make no arc, since a table of turns may name them.
func recordLeftOut(d *Draft) {
	es := &d.Edges
	for e, id := range es.EdgeIDs {
		isDropped := es.Weight[e] == weights.Dropped && (len(es.Back) == 0 || es.Back[e] == weights.Dropped)
		if isDropped || d.travel(e) == Neither {
			d.LeaveOutID(id)
		}
	}
}

// makeTurns moves the restrictions onto the arcs, of which arc i was made from edge from[i],
// and reversed if turned[i]. A rule about an arc that is not there binds nobody.
func makeTurns(d *Draft, from []int32, turned []bool) error {
	arcsOf := func(steps []Step) (arcs []int32) {
		for _, step := range steps {
			arc, _ := slices.BinarySearch(from, step.Edge)
			for ; arc < len(from) && from[arc] == step.Edge; arc++ {
				if turned[arc] == step.Backward {
					arcs = append(arcs, int32(arc))
				}
			}
		}
		return arcs
	}
	g := turns.Arcs{Source: d.Edges.Source, Target: d.Edges.Target}
	work := g.NewBudget()
	var only []turns.Only
	for _, r := range d.restrictions {
		if err := work.Spend(len(r.Path)); err != nil {
			return err
		}
		switch path := arcsOf(r.Path); {
		case len(path) < len(r.Path):
		case r.Only:
			only = append(only, turns.Only{After: path, Exits: arcsOf(r.Exits)})
		default:
			d.Turns = append(d.Turns, graph.Turn{Edges: path, Cost: r.Cost})
		}
	}
	forbidden, err := g.Forbid(only)
	d.Turns, d.restrictions = append(d.Turns, forbidden...), nil
	return err
}

// reportTurns says whether the file's restrictions are obeyed.
func reportTurns(d *Draft) {
	count := message.Plural(d.StatedTurns, cmp.Or(d.TurnKind, "turn restriction"))
	switch {
	case d.StatedTurns > 0 && d.Options.Turns:
		d.Log.Notef("obeys %s", count)
	case d.StatedTurns > 0:
		d.Log.Warn(message.IgnoredTurns, count)
	case d.Options.Turns && !d.Options.TurnTable && d.UnobeyedTurns == 0:
		d.Log.Warn(message.NoTurns)
	}
}
