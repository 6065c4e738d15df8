package geo

import (
	"slices"
	"strings"
)

// element is a keyword of a coordinate system's well-known text (OGC 01-009 and
// 18-010), with what its brackets hold. Its methods take nil for one that is absent.
type element struct {
	keyword  string
	values   []string
	children []*element
}

// maxDefinition is the longest well-known text that is read, in bytes. EPSG's
// longest has under 10,000.
const maxDefinition = 1 << 16

// parseDefinition returns the first element of a text, or nil if there is no whole one.
func parseDefinition(text string) *element {
	if len(text) > maxDefinition {
		return nil
	}
	var open []*element
	for {
		end := strings.IndexAny(text, `[(]),"`)
		if end < 0 {
			return nil
		}
		word, mark := strings.TrimSpace(text[:end]), text[end]
		text = text[end+1:]
		if mark == '[' || mark == '(' {
			next := &element{keyword: strings.ToUpper(word)}
			if len(open) > 0 {
				parent := open[len(open)-1]
				parent.children = append(parent.children, next)
			} else if !next.is(geographicWords + " " + planarWords + " " + wrapperWords) {
				return nil
			}
			open = append(open, next)
			continue
		}
		if len(open) == 0 {
			return nil
		}
		last := open[len(open)-1]
		if mark == '"' {
			word, text, _ = strings.Cut(text, `"`)
		}
		if word != "" || mark == '"' {
			last.values = append(last.values, word)
		}
		if mark == ']' || mark == ')' {
			open = open[:len(open)-1]
			if len(open) == 0 {
				return last
			}
		}
	}
}

func (e *element) is(keywords string) bool { return e != nil && among(keywords, e.keyword) }

// child returns the first with one of these keywords.
func (e *element) child(keywords string) *element {
	if e == nil {
		return nil
	}
	for _, child := range e.children {
		if child.is(keywords) {
			return child
		}
	}
	return nil
}

func (e *element) value(i int) string {
	if e == nil || i >= len(e.values) {
		return ""
	}
	return e.values[i]
}

// among reports whether word is in a list with spaces between its words.
func among(list, word string) bool { return slices.Contains(strings.Fields(list), word) }
