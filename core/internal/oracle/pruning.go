package oracle

// pruning lets an oracle that has whole rows scan by pruned searches, for as long as
// those are cheaper. The zero value never does.
type pruning struct {
	searches *Searches
	// cost is how many times longer a unit of a search takes than one of a sweep.
	cost int64
}

func (p pruning) costs() Costs { return Costs{Prunes: p.searches != nil, BySource: true} }

func (p pruning) compare(k int, whole *wholeRows, minor Minor) *rowComparison {
	comparison := &rowComparison{k: k, whole: whole, searchCost: p.cost}
	if p.searches != nil {
		comparison.pruned = func() *searchRows { return p.searches.newRows(minor.Graph) }
	}
	return comparison
}
