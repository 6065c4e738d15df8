// Package role says what the named cells of an edge mean, whatever format held them, and
// reads them into a draft.
package role

import (
	"fmt"
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
)

// RowNumber is the --edge-id that numbers a file's records from 1, unless a
// column has that name.
const RowNumber = "row"

// Roles says what the named cells of an edge mean, whatever format held them: its
// weight, its direction, its id and its sums. A flag that reads a cell is a
// field here, a line in [Wants], and a step of [Roles.Read].
//
// Columns count from 0, and are -1 where there is none.
type Roles struct {
	options *draft.Options
	names   []string
	folded  []string
	// columnOf has the first column with each folded name.
	columnOf map[string]int
	kind     string // the format's word for a column
	weight   pair
	unit     string // that the weight's name states
	// costs close directions whatever the weight is, as pgRouting's do.
	costs pair
	// takesTwins is true if other pairs than pgRouting's count.
	takesTwins bool
	// takesLesser is true if, without directions, an edge has the lesser of two weights.
	takesLesser bool
	guides      []guide
	// blank is the direction of an edge of which no guide says anything.
	blank draft.Travel
	// origin has the vertex at which a one-way edge starts. source is as in [Header].
	origin, source int
	storey         storeyColumns
	name           int // of the street
	id             int
	sums           []sumRole
	// where has the column of each condition.
	where   []int
	watches []watch
	marks   markRoles
}

type sumRole struct {
	pair
	// fixed is every edge's value if there is no column: 1, or weights.Unmeasured.
	fixed float64
}

// IsNamed reports whether a flag names an attribute.
func IsNamed(d *draft.Draft, name string) bool {
	o := &d.Options
	for _, given := range append([]string{o.Weight.Name, o.GraphWeight, o.Oneway, o.EdgeID}, o.Sums...) {
		if given != "" && records.FindName([]string{name}, given) == 0 {
			return true
		}
	}
	for _, condition := range o.Where {
		if records.FindName([]string{name}, condition.Name) == 0 {
			return true
		}
	}
	return wantsForMarks(o, name)
}

// Wants reports whether an attribute may get a role, so that a format whose
// edges name their own need keep no others.
func Wants(d *draft.Draft, name string) bool {
	o, folded := &d.Options, records.Fold(name)
	return IsNamed(d, name) || o.Weight.Name == "" && isLikelyWeight(name) ||
		mayBeTwin(folded, append([]string{o.Weight.Name}, o.Sums...)) ||
		slices.ContainsFunc(rulesFor(d), func(rule directionRule) bool { return records.Among(rule.names, folded) }) ||
		records.Among(bridgeNames+" "+tunnelNames+" "+layerNames, folded) ||
		o.EdgeID != "" && records.Among(streetNames, folded) ||
		folded == "from" && o.Directed
}

// Header describes the cells that a format hands over.
type Header struct {
	// Names is nil if there are none, when flags give columns by number.
	Names []string
	// Width is how many columns flags may give by number.
	Width int
	// Kind is the format's word for a column, such as "attribute".
	Kind string
	// Weight is the column of the weights, as from [ChooseWeight].
	Weight int
	// TakesLesser is true if, without directions, an edge with two costs has the
	// lesser. Otherwise it has the first.
	TakesLesser bool
	// Source is the column of the edges' sources, from 1, or 0 if none has them.
	Source int
	// Unasked is true if the cells are all that the file has, and not just those that flags name.
	Unasked bool
	// StandIn, if set, is as in [draft.Extension].
	StandIn func(wanted string, names []string) int
}

