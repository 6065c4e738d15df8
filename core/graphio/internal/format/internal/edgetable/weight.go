package edgetable

import (
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/draft/role"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
)

func (c *Columns) chooseWeight(d *draft.Draft, sample records.Table) (err error) {
	names, wanted := sample.Names, d.Options.Weight.Name
	if records.IsNumber(wanted) && records.FindName(names, wanted) < 0 {
		c.Weight, err = records.FindColumn("weight", wanted, names, c.Width)
		d.Log.Notef("weights from column %d", c.Weight+1)
		return err
	}
	if c.Weight = d.StandIn(wanted, names); c.Weight >= 0 {
		return nil
	}
	candidates, numeric := c.weightCandidates(sample)
	if wanted != "" {
		candidates = names
	}
	hasLine := func(r records.Row) bool { return IsLine(r.Cell(c.shape)) }
	c.Weight, err = role.ChooseWeight(d, candidates, "column")
	switch {
	case err != nil:
		return err
	case c.Weight >= 0 || wanted != "":
	case len(numeric) > 0:
		return message.UnknownWeight.Err(message.QuoteAll(numeric))
	case !d.Options.IsMinor && slices.ContainsFunc(sample.Rows, hasLine):
		d.Log.Notef("no column holds lengths, so each edge is as long as its line")
		d.Options.Weight.Name, c.needsShapes = weights.Geo, true
	default:
		d.Log.Notef("no column holds lengths, so every edge has the weight 1")
		warnTimes(d, sample)
	}
	return nil
}

// warnTimes points to a column of times such as 0:12:30, which may be times of day.
func warnTimes(d *draft.Draft, sample records.Table) {
	if len(sample.Rows) == 0 {
		return
	}
	cells := sample.Rows[0].Cells
	for column, cell := range cells[:min(len(cells), len(sample.Names))] {
		if _, ok := weights.ParseTime(cell, ""); ok {
			d.Log.Warn(message.UnusedNumbers, message.Quote(sample.Names[column]))
			return
		}
	}
}

// maxRivals is how many of the columns named like a weight are searched for one
// with numbers. It keeps a header of thousands of them from taking quadratic
// time, and is a round number above real use.
const maxRivals = 10

// weightCandidates blanks the names of the columns that cannot hold the
// weights. It also lists those that hold measurements.
func (c *Columns) weightCandidates(sample records.Table) (candidates, numeric []string) {
	names := sample.Names
	hasNumbers := func(column int) bool { return records.Numeric(sample.Rows, column) }
	candidates = slices.Clone(names)
	candidates[c.Source], candidates[c.Target] = "", ""
	for column, name := range candidates {
		if !records.IsLabel(name) && hasNumbers(column) {
			numeric = append(numeric, name)
		}
	}
	likely := records.LikelyWeights(candidates)
	someHaveNumbers := slices.ContainsFunc(likely[:min(len(likely), maxRivals)], hasNumbers)
	isGMNS := records.Fold(names[c.Source]) == "fromnodeid" && records.FindName(names, "length") >= 0
	for _, column := range likely {
		isToll := isGMNS && records.Fold(names[column]) == "cost"
		if isToll || someHaveNumbers && !hasNumbers(column) {
			candidates[column] = ""
		}
	}
	return candidates, numeric
}
