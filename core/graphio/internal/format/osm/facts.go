package osm

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/draft/role"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/linework"
	"github.com/hammock/hammock/core/graphio/internal/format/osm/pbf"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
)

// The names by which flags ask for what is measured, rather than for a tag.
const (
	lengthNames = "length distance"
	timeNames   = "time travel_time"
	wayID       = "id"
)

// wantedCells returns the names that flags ask each way for.
func wantedCells(o *draft.Options) []string {
	names := slices.DeleteFunc(slices.Clone(o.Sums), func(name string) bool {
		return name == weights.Geo || name == weights.One
	})
	if o.EdgeID != "" && o.EdgeID != role.RowNumber && !slices.Contains(names, o.EdgeID) {
		names = append(names, o.EdgeID)
	}
	for _, condition := range o.KeepEdges {
		if !slices.Contains(names, condition.Name) {
			names = append(names, condition.Name)
		}
	}
	return names
}

// valueOf returns the tag that --where names, in any case, or the way's id.
func valueOf(name string, id int64, tags []pbf.Tag) string {
	for _, tag := range tags {
		if strings.EqualFold(tag.Key, name) {
			return tag.Value
		}
	}
	if name == wayID {
		return strconv.FormatInt(id, 10)
	}
	return ""
}

func (x *extract) cellsOf(id int64, tags []pbf.Tag) []string {
	cells := make([]string, len(x.names))
	for i, name := range x.names {
		switch {
		case name == wayID:
			cells[i] = strconv.FormatInt(id, 10)
		case records.Among(lengthNames+" "+timeNames, name):
			cells[i] = "0" // until measureSums
		default:
			cells[i] = tagValue(tags, name)
		}
	}
	return cells
}

// addFacts gives the edges their ids and sums, and then their directions.
func (b *builder) addFacts() error {
	d := b.draft
	roles, err := role.FindRoles(d, role.Header{Names: b.names, Kind: "tag", Weight: -1})
	if err != nil {
		return err
	}
	for column, name := range b.names {
		if !slices.ContainsFunc(b.ways, func(w way) bool { return w.cells[column] != "" }) {
			return fmt.Errorf("no way has the tag %s; besides tags, there are id, length and time", message.Quote(name))
		}
	}
	batch := roles.NewBatch()
	for _, w := range b.ways {
		if _, err := roles.Read(&records.Row{Cells: w.cells}, &batch); err != nil {
			return fmt.Errorf("way %d: %w", w.ID, err)
		}
	}
	if err := roles.Close(d, &batch); err != nil {
		return err
	}
	if d.Options.Directed {
		batch.Travel = make([]draft.Travel, len(b.ways))
		for i, w := range b.ways {
			batch.Travel[i] = w.travel
		}
	}
	if err := linework.Spread(d, batch.Facts, b.firstEdge); err != nil {
		return err
	}
	b.measureSums()
	if b.timed && d.Options.Directed {
		d.Edges.Back = b.measure(b.backSpeed)
	}
	return nil
}

func (b *builder) speed(way int) float64     { return b.ways[way].speed }
func (b *builder) backSpeed(way int) float64 { return b.ways[way].backSpeed }

func (b *builder) measureSums() {
	d := b.draft
	for i, name := range d.Options.Sums {
		sum := &d.Edges.Sums[i]
		switch {
		case records.Among(lengthNames, name):
			sum.Values = b.measure(func(int) float64 { return kmhPerMetrePerSecond })
		case records.Among(timeNames, name):
			sum.Values, sum.Back = b.measure(b.speed), b.measure(b.backSpeed)
		}
	}
}

// measure returns each edge's seconds, at the speed of its way.
func (b *builder) measure(speedOf func(way int) float64) []float64 {
	edges := &b.draft.Edges
	seconds := make([]float64, edges.Len())
	for i := range b.ways {
		for e := b.firstEdge[i]; e < b.firstEdge[i+1]; e++ {
			seconds[e] = b.seconds(edges.Source[e], edges.Target[e], speedOf(i))
		}
	}
	return seconds
}
