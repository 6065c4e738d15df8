package epanet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/draft/filter"
	"github.com/hammock/hammock/core/graphio/internal/draft/role"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/model"
	"github.com/hammock/hammock/core/internal/number"
)

// linkNames are the attributes of links, for flags to name.
var linkNames = []string{"id", "type", "length", "diameter", "roughness", "minor_loss", "status"}

// link is a line of [PIPES], [PUMPS] or [VALVES].
type link struct {
	section string
	words   []string
	line    int
	// setting is the link's word in [STATUS], if it has one.
	setting string
}

func (l *link) word(i int) string { return (&records.Row{Cells: l.words}).Cell(i) }

// status is OPEN, CLOSED, CV or, for a valve that is neither open nor closed, ACTIVE. A
// pipe's own is its last word, which may stand in place of its minor loss.
func (l *link) status() string {
	own := l.statusInUse()
	switch {
	case l.section == "PIPE" && len(l.words) >= 7:
		own = cmp.Or(keywordOf(l.word(min(len(l.words)-1, 7)), "CV CLOSED"), own)
	case l.section == "PUMP" && number.Canonical(l.setting) == "0": // its speed
		return "CLOSED"
	}
	if own == "CV" || l.setting == "" {
		return own
	}
	return cmp.Or(keywordOf(l.setting, "OPEN CLOSED"), own)
}

// statusInUse is that of a link which nothing fixes.
func (l *link) statusInUse() string {
	if l.section == "VALV" {
		return "ACTIVE"
	}
	return "OPEN"
}

// hasSpeedPattern reports whether a pump follows a schedule, which overrides its status.
func (l *link) hasSpeedPattern() bool {
	return l.section == "PUMP" && slices.ContainsFunc(l.words[3:], func(word string) bool {
		return strings.EqualFold(word, "PATTERN")
	})
}

// travel knows that a valve that reduces or sustains pressure closes against reverse
// flow, unless it is fixed open.
func (l *link) travel(status string) draft.Travel {
	regulates := l.section == "VALV" && keywordOf(l.word(4), "PRV PSV") != "" && status != "OPEN"
	return draft.TravelOf(true, l.section != "PUMP" && status != "CV" && !regulates)
}

// cells has one for each of linkNames.
func (l *link) cells(status string) []string {
	word := l.word
	switch l.section {
	case "PUMP":
		return []string{word(0), "pump", "0", "", "", "", status}
	case "VALV":
		return []string{word(0), word(4), "0", word(3), "", word(6), status}
	}
	loss := word(6)
	if !records.IsNumber(loss) {
		loss = "0"
	}
	return []string{word(0), "pipe", word(3), word(4), word(5), loss, status}
}

// valveTypes are what a valve has for its type.
var valveTypes = []string{"PRV", "PSV", "PBV", "FCV", "TCV", "GPV", "PCV"}

// types are those of links and of nodes.
var types = []string{"pipe", "pump", "valve", "junction", "tank", "reservoir"}

// explainTypes lets the type "valve" stand for each kind of valve.
func explainTypes(o *draft.Options) {
	for _, conditions := range [...][]filter.Condition{o.Where, o.KeepEdges, o.TerminalsWhere} {
		for i := range conditions {
			if records.Fold(conditions[i].Name) != "type" {
				continue
			}
			conditions[i].Known = types
			conditions[i].Widen(func(value string) []string {
				if strings.EqualFold(value, "valve") {
					return valveTypes
				}
				return nil
			})
		}
	}
}

// readControl notes the link of a line such as "LINK 9 OPEN IF ..." or "THEN PUMP 9 STATUS IS OPEN",
// unless that closes it. A setting, such as a speed, opens a link if it is not 0.
func (r *reader) readControl(words []string) {
	const controlValue, ruleValue = 2, 4
	value := controlValue
	if r.section == "RULE" {
		if keywordOf(words[0], "AND") == "" {
			r.inActions = keywordOf(words[0], "THEN ELSE") != ""
		}
		if !r.inActions {
			return
		}
		words, value = words[1:], ruleValue
	}
	if len(words) > value && keywordOf(words[0], "LINK PIPE PUMP VALVE") != "" &&
		keywordOf(words[value], "CLOSED") == "" && number.Canonical(words[value]) != "0" {
		r.opened[words[1]] = true
	}
}

// addFacts gives the edges their directions and attributes, once [STATUS] is known.
func (r *reader) addFacts() error {
	d := r.draft
	roles, err := role.FindRoles(d, role.Header{Names: linkNames, Kind: "attribute", Weight: -1})
	if err != nil {
		return err
	}
	batch := roles.NewBatch()
	travel := make([]draft.Travel, len(r.all))
	reopened := 0
	for e, l := range r.all {
		l.setting = r.statuses[l.word(0)]
		status := l.status()
		if status == "CLOSED" && (r.opened[l.word(0)] || l.hasSpeedPattern()) {
			status = l.statusInUse()
			reopened++
		}
		travel[e] = l.travel(status)
		if status != "CLOSED" && !roles.MakesFacts() {
			continue
		}
		if _, err := roles.Read(&records.Row{Cells: l.cells(status), Line: l.line}, &batch); err != nil {
			return fmt.Errorf("line %d: %w", l.line, err)
		}
	}
	if reopened > 0 {
		d.Log.Notef("%s closed at the start, but opened by a control, taken to be open",
			message.Plural(reopened, "link"))
	}
	err = roles.Close(d, &batch)
	d.Edges.Facts = batch.Facts
	r.markFittings()
	if d.Options.Oneway == "" {
		d.Edges.Travel = travel
	}
	return err
}

func (r *reader) markFittings() {
	edges := &r.draft.Edges
	if r.fittings > 0 && len(edges.Marks) == 0 {
		edges.Marks = make([]model.Mark, len(r.all))
	}
	for e, l := range r.all {
		if l.section != "PIPE" {
			edges.Marks[e] |= model.Fitting
		}
	}
}
