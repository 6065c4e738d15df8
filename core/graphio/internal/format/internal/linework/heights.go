package linework

import (
	"math"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/internal/message"
)

// heights finds the vertices at which lines lie one above the other.
type heights struct {
	first   []float64 // by vertex, or NaN
	apart   map[int32]bool
	example int32
	gap     float64 // at the example, which has the widest
}

func (h *heights) add(v int32, height, clearance float64) {
	for len(h.first) <= int(v) {
		h.first = append(h.first, math.NaN())
	}
	gap := math.Abs(height - h.first[v])
	if math.IsNaN(h.first[v]) {
		h.first[v] = height
	}
	if !(gap >= clearance) {
		return
	}
	if h.apart == nil {
		h.apart = map[int32]bool{}
	}
	h.apart[v] = true
	if gap > h.gap {
		h.example, h.gap = v, gap
	}
}

// warn takes the word for heights, such as "levels".
func (h *heights) warn(d *draft.Draft, word string) {
	if len(h.apart) > 0 {
		d.Log.Warn(message.JoinedLevels, word, message.Plural(len(h.apart), "vertex"), d.IDs.ID(h.example), h.gap)
	}
}
