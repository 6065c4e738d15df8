package gmns

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// movements gathers the ways on from each link that has any.
type movements struct {
	*Reader
	table
	edgeOf map[string]int32
	// entries are in the file's order. A movement may have a row for each lane, so exits
	// has the least penalty.
	entries []draft.Step
	exits   map[draft.Step]map[draft.Step]float64
	// firstFault is that of the first row that cannot be obeyed.
	firstFault error
}

// addMovements lets a link that has movements lead on only by those.
func (r *Reader) addMovements() error {
	d := r.draft
	if !d.Options.Directed {
		return nil
	}
	found, err := r.beside("movement", "iblinkid")
	switch {
	case err != nil && d.Options.Turns:
		return err
	case found == nil:
		return nil
	}
	d.TurnKind, d.StatedTurns = "movement", len(found.Rows)
	if !d.Options.Turns {
		return nil
	}
	m := &movements{
		Reader: r, table: newTable(found), edgeOf: map[string]int32{}, exits: map[draft.Step]map[draft.Step]float64{},
	}
	for e, cells := range d.Retained {
		if _, repeated := m.edgeOf[plainID(cells[linkID])]; repeated {
			return fmt.Errorf("the movements need a link_id of its own for each link, but two have %s",
				message.Quote(cells[linkID]))
		}
		m.edgeOf[plainID(cells[linkID])] = int32(e)
	}
	for i := range m.Rows {
		if err := m.add(i); err != nil {
			d.UnobeyedTurns++
			if m.firstFault == nil {
				m.firstFault = fmt.Errorf("line %d, %w", m.Rows[i].Line+1, err)
			}
		}
	}
	d.StatedTurns -= d.UnobeyedTurns
	if m.firstFault != nil {
		d.Log.Warnf("%s cannot be obeyed, first that on %v", message.Plural(d.UnobeyedTurns, "movement"), m.firstFault)
	}
	m.restrict()
	return nil
}

func (m *movements) add(row int) error {
	var links [2]int32
	for i, column := range [...]string{"iblinkid", "oblinkid"} {
		var known bool
		if links[i], known = m.edgeOf[plainID(m.cell(row, column))]; !known {
			return fmt.Errorf("as no link has the id %s", message.Quote(m.cell(row, column)))
		}
	}
	entry, exit, meet := m.stepsAt(m.cell(row, "nodeid"), links[0], links[1])
	if !meet {
		return errors.New("whose links do not meet at its node")
	}
	if m.exits[entry] == nil {
		m.entries, m.exits[entry] = append(m.entries, entry), map[draft.Step]float64{}
	}
	if !m.allows(m.cell(row, "alloweduses")) {
		return nil
	}
	penalty, err := m.penaltyOf(m.cell(row, "penalty"))
	if earlier, ok := m.exits[entry][exit]; !ok || penalty < earlier {
		m.exits[entry][exit] = penalty
	}
	return err
}

// maxPenalty, in seconds, keeps the sum of any number of them finite.
const maxPenalty = 1e12

// penaltyOf returns 0 with its error.
func (m *movements) penaltyOf(cell string) (float64, error) {
	penalty, _, ok := number.ParseLocal(cell, m.draft.Options.Weight.Decimal)
	switch {
	case cell == "":
		return 0, nil
	case !ok || !(penalty >= 0 && penalty <= maxPenalty):
		return 0, fmt.Errorf("whose penalty %s is no number of seconds", message.Quote(cell))
	}
	return penalty, nil
}

// stepsAt finds the directions in which two links pass a node, which a row may leave out.
// An undirected link may be taken backward.
func (m *movements) stepsAt(node string, from, to int32) (entry, exit draft.Step, meet bool) {
	d := m.draft
	v, known := d.FindNode(node)
	for _, entry := range [...]draft.Step{{Edge: from}, {Edge: from, Backward: true}} {
		for _, exit := range [...]draft.Step{{Edge: to}, {Edge: to, Backward: true}} {
			_, at := d.Edges.Ends(entry)
			start, _ := d.Edges.Ends(exit)
			if at == start && (node == "" || known && at == v) {
				return entry, exit, true
			}
		}
	}
	return entry, exit, false
}

// restrict gives the draft its rules. Penalties are in seconds, so they add to no other weight.
func (m *movements) restrict() {
	d := m.draft
	unit, isTime := weights.SecondsIn[d.Unit]
	penalties := 0
	for _, entry := range m.entries {
		exits := slices.SortedFunc(maps.Keys(m.exits[entry]), draft.Step.Compare)
		d.Restrict(draft.Restriction{Path: []draft.Step{entry}, Only: true, Exits: exits})
		for _, exit := range exits {
			penalty := m.exits[entry][exit]
			if penalty > 0 {
				penalties++
			}
			if penalty > 0 && isTime {
				d.Restrict(draft.Restriction{Path: []draft.Step{entry, exit}, Cost: penalty / unit})
			}
		}
	}
	if penalties > 0 && !isTime {
		d.Log.Warn(message.UnusedPenalties, message.Plural(penalties, "movement"))
	}
}
