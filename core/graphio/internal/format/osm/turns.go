package osm

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/internal/message"
)

// maxViaSteps bounds the work for one restriction. The longest real ones have a few dozen segments.
const maxViaSteps = 1000

const tooLong fault = "runs via more than 1000 segments"

// tracer finds the edges of restrictions.
type tracer struct {
	*builder
	// These have only the members of restrictions. A way that the file lacks is in neither.
	wayOf   map[int64]int
	leftFor map[int64]verdict
}

// addRestrictions gives the draft the restrictions if they are to be obeyed, and else counts them.
func (b *builder) addRestrictions() {
	d := b.draft
	relations := slices.DeleteFunc(b.relations, func(r relation) bool { return r.restriction == nil })
	if d.Options.TurnTable {
		for _, w := range b.leftOut {
			if w.why != deleted && d.Options.EdgeID == wayID {
				d.LeaveOutID(strconv.FormatInt(w.id, 10))
			}
		}
	}
	d.StatedTurns = len(relations)
	if !d.Options.Turns || len(relations) == 0 {
		return
	}
	t := b.newTracer(relations)
	var unobeyed, atTimes census
	for _, r := range relations {
		why := r.restriction.fault
		if why == sound {
			why = t.add(r.restriction)
		}
		if why != sound {
			unobeyed.add(r.ID, string(why))
		} else if r.restriction.atTimes {
			atTimes.add(r.ID, "")
		}
	}
	d.StatedTurns -= unobeyed.count
	d.UnobeyedTurns = unobeyed.count
	if unobeyed.count > 0 {
		d.Log.Warnf("%s cannot be obeyed, first relation %d, which %s",
			message.Plural(unobeyed.count, "turn restriction"), unobeyed.first, unobeyed.about)
	}
	if atTimes.count > 0 {
		d.Log.Warnf("%s for certain times taken to hold always, first relation %d",
			message.Plural(atTimes.count, "turn restriction"), atTimes.first)
	}
}

func (b *builder) newTracer(relations []relation) *tracer {
	isMember := map[int64]bool{}
	for _, r := range relations {
		for _, id := range r.restriction.ways() {
			isMember[id] = true
		}
	}
	t := &tracer{builder: b, wayOf: map[int64]int{}, leftFor: map[int64]verdict{}}
	for i := range b.ways {
		if id := b.ways[i].ID; isMember[id] {
			t.wayOf[id] = i
		}
	}
	for _, w := range b.leftOut {
		if isMember[w.id] && w.why != deleted {
			t.leftFor[w.id] = w.why
		}
	}
	return t
}

func (r *restriction) ways() []int64 {
	if r.viaNode {
		return slices.Concat(r.from, r.to)
	}
	return slices.Concat(r.from, r.via, r.to)
}

// add obeys what it can of a restriction. One whose trips need a way that was left out binds nobody.
func (t *tracer) add(r *restriction) (why fault) {
	isLeftOut := func(id int64) bool { _, ok := t.leftFor[id]; return ok }
	if !r.viaNode && slices.ContainsFunc(r.via, isLeftOut) {
		return sound
	}
	for _, from := range r.from {
		for _, to := range r.to {
			if !isLeftOut(from) && (r.only || !isLeftOut(to)) {
				why = cmp.Or(why, t.addTurn(r, from, to))
			}
		}
	}
	return why
}

// approach is a trip up to the point where it leaves a restriction's via.
type approach struct {
	steps []draft.Step
	end   int64 // the node
}

func (t *tracer) addTurn(r *restriction, from, to int64) fault {
	approaches, why := t.approaches(r, from)
	if why != sound {
		return why
	}
	_, hasTo := t.wayOf[to]
	leftFor, isLeftOut := t.leftFor[to]
	switch {
	case isLeftOut && leftFor == filtered: // the sign stands, though the user has closed the road
		for _, a := range approaches {
			t.addOnly(a, nil)
		}
		return sound
	case isLeftOut:
		return noWayOn
	case !hasTo:
		return cutOff
	}
	why = disjoint
	for _, a := range approaches {
		exits, exitFault := t.stepsAt(to, a.end, false)
		if exitFault == sound && r.only {
			exits = slices.DeleteFunc(exits, func(s draft.Step) bool { return !t.isOpen(to, s) })
			if len(exits) == 0 {
				exitFault = noWayOn
			}
		}
		switch {
		case exitFault == disjoint:
		case exitFault != sound:
			why = exitFault
		case r.only:
			t.addOnly(a, exits)
			why = sound
		default:
			t.addBans(a, exits)
			why = sound
		}
	}
	return why
}