// FindRoles gives columns the roles that flags or their names call for.
func FindRoles(d *draft.Draft, h Header) (r *Roles, err error) {
	o := &d.Options
	r = &Roles{options: o, names: h.Names, folded: records.FoldAll(h.Names), kind: h.Kind, id: -1, name: -1}
	r.columnOf = map[string]int{}
	for column, name := range slices.Backward(r.folded) {
		r.columnOf[name] = column
	}
	r.findWeights(d, h)
	if err := r.findDirections(d, h); err != nil {
		return nil, err
	}
	r.storey = findStoreyColumns(nil)
	if h.Unasked && !o.IsMinor {
		r.storey = findStoreyColumns(r.folded)
		if o.EdgeID != "" {
			r.name = records.FindAny(r.folded, streetNames)
		}
	}
	if o.EdgeID != "" {
		r.id, err = h.find("edge_id", o.EdgeID)
		if err != nil && o.EdgeID != RowNumber && (o.EdgeID != "id" || !d.NumberedEdges) {
			return nil, message.NoEdgeIDs.Err(err)
		}
	}
	for _, name := range o.Sums {
		column, err := h.find("sum", name)
		role := sumRole{pair: r.withTwin(column)}
		switch {
		case err == nil:
		case name == weights.One:
			role.fixed = 1
		case name == weights.Geo || name == "length" && d.MadeOfLines:
			role.fixed = weights.Unmeasured()
		default:
			return nil, err
		}
		r.sums = append(r.sums, role)
	}
	for _, condition := range o.Where {
		column, err := h.find("where", condition.Name)
		if err != nil {
			return nil, err
		}
		r.where = append(r.where, column)
	}
	r.findWatches()
	return r, r.findMarks(d, h)
}

func (h Header) find(option message.Option, given string) (int, error) {
	if h.StandIn != nil && (option == "sum" || option == "edge_id") {
		if column := h.StandIn(given, h.Names); column >= 0 {
			return column, nil
		}
	}
	if h.Width > 0 {
		return records.FindColumn(option, given, h.Names, h.Width)
	}
	column := records.FindName(h.Names, given)
	if column < 0 {
		return -1, message.NoSuchColumn.Err(option, given, h.Kind, records.ListNames(h.Names))
	}
	return column, nil
}

func (r *Roles) findWeights(d *draft.Draft, h Header) {
	o := r.options
	r.takesTwins = h.Unasked && !o.IsMinor && d.Declared != draft.Forward
	r.weight = r.withTwin(h.Weight)
	r.costs = r.weight
	if r.costs.back < 0 && !o.IsMinor {
		r.costs = r.findCosts(h.Weight)
	}
	isPgRouting := r.weight.back >= 0 && !r.weight.marked && isCost(r.folded[h.Weight])
	r.takesLesser = isPgRouting && h.TakesLesser && !o.Directed
	if r.takesLesser {
		d.Log.Notef("each edge has the lesser of its cost and reverse_cost, of those that are not negative")
	} else if isPgRouting && !o.Directed {
		r.weight.back = -1
	}
	if h.Weight >= 0 && h.Names != nil {
		r.unit = records.UnitOf(h.Names[h.Weight])
	}
}

func (r *Roles) nameOf(column int) string {
	if r.names == nil {
		return fmt.Sprint("column ", column+1)
	}
	return fmt.Sprintf("the %s %s", r.kind, message.Quote(r.names[column]))
}

// columns lists, once each, those that [Roles.Read] looks at. One may be -1.
func (r *Roles) columns() []int {
	s := r.storey
	all := []int{r.weight.forward, r.weight.back, r.costs.forward, r.costs.back, r.origin, r.id, r.name}
	all = append(all, s.bridge, s.tunnel, s.layer, s.tags)
	all = slices.Concat(all, r.where, r.marks.keep, []int{r.marks.closedSource})
	for _, g := range r.guides {
		all = append(all, g.column)
	}
	for _, sum := range r.sums {
		all = append(all, sum.forward, sum.back)
	}
	for _, w := range r.watches {
		all = append(all, w.column)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// OnlyWeight reports whether [Roles.Read] does no more than read one weight.
func (r *Roles) OnlyWeight() bool { return !r.MakesFacts() && len(r.watches) == 0 }

// MakesFacts reports whether [Roles.Read] must see every record, as it fills columns.
func (r *Roles) MakesFacts() bool {
	return r.marks.any() || r.findsTravel() || r.storey.any() ||
		r.options.EdgeID != "" || len(r.sums)+len(r.where) > 0
}
