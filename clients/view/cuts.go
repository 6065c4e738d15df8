package view

import (
	"fmt"
	"math"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/clients/view/internal/scene"
	"github.com/hammock/hammock/core/annulus"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// annulusShift returns how many widths above the root annulus 0 begins, by the chop's rule and offset.
func annulusShift(summary *hammockv1.ChopSummary, width float64) float64 {
	shift := summary.GetOffset() / width
	switch summary.GetRule() {
	case hammockv1.ChopRule_CHOP_RULE_PLAIN:
		return shift
	case hammockv1.ChopRule_CHOP_RULE_PRINTED:
		return shift + 1
	default:
		if summary.Offset == nil {
			return annulus.Fuzz / 2
		}
		return shift
	}
}

func (i *inspector) cuts(result *client.ChopResult, width float64) {
	const mostWidths = 1 << 53
	i.require(math.Abs(result.Summary.GetOffset()/width) < mostWidths, "the offset is out of range")
	i.vertices("the witness", result.Witness.GetVertices())
	i.edges("the witness", result.Witness.GetEdges())
}

func chopCaption(summary *hammockv1.ChopSummary) string {
	cut := count(summary.GetCutEdges(), "edge is", "edges are")
	var caption string
	switch summary.GetRule() {
	case hammockv1.ChopRule_CHOP_RULE_PLAIN:
		caption = fmt.Sprintf("The plain rule moves no boundary, and %s cut.", cut)
	case hammockv1.ChopRule_CHOP_RULE_PRINTED:
		caption = fmt.Sprintf("By the printed rule, hammocks made %s of a boundary, each alone, and %s cut.",
			count(summary.GetMovedBoundaries(), "move", "moves"), cut)
	default:
		caption = fmt.Sprintf(
			"%s moved a boundary outwards, and %s cut. Boundaries move so that no short path need cross them often.",
			count(summary.GetMovedBoundaries(), "hammock", "hammocks"), cut)
	}
	if summary.MostCuts != nil {
		caption += fmt.Sprintf(" The witness, the short path that was found to be cut most often, has %s.",
			count(summary.GetMostCuts(), "cut", "cuts"))
	}
	return caption
}

// witnessLayers draws the short path that is cut most often, and its cut edges.
func (d *drawing) witnessLayers(witness *hammockv1.CutPath, annuli groups) []*scene.Layer {
	vertices := witness.GetVertices()
	if len(vertices) == 0 {
		return nil
	}
	cuts := ranked(2, layer("cut of the witness", boldPath, nil))
	cuts.Style.Color, cuts.Style.Size, cuts.Style.Least = scene.Vermilion, 7, 4
	for _, e := range witness.GetEdges() {
		if annuli.of[d.scene.Sources[e]] != annuli.of[d.scene.Targets[e]] {
			cuts.Items = append(cuts.Items, e)
		}
	}
	ends := named(marks("end of the witness", squareMark, []int32{vertices[0], vertices[len(vertices)-1]}))
	return []*scene.Layer{cuts, ranked(2, layer("the witness", dottedPath, witness.GetEdges())), ranked(2, ends)}
}

// pushedOutside marks the vertices past which the printed rule has moved a boundary inwards.
func (d *drawing) pushedOutside(chop client.Chop) *scene.Layer {
	moves, inwards := chop.MovedBoundaries, map[int64]float64{}
	for row, boundary := range moves.GetBoundaries() {
		if moves.GetToDepths()[row] < moves.GetFromDepths()[row] {
			inwards[boundary] = moves.GetFromDepths()[row]
		}
	}
	pushed := ranked(1, layer("put outside by a moved boundary", farRoot, nil))
	pushed.Style.Color = scene.Ink
	if len(inwards) == 0 {
		return pushed
	}
	depth := d.depths(chop.Tree)
	for i, v := range chop.Annuli.GetVertices() {
		if from, moved := inwards[chop.Annuli.GetAnnuli()[i]]; moved && depth[v] < from {
			pushed.Items = append(pushed.Items, v)
		}
	}
	return pushed
}
