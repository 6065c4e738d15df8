package draft

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// Condition is one --where: an edge is kept if its cell has one of the values, or,
// if Negated, none of them.
type Condition struct {
	Name    string
	Values  []string
	Negated bool
}

// ParseCondition reads COLUMN=A,B or COLUMN!=A,B.
func ParseCondition(text string) (c Condition, ok bool) {
	name, list, ok := strings.Cut(text, "=")
	name, c.Negated = strings.CutSuffix(name, "!")
	c.Name = strings.TrimSpace(name)
	list = strings.TrimPrefix(list, "=") // as in a == b
	for value := range strings.SplitSeq(list, ",") {
		c.Values = append(c.Values, strings.Trim(value, ` '"`))
	}
	if len(c.Values) > 1 { // a value may have a comma in it
		c.Values = append(c.Values, strings.Trim(list, ` '"`))
	}
	return c, ok && c.Name != "" && !strings.HasSuffix(c.Name, "<") && !strings.HasSuffix(c.Name, ">")
}

// Matches reports whether a cell has one of the values: in any case or Unicode form, as
// the same number or truth, or in a list such as OSMnx's "['primary', 'secondary']".
func (c *Condition) Matches(cell string) bool {
	if strings.HasPrefix(cell, "[") && strings.HasSuffix(cell, "]") {
		for item := range strings.SplitSeq(cell[1:len(cell)-1], ",") {
			if c.hasValue(strings.Trim(item, ` '"`)) {
				return true
			}
		}
	}
	return c.hasValue(cell)
}

func (c *Condition) hasValue(cell string) bool {
	return slices.ContainsFunc(c.Values, func(value string) bool {
		switch {
		case strings.EqualFold(cell, value):
			return true
		case (hasOtherForms(cell) || hasOtherForms(value)) && plainSpelling(cell) == plainSpelling(value):
			return true
		case value == "":
			return weights.IsNull(cell)
		case strings.EqualFold(value, "true"):
			return records.IsAmong(records.TrueWords, cell)
		case strings.EqualFold(value, "false"):
			return records.IsAmong(records.FalseWords, cell)
		}
		return value[0] <= '9' && number.Canonical(cell) == number.Canonical(value)
	})
}

// hasOtherForms spares plain ASCII the cost of [plainSpelling].
func hasOtherForms(text string) bool {
	isWide := func(r rune) bool { return r >= utf8.RuneSelf }
	return strings.Trim(text, " .") != text || strings.ContainsFunc(text, isWide)
}

// Tally counts what the conditions did.
type Tally struct {
	excluded, kept int
	matched        []bool // whether any cell had a value of each condition
}

// Keeps judges a record, which has a cell for each condition.
func (t *Tally) Keeps(conditions []Condition, cell func(i int) string) bool {
	if t.matched == nil {
		t.matched = make([]bool, len(conditions))
	}
	kept := true
	for i := range conditions {
		matches := conditions[i].Matches(cell(i))
		t.matched[i] = t.matched[i] || matches
		kept = kept && matches != conditions[i].Negated
	}
	if kept {
		t.kept++
	} else {
		t.excluded++
	}
	return kept
}

// Merge adds the tally of another part of the file.
func (t *Tally) Merge(other *Tally) {
	t.excluded += other.excluded
	t.kept += other.kept
	if t.matched == nil {
		t.matched = slices.Clone(other.matched)
	}
	for i, matched := range other.matched {
		t.matched[i] = t.matched[i] || matched
	}
}

// Report says how many of a thing, such as "edge", were left out. It refuses to leave
// out all, and warns of a condition whose values never came, as they may be mistyped.
func (t *Tally) Report(conditions []Condition, thing string, log *message.Log) error {
	for i, matched := range t.matched {
		if matched {
			continue
		}
		c := conditions[i]
		if !c.Negated {
			return message.NoneMatch.Err(thing, c.Values[len(c.Values)-1], c.Name)
		}
		log.Warn(message.UnmatchedCondition, thing, c.Values[len(c.Values)-1], c.Name)
	}
	if t.kept == 0 && t.excluded > 0 {
		return message.AllLeftOut.Err(message.Plural(t.excluded, thing))
	}
	log.Count(message.LeftOut, t.excluded, thing)
	return nil
}

// dropExcluded marks the edges that --where leaves out, and returns their ends.
func dropExcluded(d *Draft) (touched []int32) {
	es := &d.Edges
	for e, excluded := range es.Excluded {
		if !excluded {
			continue
		}
		touched = append(touched, es.Source[e], es.Target[e])
		es.Weight[e] = weights.Dropped
		if len(es.Back) > 0 {
			es.Back[e] = weights.Dropped
		}
		for _, sum := range es.Sums {
			sum.Values[e] = 0
		}
	}
	es.Excluded = nil
	return touched
}
