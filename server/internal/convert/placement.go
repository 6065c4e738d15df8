package convert

import (
	"fmt"
	"strings"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/internal/wire"
)

// SnapOptions returns the library's.
func SnapOptions(given *hammockv1.SnapOptions) network.SnapOptions {
	return network.SnapOptions{ToVertices: given.GetToVertices(), LargestComponent: given.GetLargestComponent()}
}

// Placements returns one for each vertex, and then one for each point.
func Placements(
	n *network.Network, vertices []int32, points []network.NamedPoint, snapped []network.Snapped,
) []*hammockv1.Placement {
	g, details := n.Graph(), n.Details()
	all := make([]hammockv1.Placement, len(vertices)+len(points))
	placements := make([]*hammockv1.Placement, len(all))
	for i := range all {
		placements[i], all[i].Terminal = &all[i], int32(i)
	}
	for i, v := range vertices {
		p := placements[i]
		p.Vertex = new(g.ID(v))
		if details.Geometry != nil && details.Geometry.Points[v].Known() {
			p.X, p.Y = &details.Geometry.Points[v].X, &details.Geometry.Points[v].Y
		}
	}
	for i := range snapped {
		p, s := placements[len(vertices)+i], &snapped[i]
		p.Name, p.X, p.Y = points[i].Name, &s.Point.X, &s.Point.Y
		p.Distance, p.Far, p.Warning = s.Distance, s.Far, s.Warning
		if s.Vertex != graph.None {
			p.Vertex = new(g.ID(s.Vertex))
			continue
		}
		p.Edge, p.Along = &s.On[0].Edge, s.On[0].Along
		if details.EdgeIDs != nil {
			p.EdgeId = details.EdgeIDs[s.On[0].Edge]
		}
	}
	return placements
}

// A summary has the warnings of so many far points, and the names of so many that are cut off.
const mostFarWarnings, mostCutOffNames = 5, 20

// PlacementWarnings tells of the points that are far, and the terminals that are cut off.
func PlacementWarnings(placements []*hammockv1.Placement) (warnings []string) {
	var far int
	var cutOff []string
	for _, p := range placements {
		if p.GetFar() {
			if far++; far <= mostFarWarnings {
				warnings = append(warnings, clip(p.GetWarning(), maxReasonBytes))
			}
		}
		if p.GetCutOff() {
			cutOff = append(cutOff, labelOf(p))
		}
	}
	if far > mostFarWarnings {
		warnings = append(warnings, fmt.Sprintf("in all, %d points are far from the network", far))
	}
	if len(cutOff) > 0 {
		warnings = append(warnings, cutOffWarning(cutOff))
	}
	return warnings
}

func labelOf(p *hammockv1.Placement) string {
	switch {
	case p.GetName() != "":
		return fmt.Sprintf("%.100q", p.GetName())
	case p.Vertex != nil:
		return fmt.Sprintf("%.100q", p.GetVertex())
	}
	return fmt.Sprintf("the point at %v", graph.Point{X: p.GetX(), Y: p.GetY()})
}

func cutOffWarning(labels []string) string {
	if len(labels) == 1 {
		return wire.CutOffWarning + "1 terminal: " + labels[0]
	}
	named := strings.Join(labels[:min(len(labels), mostCutOffNames)], ", ")
	if len(labels) > mostCutOffNames {
		named += fmt.Sprintf(" and %d more", len(labels)-mostCutOffNames)
	}
	return fmt.Sprintf("%s%d terminals: %s", wire.CutOffWarning, len(labels), named)
}
