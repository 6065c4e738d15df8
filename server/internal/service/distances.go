package service

import (
	"math"

	"github.com/hammock/hammock/core/distances"
	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/server/internal/admission"
	"github.com/hammock/hammock/server/internal/convert"
	"github.com/hammock/hammock/server/internal/upload"
)

func (s *service) Distances(stream hammockv1.HammockService_DistancesServer) error {
	in := upload.NewReceiver(stream, s.limits, admission.Distances)
	job, options, err := upload.ReceiveJob[hammockv1.DistancesRequest, hammockv1.DistancesOptions](in, nil)
	if err != nil {
		return err
	}
	c, err := s.begin(stream, &hammockv1.DistancesResponse{}, in, job)
	if err != nil {
		return err
	}
	defer c.release()
	t := &table{call: c, options: options, summary: &hammockv1.DistancesSummary{
		Input: convert.Size(c.input), Directed: c.input.Directed(), Digest: c.digest, Obeyed: c.Asked,
	}}
	switch {
	case c.Asked == nil:
		err = t.sendSquare()
	case len(c.Pairs) > 0:
		err = t.sendPairs()
	default:
		err = t.sendRows()
	}
	if err != nil {
		return err
	}
	t.summary.Warnings = convert.PlacementWarnings(c.placements)
	return c.out.Send("summary", t.summary)
}

// table answers one call of Distances.
type table struct {
	*call
	options *hammockv1.DistancesOptions
	summary *hammockv1.DistancesSummary
}

func (t *table) countUnreachable(cells ...float64) {
	for _, distance := range cells {
		if math.IsInf(distance, 1) {
			t.summary.UnreachableCells++
		}
	}
}

// sendSquare is for all pairs of some vertices of a plain graph, which is trimmed round them.
func (t *table) sendSquare() error {
	if err := t.lengthenPast(2 * len(t.vertices)); err != nil {
		return err
	}
	if err := t.in.Reserve(0); err != nil { // it may have given its memory up to wait
		return err
	}
	t.summary.Rows = int32(len(t.vertices))
	options := distances.Options{Heartbeat: t.heartbeat(hammockv1.Stage_STAGE_DISTANCES)}
	return distances.Rows(t.ctx, t.input, t.vertices, options, func(source int, row []float64) error {
		t.countUnreachable(row...)
		return t.out.DistanceRow(source, 0, row, nil)
	})
}

func (t *table) sendPairs() error {
	if len(t.options.GetSources())+len(t.options.GetTargets()) > 0 {
		return graph.Errorf("pairs", "the call has both pairs, and sources or targets")
	}
	options, err := t.beginTrips(network.Shape{}, t.options.GetSnap(), hammockv1.Stage_STAGE_DISTANCES)
	if err != nil {
		return err
	}
	t.summary.Rows = int32(len(t.Pairs))
	return t.metric.Pairs(t.ctx, t.places, t.Pairs, options, func(_ int, trip network.Route) error {
		t.countUnreachable(trip.Weight)
		return t.out.PairDistance(trip.Weight, trip.Sums)
	})
}

func (t *table) sendRows() error {
	listedSources, listedTargets := t.options.GetSources(), t.options.GetTargets()
	sources, err := t.chosen("sources", listedSources)
	if err != nil {
		return err
	}
	targets, err := t.chosen("targets", listedTargets)
	if err != nil {
		return err
	}
	shape := network.Shape{Sources: len(sources), Targets: len(targets)}
	options, err := t.beginTrips(shape, t.options.GetSnap(), hammockv1.Stage_STAGE_DISTANCES)
	if err != nil {
		return err
	}
	t.summary.Rows = int32(len(sources))
	if len(listedSources)+len(listedTargets) > 0 {
		t.summary.Columns = int32(len(targets))
	}
	return t.metric.Table(t.ctx, t.placesOf(sources), t.placesOf(targets), options, func(i int, row network.Row) error {
		t.countUnreachable(row.Weights...)
		place := 0
		if len(listedSources) > 0 {
			place = i
		}
		return t.out.DistanceRow(int(sources[i]), place, row.Weights, row.Sums)
	})
}

// chosen checks a list of terminals' numbers, which stands for all if it is empty.
func (t *table) chosen(field string, listed []int32) ([]int32, error) {
	for i, terminal := range listed {
		if terminal < 0 || int(terminal) >= t.Places() {
			return nil, convert.ItemErrorf(field, i, "the %s list terminal %d, but there are %d, counted from 0",
				field, terminal, t.Places())
		}
	}
	if len(listed) > 0 {
		return listed, nil
	}
	all := make([]int32, t.Places())
	for i := range all {
		all[i] = int32(i)
	}
	return all, nil
}

func (t *table) placesOf(terminals []int32) []network.Place {
	places := make([]network.Place, len(terminals))
	for i, terminal := range terminals {
		places[i] = t.places[terminal]
	}
	return places
}
