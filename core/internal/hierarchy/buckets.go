package hierarchy

import (
	"cmp"
	"context"
	"slices"

	"github.com/hammock/hammock/core/internal/lanes"
	"github.com/hammock/hammock/core/internal/parallel"
	"github.com/hammock/hammock/core/internal/route"
)

// Buckets holds the labels of a table's targets, by rank (Knopp et al.). Its columns are
// the targets in the order of their ranks. Those below a rank are then side by side, so a
// bucket is a few dense runs, and a row is filled by vector instructions. Goroutines may share it.
type Buckets struct {
	*Labels
	// direction is that in which sources climb.
	direction int
	// target holds that of each column.
	target []int
	// latest holds the last run of each rank that has one.
	latest map[int32]int32
	runs   []run
	// distance holds the cells of all runs, and sums the values of each cell in turn.
	distance, sums []float64
}

// run is the distances between a rank and the columns from first up to end.
type run struct {
	rank, first, end int32
	// previous is the rank's run before it, or none.
	previous int32
	// cell is that of its first column.
	cell int
}

// A run goes on over a gap of at most longestGap columns, which costs less than another run.
const longestGap = 8

// labelsPerTask is enough work to be worth waking a core. It is a round number, not a tuned one.
const labelsPerTask = 64

// Buckets labels the targets. With backward, rows hold the distances from them instead.
func (l *Labels) Buckets(ctx context.Context, targets [][]Seed, backward bool, workers int) (*Buckets, error) {
	b := &Buckets{Labels: l, target: make([]int, len(targets)), direction: upward}
	if backward {
		b.direction = downward
	}
	lowest := make([]int32, len(targets))
	for i, seeds := range targets {
		b.target[i], lowest[i] = i, l.eliminated
		for _, seed := range seeds {
			lowest[i] = min(lowest[i], l.rank[seed.Vertex])
		}
	}
	slices.SortFunc(b.target, func(i, j int) int { return cmp.Compare(lowest[i], lowest[j]) })
	labels := make([]label, len(targets))
	tasks := (len(targets) + labelsPerTask - 1) / labelsPerTask
	err := parallel.NewPool(workers, l.NewRouter).Each(ctx, tasks, func(r *Router, task int) error {
		for column := task * labelsPerTask; column < min((task+1)*labelsPerTask, len(labels)); column++ {
			r.climb(&r.down, 1-b.direction, targets[b.target[column]])
			labels[column] = label{
				rank: slices.Clone(r.down.rank), distance: slices.Clone(r.down.distance),
				sums: slices.Clone(r.down.sums),
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	b.findRuns(labels)
	b.fillRuns(labels)
	return b, nil
}

// findRuns also replaces each rank of the labels by its run.
func (b *Buckets) findRuns(labels []label) {
	b.latest = make(map[int32]int32, b.level.height)
	// open holds the latest run at each level, which most entries go on with.
	open := slices.Repeat([]int32{none}, b.level.height)
	for i, label := range labels {
		column := int32(i)
		for entry, r := range label.rank {
			at := &open[b.level.ofRank[r]]
			if *at == none || b.runs[*at].rank != r {
				*at = b.lastRun(r)
			}
			if *at == none || b.runs[*at].end+longestGap < column {
				b.runs = append(b.runs, run{rank: r, first: column, previous: *at})
				*at = int32(len(b.runs) - 1)
				b.latest[r] = *at
			}
			b.runs[*at].end = column + 1
			label.rank[entry] = *at
		}
	}
}

func (b *Buckets) lastRun(r int32) int32 {
	if run, known := b.latest[r]; known {
		return run
	}
	return none
}

func (b *Buckets) fillRuns(labels []label) {
	cells, width := 0, len(b.columns)
	for i := range b.runs {
		b.runs[i].cell = cells
		cells += int(b.runs[i].end - b.runs[i].first)
	}
	b.distance, b.sums = route.Unreached(cells), make([]float64, cells*width)
	for column, label := range labels {
		for entry, run := range label.rank {
			cell := b.runs[run].cell + column - int(b.runs[run].first)
			b.distance[cell] = label.distance[entry]
			copy(b.sums[cell*width:], label.sums[entry*width:(entry+1)*width])
		}
	}
}

// Filler fills rows of a table. It serves one goroutine.
type Filler struct {
	buckets *Buckets
	*climber
	label label
	// best is by column. With sums, top holds the entry and the cell that gave it.
	best []float64
	top  [][2]int
}

// NewFiller returns a filler of rows.
func (b *Buckets) NewFiller() *Filler {
	f := &Filler{buckets: b, climber: b.newClimber(), best: route.Unreached(len(b.target))}
	if len(b.columns) > 0 {
		f.top = make([][2]int, len(b.target))
	}
	return f
}

// Fill sets the distance to each target, and each sum where the distance is finite.
func (f *Filler) Fill(source []Seed, distance []float64, sums [][]float64) {
	b := f.buckets
	f.climb(&f.label, b.direction, source)
	for entry, r := range f.label.rank {
		for i := b.lastRun(r); i != none; i = b.runs[i].previous {
			f.lower(&b.runs[i], entry)
		}
	}
	width := len(sums)
	for column, target := range b.target {
		distance[target], f.best[column] = f.best[column], infinity
		for i := 0; i < width && distance[target] < infinity; i++ {
			top := f.top[column]
			sums[i][target] = f.label.sums[top[0]*width+i] + b.sums[top[1]*width+i]
		}
	}
}

func (f *Filler) lower(run *run, entry int) {
	best, far := f.best[run.first:run.end], f.label.distance[entry]
	onward := f.buckets.distance[run.cell:][:len(best)]
	if f.top == nil {
		lanes.Lower(best, onward, far)
		return
	}
	top := f.top[run.first:run.end]
	for i, rest := range onward {
		if through := far + rest; through < best[i] {
			best[i], top[i] = through, [2]int{entry, run.cell + i}
		}
	}
}
