package scatter

import (
	"context"
	"math/rand/v2"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/internal/route"
)

// Measurement says how scattering a partition or a chop is. A short pair is two
// vertices that are at most delta, or the width, apart. Its best path is a
// shortest path with the fewest cut edges: other tied paths obey no bound.
type Measurement struct {
	// Tau is the most parts, or annuli, on the best path of a short pair.
	Tau int
	// Cuts is the most cut edges on such a path.
	Cuts int
	// Diameter is the largest distance in the graph between two vertices of one
	// part. For a chop, it is the largest difference in depth within an annulus.
	Diameter float64
	// Sources counts the vertices from which all short pairs were measured.
	Sources int
	// Exact is true when those are all the vertices. Otherwise they are a random
	// sample, and the figures are lower bounds.
	Exact bool
}

// MeasureOptions tune [MeasureParts] and [MeasureChop]. The zero value is the
// default.
type MeasureOptions struct {
	// ForceExact searches from every vertex, which can take quadratic time.
	// Without it, the searches end after about 2^26 steps, or a few seconds.
	ForceExact bool
}

const (
	// measureSteps is how many vertices and arcs a measurement scans before it
	// settles for a sample. More makes larger graphs exact, and takes longer. It
	// is meant to be a few seconds, and is not tuned beyond that.
	measureSteps = 1 << 26
	// tie is the relative difference within which two paths are equally short,
	// as sums in another order round in another way. More would count paths that
	// are not shortest. It is not tuned.
	tie = 1e-12
)

// MeasureParts measures τ and the weak diameter of parts of g, by one search
// from each vertex as far as delta. An error is a [*graph.InputError], or the
// context's.
func MeasureParts(ctx context.Context, g *graph.Graph, parts *Parts, options MeasureOptions) (*Measurement, error) {
	sizes, err := partSizes(g, parts)
	if err != nil {
		return nil, err
	}
	s, err := measure(ctx, g, parts.Part, parts.Delta, func(v int32) int32 { return sizes[parts.Part[v]] }, options)
	if err != nil {
		return nil, err
	}
	return new(s.Measurement), nil
}

// MeasureChop is [MeasureParts] for the annuli of a chop.
func MeasureChop(ctx context.Context, g *graph.Graph, c *Chopping, options MeasureOptions) (*Measurement, error) {
	s, err := measureChop(ctx, g, c, options)
	if err != nil {
		return nil, err
	}
	return new(s.Measurement), nil
}

func measureChop(
	ctx context.Context, g *graph.Graph, c *Chopping, options MeasureOptions,
) (*scatterMeter[int64], error) {
	if err := checkChopShape(g, c); err != nil {
		return nil, err
	}
	m, err := measure(ctx, g, c.Annulus, c.Width, func(int32) int32 { return 0 }, options)
	if err != nil {
		return nil, err
	}
	spans := map[int64][2]float64{}
	for v, annulus := range c.Annulus {
		span, seen := spans[annulus]
		if !seen {
			span[0] = c.Depth[v]
		}
		span = [2]float64{min(span[0], c.Depth[v]), max(span[1], c.Depth[v])}
		spans[annulus] = span
		// Numbers past MaxAnnulus mean another depth in each component.
		if annulus <= MaxAnnulus {
			m.Diameter = max(m.Diameter, span[1]-span[0])
		}
	}
	return m, nil
}

func partSizes(g *graph.Graph, parts *Parts) ([]int32, error) {
	if parts == nil || len(parts.Part) != g.NumVertices() || parts.Count < 1 || parts.Count > g.NumVertices() {
		return nil, graph.Errorf("parts", "the parts do not fit a graph of %d vertices", g.NumVertices())
	}
	sizes := make([]int32, parts.Count)
	for v, part := range parts.Part {
		if part < 0 || int(part) >= parts.Count {
			return nil, graph.Errorf("parts", "the vertex %q is in part %d, but there are %d",
				g.ID(int32(v)), part, parts.Count)
		}
		sizes[part]++
	}
	return sizes, checkLength("delta", parts.Delta)
}

func checkChopShape(g *graph.Graph, c *Chopping) error {
	if c == nil || len(c.Annulus) != g.NumVertices() || len(c.Depth) != g.NumVertices() {
		return graph.Errorf("chop", "the chop does not fit a graph of %d vertices", g.NumVertices())
	}
	return checkLength("width", c.Width)
}

