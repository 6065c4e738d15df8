package role

import (
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/records"
)

// tagNames are the folded names of a column that holds OpenStreetMap's other tags.
const tagNames = "othertags alltags tags osmtags"

// tagOf returns a key's value in a cell of hstore, JSON, or a map of Python or DuckDB, at any
// depth. A list comes with its brackets. It returns nothing for a null.
func tagOf(cell, key string) string {
	for from := 0; ; {
		at := strings.Index(cell[from:], key)
		if at < 0 {
			return ""
		}
		before, rest := cell[:from+at], cell[from+at+len(key):]
		from += at + len(key)
		quote := before[max(len(before)-1, 0):]
		if quote == `"` || quote == `'` {
			var closed bool
			if rest, closed = strings.CutPrefix(rest, quote); !closed {
				continue
			}
			rest = strings.TrimLeft(rest, " ")
		} else if strings.Trim(quote, "{, ") != "" || !strings.HasPrefix(rest, "=") {
			continue
		}
		for _, sign := range [...]string{"=>", ":", "="} {
			if value, ok := strings.CutPrefix(rest, sign); ok {
				return firstValue(strings.TrimLeft(value, " "))
			}
		}
	}
}

func firstValue(text string) string {
	if text != "" && (text[0] == '"' || text[0] == '\'') {
		value, _, _ := strings.Cut(text[1:], text[:1])
		return value
	}
	if end := strings.IndexAny(text, ",}]"); end >= 0 {
		if text[0] == '[' {
			end = strings.IndexByte(text, ']') + 1
		}
		text = text[:end]
	}
	if records.Among("null None NULL nan []", text) {
		return ""
	}
	return text
}

// impliedBy returns the direction that a tag of OpenStreetMap implies, where oneway is not set.
func impliedBy(value string) draft.Travel {
	switch value {
	case "roundabout", "circular", "motorway", "motorway_link":
		return draft.Forward
	}
	return draft.Unstated
}

func readTags(cell string) draft.Travel {
	if oneway := tagOf(cell, "oneway"); oneway != "" {
		if travel := spell(oneway); travel < fromTo {
			return travel
		}
		return sometimes
	}
	if travel := impliedBy(tagOf(cell, "junction")); travel != draft.Unstated {
		return travel
	}
	return impliedBy(tagOf(cell, "highway"))
}

// conditionKeys are those by which one of Overture's rules holds only for some trips, or for
// part of a line. Parquet's groups come with the names of their innermost fields.
var conditionKeys = [...]string{"during", "using", "recognized", "vehicle", "dimension", "between"}

// readRestrictions reads Overture's access_restrictions, of which the last that applies decides.
// Those for all traffic and those for cars apply.
func readRestrictions(cell string) draft.Travel {
	forward, backward, doubtful := true, true, false
	for _, rule := range splitObjects(cell) {
		allows, heading := tagOf(rule, "access_type") != "denied", tagOf(rule, "heading")
		applies := tagOf(rule, "mode") == "" || namesCars(rule)
		for _, key := range conditionKeys {
			applies = applies && tagOf(rule, key) == ""
		}
		doubtful = doubtful || !applies && !allows && heading != ""
		if applies && heading != "backward" {
			forward = allows
		}
		if applies && heading != "forward" {
			backward = allows
		}
	}
	switch {
	case forward != backward:
		return draft.TravelOf(forward, backward)
	case doubtful:
		return sometimes
	}
	return draft.Both // a road that is closed to most is no matter of direction
}

// namesCars looks at each of a rule's modes, since Parquet's come one by one.
func namesCars(rule string) bool {
	isMark := func(r rune) bool { return r != '_' && (r < 'a' || r > 'z') }
	last := ""
	for word := range strings.FieldsFuncSeq(rule, isMark) {
		if word == "car" || word == "motor_vehicle" || word == "vehicle" && last == "mode" {
			return true
		}
		last = word
	}
	return false
}

// splitObjects returns the outermost pairs of braces in a text.
func splitObjects(text string) (objects []string) {
	depth, start := 0, 0
	for i := range len(text) {
		switch {
		case text[i] == '{':
			if depth == 0 {
				start = i
			}
			depth++
		case text[i] == '}' && depth > 0:
			depth--
			if depth == 0 {
				objects = append(objects, text[start:i+1])
			}
		}
	}
	return objects
}
