package view

import (
	"cmp"
	"math"
	"slices"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/clients/view/internal/layout"
	"github.com/hammock/hammock/clients/view/internal/scene"
)

// mostAnnulusBands is where bands become too thin to see.
const mostAnnulusBands = 60

// overhang is how far bands reach past the vertices.
const overhang = 0.02

// bandY returns the place of a depth, which may lie beyond all vertices.
func (v *depthView) bandY(depth float64) float64 {
	switch {
	case depth < 0:
		return -overhang
	case depth > v.scale.Deepest():
		return 1 + overhang
	}
	return v.scale.Y(depth)
}

// addBands tints each annulus, and labels its boundaries with their depths.
// Annulus 0 begins shift widths above the root.
func (v *depthView) addBands(panel *scene.Panel, chop client.Chop, width, shift float64) {
	boundaryDepth := func(index int64) float64 { return (float64(index) - shift) * width }
	first, last := math.Floor(shift), math.Floor(v.scale.Deepest()/width+shift)
	if last-first >= mostAnnulusBands {
		v.note("With over %d annuli, their boundaries are not drawn.", mostAnnulusBands)
		return
	}
	plain := layer("boundary", boundary, nil)
	panel.Ticks = panel.Ticks[:1:1]
	for index := int64(first); index <= int64(last); index++ {
		floor := boundaryDepth(index + 1)
		band := scene.Band{
			Box:   layout.Box{Top: v.bandY(boundaryDepth(index)), Right: 1, Bottom: v.bandY(floor)},
			Color: hue(index),
		}
		if index < int64(last) {
			band.Floor = plain
			panel.Ticks = append(panel.Ticks, scene.Tick{Y: v.bandY(floor), Text: scene.Number(floor)})
		}
		panel.Bands = append(panel.Bands, band)
	}
	panel.Bands = append(panel.Bands, v.pockets(chop)...)
}

// pockets extends an annulus round each run of vertices that moved boundaries
// keep inside it. A hammock's whole width would take in vertices of others.
func (v *depthView) pockets(chop client.Chop) []scene.Band {
	zone, moves, line := v.zoneVertices(chop), chop.MovedBoundaries, layer("moved boundary", movedBoundary, nil)
	slices.SortFunc(zone, func(a, b zoneVertex) int {
		return cmp.Or(a.move-b.move, cmp.Compare(v.tree.X[a.vertex], v.tree.X[b.vertex]), int(a.vertex-b.vertex))
	})
	margin := min(max(v.tree.Spacing/4, 0.002), overhang)
	var bands []scene.Band
	var last zoneVertex // the last that was held
	for i, z := range zone {
		if !z.held {
			continue
		}
		left := max(v.tree.X[z.vertex]-margin, 0)
		right := min(v.tree.X[z.vertex]+margin, 1)
		open := len(bands) - 1
		if open >= 0 && last.move == z.move &&
			(left <= bands[open].Right || zone[i-1].held && left-bands[open].Right < 0.2) {
			bands[open].Right = right
		} else {
			box := layout.Box{
				Left:   left,
				Top:    v.bandY(moves.GetFromDepths()[z.move]),
				Right:  right,
				Bottom: v.bandY(moves.GetToDepths()[z.move]),
			}
			bands = append(bands, scene.Band{
				Box:   box,
				Color: hue(moves.GetBoundaries()[z.move] - 1),
				Floor: line,
				Walls: true,
			})
		}
		last = z
	}
	return bands
}
