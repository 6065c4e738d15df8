package measure

import (
	"cmp"
	"context"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/kernel"
	"github.com/hammock/hammock/core/internal/minor"
)

// links says which edges a minor gets where its clusters touch, and what they weigh. The
// zero value joins the two clusters, at the distance between their centres.
type links struct {
	// departure and arrival hold, for each terminal and twin, the one of the two that paths
	// leave, and the one that they reach. They are nil if no terminal is closed.
	departure, arrival []int32
	// around, unless it is nil, is the meter of the graph without its kept edges. kept holds
	// the lightest of those between each two terminals, by their [Meter.Ends].
	around *Meter
	kept   map[[2]int32]float64
	// banned holds the ends of the links that a minor may not have.
	banned map[[2]int32]bool
}

// JoinTwins makes each closed terminal and its twin one cluster, as they are in the user's
// graph. The meter's terminals are the first vertices that opened keeps.
func (m *Meter) JoinTwins(opened *kernel.Opened) {
	if len(opened.Twins()) == 0 {
		return
	}
	place := opened.Places()
	for _, v := range opened.Kept[:m.k] {
		m.departure = append(m.departure, place[opened.Origin(v)])
		m.arrival = append(m.arrival, place[opened.Arrival(opened.Origin(v))])
	}
}

// Departure returns the cluster that the links out of a cluster leave.
func (l *links) Departure(cluster int32) int32 { return mapped(l.departure, cluster) }

// Arrival returns the cluster that the links into a cluster reach.
func (l *links) Arrival(cluster int32) int32 { return mapped(l.arrival, cluster) }

func mapped(to []int32, cluster int32) int32 {
	if uint(cluster) < uint(len(to)) {
		return to[cluster]
	}
	return cluster
}

// KeepEdges lets no link cross one of some edges between terminals, but for that edge itself.
// around measures the graph without them.
func (m *Meter) KeepEdges(around *Meter, edges []minor.Edge) {
	m.around, m.kept = around, map[[2]int32]float64{}
	for _, e := range edges {
		m.kept[m.Ends(e.Source, e.Target)] = min(e.Weight, m.KeptWeight(e.Source, e.Target))
	}
}

// Ban makes [Query.Link] know no way from u to v but a kept edge. No other goroutine may be at work.
func (m *Meter) Ban(u, v int32) {
	if m.banned == nil {
		m.banned = map[[2]int32]bool{}
	}
	m.banned[m.Ends(u, v)] = true
}

// KeptWeight returns that of the lightest kept edge from u to v, or +Inf.
func (m *Meter) KeptWeight(u, v int32) float64 {
	if weight, kept := m.kept[m.Ends(u, v)]; kept {
		return weight
	}
	return infinity
}

// LinkGraph returns the graph in which the links find their ways.
func (m *Meter) LinkGraph() *graph.Graph { return cmp.Or(m.around, m).g }

// WeighLinks is [Meter.Weigh] for links between centres.
func (m *Meter) WeighLinks(ctx context.Context, weight []float64, ends func(i int) (u, v int32)) error {
	if m.around == nil {
		return m.Weigh(ctx, weight, ends)
	}
	err := m.around.Weigh(ctx, weight, ends)
	for i := range weight {
		weight[i] = min(weight[i], m.KeptWeight(ends(i)))
	}
	return err
}

// Link returns the weight of a link between two centres.
func (q *Query) Link(u, v int32) float64 {
	if q.meter.banned != nil && q.meter.banned[q.meter.Ends(u, v)] {
		return q.meter.KeptWeight(u, v)
	}
	if q.around == nil {
		return q.Distance(u, v)
	}
	return min(q.around.Distance(u, v), q.meter.KeptWeight(u, v))
}

// LinkAfresh is [Query.Link], with work that does not depend on earlier calls.
func (q *Query) LinkAfresh(u, v int32) float64 {
	kept := infinity
	if q.around != nil {
		kept, q = q.meter.KeptWeight(u, v), q.around
	}
	distance, known := q.meter.lookUp(u, v)
	if !known {
		distance = q.router.Distance(u, v)
	}
	return min(distance, kept)
}
