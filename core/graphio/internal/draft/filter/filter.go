// Package filter has the conditions by which a user chooses edges and vertices, and counts what
// they match.
package filter

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// Condition is one --where, or one of its kin. A record meets it if its cell has one of the
// values, or, if Negated, none of them.
type Condition struct {
	Name string
	// Values ends, if there are several, with their whole list: a value may have a comma in it.
	Values  []string
	Negated bool
	// Alike has, for some of the values, the other cells that a format means by it.
	Alike map[string][]string
	// Also has the cells that match whatever the values are.
	Also []string
	// Known has the values that a format defines, which are no slip even if no cell has them.
	Known []string

	// isText is true of a column such as a name, in which a comma parts no items.
	isText bool
}

// textWords are parts of the folded names of columns with prose.
var textWords = []string{"name", "address", "descr", "comment", "note", "remark"}

// Parse reads COLUMN=A,B or COLUMN!=A,B.
func Parse(text string) (c Condition, ok bool) {
	name, list, ok := strings.Cut(text, "=")
	name, c.Negated = strings.CutSuffix(name, "!")
	c.Name = strings.TrimSpace(name)
	list = strings.TrimPrefix(list, "=") // as in a == b
	for value := range strings.SplitSeq(list, ",") {
		c.Values = append(c.Values, strings.Trim(value, ` '"`))
	}
	if len(c.Values) > 1 {
		c.Values = append(c.Values, strings.Trim(list, ` '"`))
	}
	c.isText = slices.ContainsFunc(textWords, func(word string) bool {
		return strings.Contains(records.Fold(c.Name), word)
	})
	return c, ok && c.Name != "" && !strings.HasSuffix(c.Name, "<") && !strings.HasSuffix(c.Name, ">")
}

// Widen lets each value also match the cells that alike returns for it.
func (c *Condition) Widen(alike func(value string) []string) {
	c.Alike = map[string][]string{}
	for _, value := range c.Values {
		c.Alike[value] = alike(value)
	}
}

// Matches reports whether a cell has one of the values: in any case or Unicode form, as
// the same number or truth, or as an item of a list.
func (c *Condition) Matches(cell string) bool { return c.match(cell, make([]bool, len(c.Values))) }

// match also marks, in seen, each value that the cell has.
func (c *Condition) match(cell string, seen []bool) (matches bool) {
	try := func(item string) {
		isItem := func(value string) bool { return isValue(item, value) }
		for i, value := range c.Values {
			if (!matches || !seen[i]) && (isItem(value) || slices.ContainsFunc(c.Alike[value], isItem)) {
				matches, seen[i] = true, true
			}
		}
		matches = matches || slices.ContainsFunc(c.Also, isItem)
	}
	try(cell)
	for _, item := range c.Items(cell) {
		try(item)
	}
	return matches
}

// listBrackets are those of Python, JSON, PostgreSQL and R.
var listBrackets = [...][2]string{{"[", "]"}, {"{", "}"}, {"(", ")"}, {"c(", ")"}}

// Items returns those of a cell that is a list: in brackets, as in "['a', 'b']", or parted by
// semicolons, bars or commas. A number with a decimal comma is none.
func (c *Condition) Items(cell string) (items []string) {
	if !strings.ContainsAny(cell, ",;|)]}") {
		return nil
	}
	separators := ",;|"
	i := slices.IndexFunc(listBrackets[:], func(pair [2]string) bool {
		return strings.HasPrefix(cell, pair[0]) && strings.HasSuffix(cell, pair[1])
	})
	switch {
	case i >= 0:
		cell = cell[len(listBrackets[i][0]) : len(cell)-1]
	case c.isText || records.IsNumber(cell):
		separators = ";|"
	}
	for item := range strings.FieldsFuncSeq(cell, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		if item = strings.Trim(item, ` '"`); item != "" {
			items = append(items, item)
		}
	}
	if i >= 0 && len(items) == 0 {
		return []string{""} // an empty list is no value
	}
	return items
}

