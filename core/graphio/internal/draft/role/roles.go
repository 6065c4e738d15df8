// Package role says what the named cells of an edge mean, whatever format held them, and
// reads them into a draft.
package role

import (
	"fmt"
	"slices"
	"strings"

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
	kind    string // the format's word for a column
	weight  pair
	// costs are pgRouting's, whose signs close directions whatever the weight is.
	costs  pair
	oneway int
	// blank is the meaning of an empty cell in that column.
	blank draft.Travel
	// loose is true if the column's name does not prove that it holds directions.
	loose bool
	id    int
	sums  []sumRole
	// where has the column of each condition.
	where   []int
	watches []watch
	marks   markRoles
}

// pair is a column, and its twin for the way back, such as reverse_cost.
type pair struct{ forward, back int }

type sumRole struct {
	pair
	// fixed is every edge's value if there is no column: 1, or weights.Unmeasured.
	fixed float64
}

// Wants reports whether an attribute may get a role, so that a format whose
// edges name their own need keep no others.
func Wants(d *draft.Draft, name string) bool {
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
	folded := records.Fold(name)
	return wantsForMarks(o, name) || o.Weight.Name == "" && len(records.LikelyWeights([]string{name})) > 0 ||
		folded == "cost" || strings.HasPrefix(folded, "reversecost") || folded == "rcost" ||
		records.Among(directionNames(d), folded)
}

// directionNames are those that are used unasked. A graph that says what it is
// keeps a oneway attribute only as a record of its origin, as in OSMnx.
func directionNames(d *draft.Draft) string {
	if d.Declared != draft.Unstated || d.Options.IsMinor {
		return directedName
	}
	return directedName + " " + onewayNames + " " + looseNames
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
}

// FindRoles gives columns the roles that flags or their names call for.
func FindRoles(d *draft.Draft, h Header) (r *Roles, err error) {
	o := &d.Options
	r = &Roles{options: o, names: h.Names, kind: h.Kind, oneway: -1, id: -1}
	r.weight = r.withTwin(h.Weight)
	r.costs = r.weight
	if r.costs.back < 0 && !o.IsMinor {
		r.costs = r.withTwin(records.FindName(h.Names, "cost"))
	}
	if !o.Directed && !h.TakesLesser {
		r.weight.back = -1
	}
	if r.weight.back >= 0 && !o.Directed {
		d.Log.Notef("each edge has the lesser of its cost and reverse_cost, of those that are not negative")
	}
	if err := r.findOneway(d, h); err != nil {
		return nil, err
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
	return r, r.findMarks(h)
}

func (h Header) find(option message.Option, given string) (int, error) {
	if h.Width > 0 {
		return records.FindColumn(option, given, h.Names, h.Width)
	}
	column := records.FindName(h.Names, given)
	if column < 0 {
		return -1, message.NoSuchColumn.Err(option, given, h.Kind, records.ListNames(h.Names))
	}
	return column, nil
}

// withTwin pairs cost with reverse_cost, and cost_s with reverse_cost_s.
func (r *Roles) withTwin(column int) pair {
	if column < 0 || r.names == nil || !strings.HasPrefix(records.Fold(r.names[column]), "cost") {
		return pair{column, -1}
	}
	name := records.Fold(r.names[column])
	return pair{column, records.FindAny(records.FoldAll(r.names), "reverse"+name+" r"+name)}
}

func (r *Roles) findOneway(d *draft.Draft, h Header) (err error) {
	folded := records.FoldAll(h.Names)
	has := func(name string) bool { return slices.Contains(folded, name) }
	switch {
	case r.options.Oneway != "":
		r.oneway, err = h.find("oneway", r.options.Oneway)
	case r.costs.back >= 0:
		if r.options.Directed {
			d.Log.Notef("directions from %s and %s", r.nameOf(r.costs.forward), r.nameOf(r.costs.back))
		}
		return nil
	case has("oneway") && has("reversed") && has("key") && has("u"): // OSMnx has a row for each direction
		d.Usual = draft.Forward
	default:
		r.oneway = records.FindAny(folded, directionNames(d))
		r.loose = r.oneway >= 0 && records.Among(looseNames, folded[r.oneway])
	}
	// GMNS's links are arcs unless they say otherwise. Its dir_flag is about their shapes.
	if d.Usual == draft.Unstated && (has(directedName) || has("dirflag")) {
		d.Usual = draft.Forward
	}
	if r.oneway >= 0 && (h.Names == nil || folded[r.oneway] != directedName) {
		r.blank = draft.Both
	}
	unused := records.FindAny(folded, onewayNames)
	if r.options.Directed && r.oneway < 0 && unused >= 0 && d.Declared == draft.Both {
		d.Log.Warn(message.UnusedOneway, r.nameOf(unused))
	}
	return err
}

func (r *Roles) nameOf(column int) string {
	if r.names == nil {
		return fmt.Sprint("column ", column+1)
	}
	return fmt.Sprintf("the %s %s", r.kind, message.Quote(r.names[column]))
}

// OnlyWeight reports whether [Roles.Read] does no more than read one weight.
func (r *Roles) OnlyWeight() bool { return !r.MakesFacts() && len(r.watches) == 0 }

// MakesFacts reports whether [Roles.Read] must see every record, as it fills columns.
func (r *Roles) MakesFacts() bool {
	return r.marks.any() ||
		r.oneway >= 0 || r.costs.back >= 0 || r.options.EdgeID != "" || len(r.sums)+len(r.where) > 0
}
