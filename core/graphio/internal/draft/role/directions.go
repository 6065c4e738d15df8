package role

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
)

// The folded names of columns with directions, likeliest first.
const (
	directedName = "directed"
	onewayNames  = "oneway isoneway onewayyn onewaydir einbahn einbahnstrasse sensunique"
	twoWayNames  = "twoway istwoway twowayyn 2way bidirectional isbidirectional bidir bidirected bothways " +
		"bothdirections bothdir undirected doublesens"
	// These may as well hold compass points.
	looseNames = "dirtravel traveldir traveldirection directionoftravel trafdir trafficdir trafficdirection " +
		"sensdecirculation sens fahrtrichtung direction dir"
)

// directionRule says how a column with one of some names gives directions.
type directionRule struct {
	names string
	// read takes a cell that is not empty, and returns draft.Unstated if it says nothing.
	read func(cell string) draft.Travel
	// blank is the direction of an edge of which no column says anything, if not the usual one.
	blank draft.Travel
	// loose is true if the name does not prove that the column holds directions.
	loose bool
	// adds is true if the column speaks where those above it are silent. Of the others, only the
	// first is read.
	adds bool
	// needs has names of which the file must have one too.
	needs string
}

var directionRules = []directionRule{
	{names: directedName, read: spell},
	{names: onewayNames, read: spell, blank: draft.Both},
	{names: twoWayNames, read: readTwoWay, loose: true},
	{names: "accessrestrictions accessres", read: readRestrictions, blank: draft.Both},
	{names: looseNames, read: spell, blank: draft.Both, loose: true},
	{names: tagNames, read: readTags, adds: true},
	{names: "junction", read: impliedBy, adds: true},
	// Without OpenStreetMap's oneway, one line may stand for both of a motorway's sides.
	{names: "highway", read: impliedBy, adds: true, needs: "oneway othertags alltags"},
}

// osmnxRule reads OSMnx's oneway, which simplification may have made a list.
var osmnxRule = directionRule{read: func(cell string) draft.Travel {
	if cell == "False" || cell != "True" && records.IsAmong(records.FalseWords, cell) {
		return draft.Both
	}
	return draft.Forward
}}

func readTwoWay(cell string) draft.Travel {
	switch {
	case records.IsAmong(records.TrueWords, cell), records.IsAmong([]string{"ja", "oui", "wahr", "vrai"}, cell):
		return draft.Both
	case records.IsAmong(records.FalseWords, cell), records.IsAmong([]string{"nein", "non", "falsch", "faux"}, cell):
		return draft.Forward
	case weights.IsNull(cell):
		return draft.Unstated
	}
	return spell(cell)
}

// guide is a column that gives directions.
type guide struct {
	column int
	directionRule
}

// rulesFor returns those that are used unasked. A graph that says what it is keeps a oneway
// attribute only as a record of its origin, as in OSMnx.
func rulesFor(d *draft.Draft) []directionRule {
	if d.Declared != draft.Unstated || d.Options.IsMinor {
		return directionRules[:1]
	}
	return directionRules
}

// ruleOf returns how a column that the user has named is read.
func ruleOf(folded string) directionRule {
	for _, rule := range directionRules {
		if records.Among(rule.names, folded) {
			rule.loose, rule.adds = false, false
			if rule.names != directedName && rule.names != twoWayNames {
				rule.blank = draft.Both
			}
			return rule
		}
	}
	return directionRule{read: spell, blank: draft.Both}
}

func (r *Roles) has(names string) bool { return records.FindAny(r.folded, names) >= 0 }

func (r *Roles) findDirections(d *draft.Draft, h Header) error {
	isOSMnx := r.has("oneway") && r.has("key") && r.has("u") && r.has("reversed osmid")
	switch {
	case r.options.Oneway != "":
		column, err := h.find("oneway", r.options.Oneway)
		if err != nil {
			return err
		}
		r.guides = []guide{{column, ruleOf(records.Fold(r.options.Oneway))}}
	case r.costs.back >= 0 && !r.costs.marked && (r.costs.forward >= 0 && isCost(r.folded[r.costs.forward])):
		return nil // pgRouting's costs say all
	case isOSMnx && d.Declared == draft.Unstated:
		r.guides = []guide{{r.columnOf["oneway"], osmnxRule}}
		d.Usual, d.Mirrors = draft.Forward, draft.TwoWayRows
	default:
		r.findGuides(rulesFor(d), h.Unasked)
	}
	// GMNS's links are arcs unless they say otherwise. Its dir_flag is about their shapes.
	if d.Usual == draft.Unstated && r.has(directedName+" dirflag") {
		d.Usual = draft.Forward
	}
	r.findBlank(d)
	r.findOrigin(h)
	unused := records.FindAny(r.folded, onewayNames+" "+twoWayNames)
	if r.options.Directed && len(r.guides) == 0 && unused >= 0 && d.Declared == draft.Both {
		d.Log.Warn(message.UnusedOneway, r.nameOf(unused))
	}
	return nil
}

func (r *Roles) findGuides(rules []directionRule, unasked bool) {
	for _, rule := range rules {
		column := records.FindAny(r.folded, rule.names)
		switch {
		case column < 0, rule.needs != "" && !r.has(rule.needs):
		case rule.adds && unasked, !rule.adds && len(r.guides) == 0:
			r.guides = append(r.guides, guide{column, rule})
		}
	}
}

