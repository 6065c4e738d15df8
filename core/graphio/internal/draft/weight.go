package draft

import (
	"cmp"

	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

// UseOwnWeight stands in for role.ChooseWeight in a format whose edges have one
// weight each, and no columns.
func UseOwnWeight(d *Draft) error {
	name := d.Options.Weight.Name
	switch name {
	case weights.One:
		NoteOnes(d)
	case "", weights.Geo, "length", "weight":
	default:
		return message.OnlyOwnWeights.Err(name, d.Format)
	}
	return nil
}

// CloseWeights takes what a parser found, once it has read every weight.
func CloseWeights(d *Draft, parser *weights.Parser) error {
	d.MissingWeights += parser.Missing
	if parser.HasTimes() {
		d.Unit = cmp.Or(parser.Unit, "s")
		d.Log.Notef("times such as 0:12:30 were converted to a number")
	}
	return parser.CheckDecimal(&d.Log)
}

// NoteOnes notes that every edge has the weight 1.
func NoteOnes(d *Draft) { d.Log.Notef("every edge has the weight 1") }

// NoteMeasured notes that lengths come from the coordinates.
func NoteMeasured(d *Draft) {
	if d.Geometry.Degrees {
		d.Log.Notef("lengths from the coordinates, in great-circle metres")
		return
	}
	d.Log.Notef("lengths from the coordinates, which are planar (projected), in their own unit")
	if stretch := geo.ParseSystem(d.Geometry.CRS).Stretch; stretch != "" {
		d.Log.Warnf("%s", stretch.Warning())
	}
}
