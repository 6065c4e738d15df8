package view

import (
	"fmt"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/clients/view/internal/scene"
	"github.com/hammock/hammock/core/graph"
)

// Chop returns the picture of a chop of this width: the tree by depth, with the
// annuli, the moved boundaries and any witness. The call needs the option Decomposition. If
// the service refused the graph, it is the picture of the clawed cycle.
func Chop(in Input, width float64, result *client.ChopResult) (*Picture, error) {
	if result.ClawedCycle != nil {
		return witness(in, result.ClawedCycle)
	}
	inspect := func(i *inspector) {
		i.whole(result.Summary != nil)
		i.require(result.Tree != nil, "the call needs the option Decomposition")
		i.chop(result.Chop, width)
		i.spanning(result.Tree)
		i.cuts(result, width)
	}
	return newPicture(in, inspect, func(d *drawing) error {
		v, err := d.byDepth(result.Decomposition, 0.3)
		if err != nil {
			return err
		}
		if d.replay {
			d.hammocksOfChop(result.Chop).steps(v.panels)
		}
		// Annuli take the hues in turn, as their bands do.
		annuli := d.annulusGroups(result.Chop)
		for i, vertex := range result.Annuli.GetVertices() {
			annuli.colors[annuli.of[vertex]] = hue(result.Annuli.GetAnnuli()[i])
		}
		layers, facts := d.chopLayers(result.Chop, annuli, false)
		panels := v.panels(append(layers, d.witnessLayers(result.Witness, annuli)...), facts...)
		v.addBands(panels[0], result.Chop, width, annulusShift(result.Summary, width))
		summary := result.Summary
		d.step("Chop", fmt.Sprintf("%s of width %s", count(summary.GetAnnuli(), "annulus", "annuli"), d.length(width)),
			chopCaption(summary), panels...)
		return nil
	})
}

func hue(annulus int64) scene.Color {
	hues := int64(scene.Hues)
	return scene.Color((annulus%hues + hues) % hues)
}

// annulusGroups returns a group for each annulus of each piece.
func (d *drawing) annulusGroups(chop client.Chop) groups {
	type key struct {
		root    int32
		annulus int64
	}
	root := d.spread(nil, nil)
	for i, v := range chop.Tree.GetVertices() {
		root[v] = v
		if chop.Tree.GetParents()[i] != graph.None {
			root[v] = root[chop.Tree.GetParents()[i]]
		}
	}
	of, first := d.spread(nil, nil), map[key]int32{}
	for i, v := range chop.Annuli.GetVertices() {
		k := key{root[v], chop.Annuli.GetAnnuli()[i]}
		if _, seen := first[k]; !seen {
			first[k] = v
		}
		of[v] = first[k]
	}
	return d.newGroups(of)
}

// zoneVertex lies between where a boundary is, and where some hammock moved it.
type zoneVertex struct {
	vertex int32
	// move is a row of MovedBoundaries that has the boundary.
	move int
	// held means that its own hammock moved it, so that the vertex is inside.
	held bool
}

func (d *drawing) zoneVertices(chop client.Chop) []zoneVertex {
	moves := chop.MovedBoundaries
	if len(moves.GetHammocks()) == 0 {
		return nil
	}
	moveOf := map[int64]int{}
	for move, boundary := range moves.GetBoundaries() {
		if moves.GetToDepths()[move] >= moves.GetFromDepths()[move] {
			moveOf[boundary] = move
		}
	}
	depth := d.depths(chop.Tree)
	var zone []zoneVertex
	for i, v := range chop.Annuli.GetVertices() {
		annulus := chop.Annuli.GetAnnuli()[i]
		if move, moved := moveOf[annulus+1]; moved && depth[v] >= moves.GetFromDepths()[move] {
			zone = append(zone, zoneVertex{v, move, true})
		} else if move, moved := moveOf[annulus]; moved && depth[v] < moves.GetToDepths()[move] {
			zone = append(zone, zoneVertex{v, move, false})
		}
	}
	return zone
}

func (d *drawing) chopLayers(chop client.Chop, annuli groups, glow bool) ([]*scene.Layer, []*scene.Fact) {
	held := ranked(1, layer("kept inside by a moved boundary", heldVertex, nil))
	for _, z := range d.zoneVertices(chop) {
		if z.held {
			held.Items = append(held.Items, z.vertex)
		}
	}
	layers := append(d.groupLayers(annuli, "in an annulus", "cut edge", glow), held, d.pushedOutside(chop),
		rootMarks(chop.Tree))
	return layers, []*scene.Fact{
		fact("annulus", chop.Annuli.GetVertices(), chop.Annuli.GetAnnuli()),
		fact("depth", chop.Tree.GetVertices(), chop.Tree.GetDepths()),
	}
}