func (r *Roles) findBlank(d *draft.Draft) {
	if len(r.guides) > 0 {
		r.blank = r.guides[0].blank
	}
	switch {
	case r.blank != draft.Unstated:
	case r.costs.back >= 0 && d.Usual == draft.Unstated:
		r.blank = draft.Both
	case len(r.guides) > 0 && r.guides[0].names == twoWayNames:
		r.blank = cmp.Or(d.Usual, draft.Forward)
	}
}

// findOrigin is for OSMnx's undirected graphs, whose u and v come in any order. A one-way
// street starts at its from.
func (r *Roles) findOrigin(h Header) {
	r.origin, r.source = -1, h.Source
	if h.Source > 0 && r.has("oneway") && r.has("from") && r.has("to") && r.has("osmid reversed") {
		r.origin = r.columnOf["from"]
	}
}

// findsTravel reports whether records have directions of their own.
func (r *Roles) findsTravel() bool { return len(r.guides) > 0 || r.costs.back >= 0 }

// headings is what a batch has seen of directions.
type headings struct {
	// spoke marks the guides that have given one.
	spoke uint8
	// unknown is the first that has no known spelling, on unknownLine.
	unknown     string
	unknownLine int
	// These count the records with two weights that differ, with a huge cost, and with no open direction.
	uneven, huge, closed int
}

func (h *headings) merge(later *headings, base int) {
	h.spoke |= later.spoke
	h.uneven += later.uneven
	h.huge += later.huge
	h.closed += later.closed
	if h.unknown == "" {
		h.unknown, h.unknownLine = later.unknown, base+later.unknownLine
	}
}

// readGuides returns what the first guide says that says anything.
func (r *Roles) readGuides(row *records.Row, h *headings) draft.Travel {
	for i := range r.guides {
		g := &r.guides[i]
		cell := row.Cell(g.column)
		if cell == "" || g.loose && h.unknown != "" || len(r.guides) > 1 && isNoValue(cell) {
			continue
		}
		travel := g.read(cell)
		if travel == unknownWord && h.unknown == "" {
			h.unknown, h.unknownLine = strings.Clone(cell), row.Line
		}
		if travel == draft.Unstated {
			continue
		}
		h.spoke |= 1 << i
		if r.origin >= 0 && travel == draft.Forward && startsElsewhere(row.Cell(r.origin), row.Cell(r.source-1)) {
			return draft.Backward
		}
		return travel
	}
	return draft.Unstated
}

// isNoValue is true of what pandas and R write for an empty cell.
func isNoValue(cell string) bool {
	return cell == "NA" || cell == "nan" || cell == "NaN" || cell == "None" || cell == "NULL"
}

func startsElsewhere(origin, source string) bool {
	return origin != "" && strings.TrimSuffix(origin, ".0") != strings.TrimSuffix(source, ".0")
}

// narrow closes the directions that a pair of costs closes.
func narrow(travel draft.Travel, closed [2]closure) draft.Travel {
	if travel != draft.Unstated && travel != draft.Both || closed == [2]closure{} {
		return travel
	}
	return draft.TravelOf(closed[0] == open, closed[1] == open)
}

// closeDirections settles what the guides have said, once all records are read.
func (r *Roles) closeDirections(d *draft.Draft, b *Batch) error {
	directed, h := r.options.Directed, &b.headings
	d.Log.Skipped(h.closed, "edge", "whose costs are both negative")
	if h.huge > 0 && directed {
		d.Log.Notef("a huge cost, such as 1000000, closes one direction of %s", message.Plural(h.huge, "edge"))
	}
	d.Ignored += h.uneven
	var sources []string
	if r.costs.back >= 0 {
		for _, column := range [...]int{r.costs.forward, r.costs.back} {
			if column >= 0 {
				sources = append(sources, r.nameOf(column))
			}
		}
	}
	blank := r.blank
	switch {
	case h.unknown != "" && r.guides[0].loose:
		if directed {
			d.Log.Warnf("%s was not taken for directions, as it has %s (line %d)",
				r.nameOf(r.guides[0].column), message.Quote(h.unknown), h.unknownLine)
		}
		clear(b.Travel)
		h.spoke, blank = 0, draft.Unstated
	case h.unknown != "" && directed:
		return fmt.Errorf("line %d: %s has %s, which is no direction such as yes, no, -1, FT, TF or B",
			h.unknownLine, r.nameOf(r.guides[0].column), message.Quote(h.unknown))
	default:
		for i, g := range r.guides {
			if !g.adds || h.spoke&(1<<i) != 0 {
				sources = append(sources, r.nameOf(g.column))
			}
			if g.names == tagNames && h.spoke&(1<<i) != 0 { // then the tags of two-way streets are silent
				blank = cmp.Or(blank, d.Usual, draft.Both)
			}
		}
	}
	if r.costs.back >= 0 {
		blank = draft.Both
	}
	if len(sources) == 0 {
		b.Travel = nil
		return nil
	}
	if directed {
		d.Log.Notef("directions from %s", strings.Join(sources, " and "))
	}
	r.settle(d, b.Travel, blank)
	return nil
}

func (r *Roles) settle(d *draft.Draft, column []draft.Travel, blank draft.Travel) {
	if r.options.Directed && slices.Contains(column, sometimes) {
		count := 0
		for _, travel := range column {
			if travel == sometimes {
				count++
			}
		}
		d.Log.Warn(message.PartlyOneWay, message.Plural(count, "edge"), r.nameOf(r.guides[0].column))
	}
	if settleWords(column, blank) && r.options.Directed && r.blank == draft.Both {
		d.Log.Warnf("%s has no B, so its T and F were taken for true and false, not for to and from",
			r.nameOf(r.guides[0].column))
	}
}
