package osm

import (
	"maps"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
)

// census counts some elements, and remembers the first.
type census struct {
	count int
	first int64
	about string
}

func (c *census) add(id int64, about string) {
	if c.count == 0 {
		c.first, c.about = id, about
	}
	c.count++
}

// countOthers counts the ways that the profile did not choose.
func (x *extract) countOthers() (count int) {
	for _, w := range x.leftOut {
		if w.why != filtered && w.why != deleted {
			count++
		}
	}
	return count
}

func (b *builder) countWays(has func(*way) bool) (c census) {
	for i := range b.ways {
		if w := &b.ways[i]; has(w) {
			c.add(w.ID, w.closingKey)
		}
	}
	return c
}

func (b *builder) summarize() {
	d := b.draft
	d.Log.Notef("%s: %d", b.profile.description, len(b.ways))
	d.Log.Count(message.OtherWays, b.countOthers(), "other way")
	d.Log.Skipped(b.clipped, "segment", "whose nodes are missing from the file")
	switch {
	case b.timed:
		d.Unit = "s"
		tagged := b.countWays(func(w *way) bool { return w.tagged }).count
		d.Log.Notef("travel times from speeds: maxspeed on %s, and a default on %d",
			message.Plural(tagged, "way"), len(b.ways)-tagged)
	case d.Options.Weight.Name == weights.One:
		draft.NoteOnes(d)
	default:
		d.Unit = "m"
		draft.NoteMeasured(d)
	}
	if unsure := b.countWays(func(w *way) bool { return w.unsure }); b.directed && unsure.count > 0 {
		d.Log.Warnf("a conditional or unknown oneway tag was not obeyed on %s", message.Plural(unsure.count, "way"))
	}
	if unread := b.countWays(func(w *way) bool { return w.unread }); unread.count > 0 {
		d.Log.Warnf("a default speed replaced a maxspeed that cannot be read on %s, first way %d",
			message.Plural(unread.count, "way"), unread.first)
	}
	if atTimes := b.countWays(func(w *way) bool { return w.closingKey != "" }); atTimes.count > 0 {
		d.Log.Warn(message.ClosedAtTimes, message.Plural(atTimes.count, "way"), atTimes.first, atTimes.about+"=")
	}
	b.warnLeftOut()
}

// warnLeftOut counts the ways that were left out, though a user may have wanted them.
func (b *builder) warnLeftOut() {
	d := b.draft
	isOnGraph := func(id int64) bool { return b.findVertex(id) != graph.None }
	byVerdict := map[verdict]*census{}
	for _, w := range b.leftOut {
		isExcluded := w.why >= firstExclusion && w.why != deleted && exclusions[w.why-firstExclusion].doubtful
		if !isExcluded && (w.ends == nil || !slices.ContainsFunc(w.ends[:], isOnGraph)) {
			continue
		}
		if byVerdict[w.why] == nil {
			byVerdict[w.why] = &census{}
		}
		byVerdict[w.why].add(w.id, "")
	}
	given := d.Options.Ways
	if given == "" {
		given = "highway"
	}
	for _, why := range slices.Sorted(maps.Keys(byVerdict)) {
		c := byVerdict[why]
		if why == unsignedFerry {
			d.Log.Warn(message.FerriesLeftOut, message.Plural(c.count, "ferry route"), c.first, given+";route=ferry")
			continue
		}
		e := exclusions[why-firstExclusion]
		tag := e.key + "=" + strings.Join(slices.Sorted(maps.Keys(e.values)), ",")
		d.Log.Warn(message.WaysLeftOut, message.Plural(c.count, "way"), e.key, c.first, given+";"+tag)
	}
}
