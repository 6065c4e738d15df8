package draft

import (
	"math"

	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

// A column has lengths in degrees if most of a sample are within some slack of those, which
// allows for four decimals. All were set by judgement.
const (
	degreeSample    = 200
	degreeShare     = 0.9
	degreeSlack     = 0.002
	degreeRounding  = 5e-5
	leastRemoteness = 20
)

// CheckDegrees finds weights and sums that a GIS measured in degrees, in which a step east counts
// too much. It puts weights.Unmeasured for such weights, unless the user chose their column.
// Value i is that of the edges from firstEdge[i] up to firstEdge[i+1], or of edge i if that is nil.
func CheckDegrees(d *Draft, weight []float64, facts *Facts, firstEdge []int) {
	if d.checkedDegrees || !d.Geometry.Degrees {
		return
	}
	d.checkedDegrees = true
	for i, sum := range facts.Sums {
		if d.areDegrees(sum.Values, firstEdge) {
			d.Log.Warn(message.SumInDegrees, d.Options.Sums[i])
		}
	}
	switch {
	case d.WeightName == "" || !d.areDegrees(weight, firstEdge):
	case !d.GuessedWeight:
		d.Log.Warn(message.WeightInDegrees, d.WeightName)
	default:
		d.Log.Warn(message.ReplacedDegrees, d.WeightName, d.WeightName)
		d.MeasureAlongShapes = true
		for _, column := range [...][]float64{weight, facts.Back} {
			for i := range column {
				if column[i] != weights.Dropped {
					column[i] = weights.Unmeasured()
				}
			}
		}
	}
}

func (d *Draft) areDegrees(values []float64, firstEdge []int) bool {
	isStated := d.Options.Coordinates == geo.Degrees || d.Geometry.CRS != ""
	tried, alike, local := 0, 0, 0
	for i := 0; i < len(values); i += 1 + len(values)/degreeSample {
		first, end := i, i+1
		if firstEdge != nil {
			first, end = firstEdge[i], firstEdge[i+1]
		}
		length := 0.0
		for e := first; e < end; e++ {
			_, part := d.course(int32(e))
			length += part
		}
		if !(values[i] > 0) || !(length > 0) {
			continue
		}
		tried++
		if math.Abs(values[i]-length) <= degreeSlack*length+degreeRounding {
			alike++
		}
		p := d.Geometry.Points[d.Edges.Source[first]]
		if length < 1 && (isStated || math.Abs(p.Y) > 1 && leastRemoteness*length < math.Hypot(p.X, p.Y)) {
			local++
		}
	}
	// A drawing on a small plane fits degrees too, and its lengths are right. Unlike a map's, its
	// edges are long for their distance from the origin.
	return 2*local > tried && float64(alike) >= degreeShare*float64(tried)
}
