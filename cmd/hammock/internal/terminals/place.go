package terminals

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// mostListed is how many points the summary lists. The report has all.
const mostListed = 20

// placing is a response that may say where terminals are.
type placing interface{ GetPlacements() *hammockv1.Placements }

// Placed returns the events of a call once all of its points have their places, which
// the labels of a table need before its first row.
func Placed[Event placing](l *List, events iter.Seq2[Event, error]) (iter.Seq2[Event, error], error) {
	next, stop := iter.Pull2(events)
	l.run.AtEnd(stop)
	for l.awaitsPlaces() {
		event, err, ok := next()
		if !ok {
			return nil, errUnplaced
		}
		if err := cmp.Or(err, l.Place(event.GetPlacements())); err != nil {
			return nil, err
		}
	}
	return func(yield func(Event, error) bool) {
		for event, err, ok := next(); ok; event, err, ok = next() {
			if !yield(event, cmp.Or(err, l.Place(event.GetPlacements()))) {
				return
			}
		}
	}, nil
}

var errUnplaced = exit.BadAnswer("a point has no place")

func (l *List) awaitsPlaces() bool { return l.placed < len(l.sent) && l.sent[len(l.sent)-1].loose }

// Place takes the service's word on where the next terminals are. The event may be nil.
func (l *List) Place(event *hammockv1.Placements) error {
	for _, at := range event.GetPlacements() {
		if l.placed == len(l.sent) || int(at.GetTerminal()) != l.placed {
			return exit.BadAnswer("the placements are not those of the terminals")
		}
		row := l.sent[l.placed]
		l.placed++
		if row.loose {
			row.Distance, row.Far = at.GetDistance(), at.GetFar()
			row.Vertex = cmp.Or(at.GetVertex(), graphio.Point{X: at.GetX(), Y: at.GetY()}.String())
		}
		if at.GetCutOff() {
			l.cutOff = append(l.cutOff, row.label())
		}
		if l.placed == len(l.sent) {
			l.describeSnaps()
		}
	}
	return nil
}

// describeSnaps tells how the service has snapped the points, as reading them would have.
func (l *List) describeSnaps() {
	points := slices.DeleteFunc(slices.Clone(l.sent), func(row *Row) bool { return !row.loose })
	if len(points) == 0 {
		return
	}
	worst := slices.MaxFunc(points, func(a, b *Row) int { return cmp.Compare(a.Distance, b.Distance) })
	note := fmt.Sprintf("%s snapped to the nearest %s, at most %s away", words.Counted(len(points), "point", "points"),
		cmp.Or(l.options.Snap, graphio.SnapVertex), l.distanceText(worst))
	l.log.Notes = append(l.log.Notes, note)
	l.run.Console.Printf("  %s", note)
	l.listSnaps(len(points), func(i int) string {
		row := points[i]
		point := row.Point.String()
		if row.Name != "" {
			point = fmt.Sprintf("%s (%s)", words.Quoted(row.Name), point)
		}
		return fmt.Sprintf("the point %s snapped to the vertex %s, %s away",
			point, words.Quoted(row.Vertex), l.distanceText(row))
	})
}

func (l *List) distanceText(row *Row) string {
	if l.run.Input.Geometry.Degrees {
		return fmt.Sprintf("%.1f m", row.Distance)
	}
	return words.Rounded(row.Distance)
}

func (l *List) listSnaps(count int, describe func(i int) string) {
	for i := range min(count, mostListed) {
		l.run.Console.Printf("  %s", describe(i))
	}
	if count > mostListed {
		l.run.Console.Printf("  and %s more, which --report lists", words.Grouped(count-mostListed))
	}
}

// Vertices returns each terminal's once, in the graph that was sent or in the call's kernel.
func (l *List) Vertices(g *graph.Graph) (vertices []int32, err error) {
	listed := map[int32]bool{}
	for _, row := range l.all() {
		v, known := g.Vertex(row.Vertex)
		if !known {
			return nil, exit.BadAnswer("a terminal is no vertex")
		}
		if !listed[v] {
			listed[v] = true
			vertices = append(vertices, v)
		}
	}
	return vertices, nil
}