func (t *tracer) addBans(a approach, exits []draft.Step) {
	for _, exit := range exits {
		t.draft.Restrict(draft.Restriction{Path: append(slices.Clip(a.steps), exit), Cost: math.Inf(1)})
	}
}

// addOnly binds a trip only once it has taken the whole via, so it may leave that early.
func (t *tracer) addOnly(a approach, exits []draft.Step) {
	t.draft.Restrict(draft.Restriction{Path: a.steps, Only: true, Exits: exits})
}

func (t *tracer) isOpen(id int64, s draft.Step) bool {
	ahead, back := t.ways[t.wayOf[id]].travel.Opens()
	return ahead && !s.Backward || back && s.Backward
}

// approaches returns the trips from a way through the via: mostly one, but a ring has two ends.
func (t *tracer) approaches(r *restriction, from int64) (found []approach, why fault) {
	starts := r.via
	if !r.viaNode {
		first, ok := t.wayOf[r.via[0]]
		if !ok || len(t.ways[first].nodes) == 0 {
			return nil, cutOff
		}
		nodes := t.ways[first].nodes
		starts = slices.Compact([]int64{nodes[0], nodes[len(nodes)-1]})
	}
	why = disjoint
	for _, start := range starts {
		entries, startFault := t.stepsAt(from, start, true)
		through := approach{end: start}
		if startFault == sound && !r.viaNode {
			through, startFault = t.follow(r.via, start)
		}
		if startFault != sound {
			why = worse(why, startFault)
			continue
		}
		for _, entry := range entries {
			found = append(found, approach{slices.Concat([]draft.Step{entry}, through.steps), through.end})
		}
	}
	if len(found) == 0 {
		return nil, why
	}
	return found, sound
}

// worse prefers any fault to that of an end that was only tried.
func worse(a, b fault) fault {
	if a == disjoint {
		return b
	}
	return a
}

// stepsAt returns the steps along a way that arrive at a node, or else leave it. The node must
// be an end of the way, unless that is one-way, which leaves no doubt.
func (t *tracer) stepsAt(id, node int64, arriving bool) (steps []draft.Step, why fault) {
	i, ok := t.wayOf[id]
	if !ok {
		return nil, cutOff
	}
	w, edges := &t.ways[i], &t.draft.Edges
	isOneWay := w.travel == draft.Forward || w.travel == draft.Backward
	isEnd := len(w.nodes) > 0 && (w.nodes[0] == node || w.nodes[len(w.nodes)-1] == node)
	if !isEnd && (!isOneWay || !slices.Contains(w.nodes, node)) {
		return nil, disjoint
	}
	v := t.findVertex(node)
	for e := t.firstEdge[i]; e < t.firstEdge[i+1] && v != graph.None; e++ {
		if edges.Source[e] == v || edges.Target[e] == v {
			steps = append(steps, draft.Step{Edge: int32(e), Backward: arriving == (edges.Source[e] == v)})
		}
	}
	if len(steps) == 0 {
		return nil, cutOff
	}
	return steps, sound
}

// follow goes along some ways from end to end, in their order.
func (t *tracer) follow(ids []int64, start int64) (approach, fault) {
	a := approach{end: start}
	for _, id := range ids {
		i, ok := t.wayOf[id]
		if !ok {
			return a, cutOff
		}
		w := &t.ways[i]
		count := t.firstEdge[i+1] - t.firstEdge[i]
		switch {
		case len(a.steps)+len(w.nodes)-1 > maxViaSteps:
			return a, tooLong
		case count == 0 || count < len(slices.Compact(slices.Clone(w.nodes)))-1:
			return a, cutOff
		}
		first, last := w.nodes[0], w.nodes[len(w.nodes)-1]
		if a.end != first && a.end != last {
			return a, disjoint
		}
		isBackward := a.end != first || first == last && w.travel == draft.Backward
		before := len(a.steps)
		for e := t.firstEdge[i]; e < t.firstEdge[i+1]; e++ {
			a.steps = append(a.steps, draft.Step{Edge: int32(e), Backward: isBackward})
		}
		a.end = last
		if isBackward {
			slices.Reverse(a.steps[before:])
			a.end = first
		}
	}
	return a, sound
}
