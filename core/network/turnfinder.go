package network

import (
	"errors"
	"sync"

	"github.com/hammock/hammock/core/internal/turns"
)

// TurnFinder gives the edges of turns that are stated by edge ids. It serves one goroutine, and
// the work of all its calls together is at most linear in the network.
type TurnFinder struct {
	hasIDs bool
	finder func() *turns.Finder
}

// NewTurnFinder returns a finder, and builds nothing.
func (n *Network) NewTurnFinder() *TurnFinder {
	source, target, _ := n.graph.Columns()
	return &TurnFinder{len(n.details.EdgeIDs) > 0, sync.OnceValue(func() *turns.Finder {
		return turns.NewFinder(turns.Arcs{Source: source, Target: target}, n.details.EdgeIDs)
	})}
}

// Find returns each path that takes one arc of the first id, runs along each id between, and
// takes one arc of the last. It is an error if there is none.
func (f *TurnFinder) Find(ids []string) ([][]int32, error) {
	switch {
	case !f.hasIDs:
		return nil, errors.New("the edges have no ids")
	case len(ids) < 2:
		return nil, errors.New("a turn needs two edges or more")
	}
	return f.finder().Find(ids)
}
