package role

import (
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/message"
)

// idleWords are the values of a status that say that an edge is not in use.
var idleWords = []string{
	"closed", "inactive", "disabled", "off", "abandoned", "disused", "retired", "removed", "decommissioned",
	"dismantled", "razed", "demolished", "proposed", "planned", "future", "construction", "under construction",
	"under_construction", "out of service", "out_of_service", "not in service", "mothballed", "cancelled",
}

// idleValues returns those with which a column says that an edge is not in use, or
// nil if its folded name is no usual one for that. A shapefile cuts names at ten bytes.
func idleValues(folded string) []string {
	switch folded {
	case "inservice", "active", "isactive", "enabled", "inuse", "operational", "brstatus", "activeflag", "isenabled":
		return records.FalseWords
	case "closed", "isclosed", "outofservice", "underconstruction", "disabled", "abandoned", "disused", "retired",
		"undercons", "outofser":
		return records.TrueWords
	case "status", "initialstatus", "initstatus", "linkstatus", "state", "lifecycle", "lifecyclestatus", "opstatus",
		"operationalstatus", "servicestatus", "highway", "railway", "lifecycles", "roadstatus", "assetstatus":
		return idleWords
	}
	return nil
}

// watch is a column that may say that an edge is not in use.
type watch struct {
	column int
	values []string
}

// maxWatches bounds the work on each record. It is a round number above real use.
const maxWatches = 16

// findWatches leaves alone a column whose values --where has chosen. In a power network,
// a switch that is closed conducts, and a status of 0 is out of service.
func (r *Roles) findWatches() {
	folded := r.folded
	isPower := slices.ContainsFunc(folded, func(name string) bool {
		return records.Among("bus bus0 frombus fbus", name)
	})
	var chosen []int
	for i, condition := range r.options.Where {
		if !condition.Negated {
			chosen = append(chosen, r.where[i])
		}
	}
	for column, name := range folded {
		values := idleValues(name)
		switch {
		case len(r.watches) == maxWatches:
		case values == nil || r.options.IsMinor || slices.Contains(chosen, column):
		case !isPower:
			r.watches = append(r.watches, watch{column, values})
		case name == "closed":
			r.watches = append(r.watches, watch{column, records.FalseWords})
		default:
			values = slices.DeleteFunc(slices.Clone(values), func(word string) bool { return word == "closed" })
			if name == "status" {
				values = append(values, "0", "false")
			}
			r.watches = append(r.watches, watch{column, values})
		}
	}
}

// Idle counts the edges that are kept, though a column says that they are not in use.
type Idle struct {
	count int
	// column is that of the first, and values are its distinct ones.
	column int
	values []string
}

func (r *Roles) noteIdle(row *records.Row, idle *Idle) {
	for _, w := range r.watches {
		cell := row.Cell(w.column)
		if records.IsAmong(w.values, cell) {
			idle.merge(Idle{1, w.column, []string{cell}})
			return
		}
	}
}

func (i *Idle) merge(later Idle) {
	if i.count == 0 {
		i.column = later.column
	}
	i.count += later.count
	for _, value := range later.values {
		if later.column == i.column && !records.IsAmong(i.values, value) {
			i.values = append(i.values, strings.Clone(value))
		}
	}
}

func (r *Roles) warnIdle(d *draft.Draft, idle Idle) {
	if idle.count > 0 {
		d.Log.Warn(message.IdleEdges, message.Plural(idle.count, "edge"), idle.values[0], r.nameOf(idle.column),
			r.names[idle.column]+"!="+strings.Join(idle.values, ","))
	}
}