func isValue(cell, value string) bool {
	switch {
	case strings.EqualFold(cell, value):
		return true
	case (hasOtherForms(cell) || hasOtherForms(value)) && records.PlainSpelling(cell) == records.PlainSpelling(value):
		return true
	case value == "":
		return weights.IsNull(cell)
	case strings.EqualFold(value, "true"):
		return records.IsAmong(records.TrueWords, cell)
	case strings.EqualFold(value, "false"):
		return records.IsAmong(records.FalseWords, cell)
	}
	return value[0] <= '9' && number.Canonical(cell) == number.Canonical(value)
}

// hasOtherForms spares plain ASCII the cost of [records.PlainSpelling].
func hasOtherForms(text string) bool {
	isWide := func(r rune) bool { return r >= utf8.RuneSelf }
	return strings.Trim(text, " .") != text || strings.ContainsFunc(text, isWide)
}

// Tally counts what the conditions did.
type Tally struct {
	excluded, kept int
	// seen says, for each value of each condition, whether any cell had it.
	seen [][]bool
}

// Keeps reports whether a record, which has a cell for each condition, meets all of them.
func (t *Tally) Keeps(conditions []Condition, cell func(i int) string) bool {
	kept := t.Meets(conditions, cell) == len(conditions)
	if kept {
		t.kept++
	} else {
		t.excluded++
	}
	return kept
}

// Meets counts the conditions that a record meets.
func (t *Tally) Meets(conditions []Condition, cell func(i int) string) (met int) {
	for i := range conditions {
		c := &conditions[i]
		if i == len(t.seen) {
			t.seen = append(t.seen, make([]bool, len(c.Values)))
		}
		if c.match(cell(i), t.seen[i]) != c.Negated {
			met++
		}
	}
	return met
}

// Merge adds the tally of another part of the file.
func (t *Tally) Merge(other *Tally) {
	t.excluded += other.excluded
	t.kept += other.kept
	for i, values := range other.seen {
		if i == len(t.seen) {
			t.seen = append(t.seen, make([]bool, len(values)))
		}
		for j, seen := range values {
			t.seen[i][j] = t.seen[i][j] || seen
		}
	}
}

// Report says how many of a thing, such as "edge", --where left out. It refuses to leave
// out all, and warns of values that never came, as they may be mistyped.
func (t *Tally) Report(conditions []Condition, thing string, log *message.Log) error {
	for i, seen := range t.seen {
		c := &conditions[i]
		switch list := c.Values[len(c.Values)-1]; {
		case slices.Contains(seen, true) || len(c.Also) > 0 && t.kept > 0:
			c.warnUnseen(seen, "where", thing, log)
		case c.Negated:
			log.Warn(message.UnmatchedCondition, thing, list, c.Name)
		default:
			return message.NoneMatch.Err(thing, list, c.Name)
		}
	}
	if t.kept == 0 && t.excluded > 0 {
		return message.AllLeftOut.Err(message.Plural(t.excluded, thing))
	}
	log.Count(message.LeftOut, t.excluded, thing)
	return nil
}

// WarnUnseen stands in for [Tally.Report] where an option's conditions leave nothing out.
func (t *Tally) WarnUnseen(conditions []Condition, option message.Option, thing string, log *message.Log) {
	for i, seen := range t.seen {
		conditions[i].warnUnseen(seen, option, thing, log)
	}
}

func (c *Condition) warnUnseen(seen []bool, option message.Option, thing string, log *message.Log) {
	if seen[len(seen)-1] {
		return
	}
	var unseen []string
	for i, value := range c.Values[:max(1, len(c.Values)-1)] {
		if !seen[i] && value != "" && !records.IsAmong(c.Known, value) {
			unseen = append(unseen, value)
		}
	}
	if len(unseen) > 0 {
		log.Warn(message.UnmatchedValue, option, thing, message.QuoteAll(unseen), c.Name)
	}
}