// measure searches from each vertex as far as limit, and on until it has met as
// many vertices with the same label as partSize asks for.
func measure[L comparable](
	ctx context.Context, g *graph.Graph, label []L, limit float64, partSize func(int32) int32, options MeasureOptions,
) (*scatterMeter[L], error) {
	n := g.NumVertices()
	s := &scatterMeter[L]{
		Search:    route.NewSearch(g.Adjacency()),
		adjacency: g.Adjacency(),
		label:     label,
		limit:     limit,
		seenFrom:  make([]int32, n),
		lastEdge:  make([]int32, n),
	}
	for _, i := range rand.New(rand.NewPCG(1, 1)).Perm(n) {
		if s.Work > measureSteps && !options.ForceExact {
			break
		}
		if err := s.measureFrom(ctx, int32(i), partSize(int32(i))); err != nil {
			return nil, err
		}
		s.Sources++
	}
	s.Exact = s.Sources == n
	return s, nil
}

// measureFrom takes in the short pairs of one source, and so many vertices of its part.
func (s *scatterMeter[L]) measureFrom(ctx context.Context, source, missing int32) error {
	s.Start(source)
	err := s.While(ctx, func(v int32, distance float64) bool {
		if missing > 0 && s.label[v] == s.label[source] {
			missing--
			s.Diameter = max(s.Diameter, distance)
		}
		return missing > 0 || distance <= s.limit
	})
	if err == nil {
		s.followBestPaths(source)
	}
	return err
}

// scatterMeter is the state of measure.
type scatterMeter[L comparable] struct {
	Measurement   // the worst over the sources so far
	*route.Search // exact as far as limit, from the latest source
	adjacency     *graph.Adjacency
	label         []L     // each vertex's part or annulus
	limit         float64 // the distance up to which a pair is short
	// seenFrom is the latest source, plus 1, whose best path to each vertex is known.
	seenFrom []int32
	// lastEdge ends that path.
	lastEdge []int32
	worst    shortPair
	// runs is the queue of followBestPaths, in order of cuts.
	runs []run
	// stack holds the vertices of the current run whose arcs are yet to be scanned.
	stack []int32
}

// run is a stretch of one label on a best path.
type run struct {
	first, edge  int32 // its first vertex, and the cut edge that leads there
	before       int32 // run, or graph.None
	cuts, labels int32 // the cut edges and distinct labels of the path, up to this run
}

// followBestPaths goes over the shortest paths from source in order of their
// cuts, a run at a time.
func (s *scatterMeter[L]) followBestPaths(source int32) {
	s.runs = append(s.runs[:0], run{first: source, before: graph.None, labels: 1})
	for i := 0; i < len(s.runs); i++ {
		r := s.runs[i]
		if s.seenFrom[r.first] == source+1 {
			continue
		}
		s.seenFrom[r.first], s.lastEdge[r.first] = source+1, r.edge
		s.Tau = max(s.Tau, int(r.labels))
		s.Cuts = max(s.Cuts, int(r.cuts))
		s.stack = append(s.stack, r.first)
		for len(s.stack) > 0 {
			u := s.stack[len(s.stack)-1]
			s.stack = s.stack[:len(s.stack)-1]
			if pair := (shortPair{source, u, r.cuts, s.Distance[u]}); pair.beats(s.worst) {
				s.worst = pair
			}
			for _, arc := range s.adjacency.Arcs(u) {
				v := arc.To
				d := s.Distance[v]
				if d > s.limit || s.Distance[u]+arc.Weight-d > d*tie || s.seenFrom[v] == source+1 {
					continue
				}
				if s.label[v] == s.label[u] {
					s.seenFrom[v], s.lastEdge[v] = source+1, arc.Edge
					s.stack = append(s.stack, v)
				} else {
					s.runs = append(s.runs, s.after(int32(i), arc))
				}
			}
		}
	}
}

// after returns the run that follows another beyond a cut edge.
func (s *scatterMeter[L]) after(before int32, cut graph.Arc) run {
	next := run{cut.To, cut.Edge, before, s.runs[before].cuts + 1, s.runs[before].labels}
	for ; before != graph.None; before = s.runs[before].before {
		s.Work++
		if s.label[s.runs[before].first] == s.label[cut.To] {
			return next
		}
	}
	next.labels++
	return next
}
