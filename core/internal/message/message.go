// Package message words what readers tell people: notes, warnings and advice,
// with users' text made short and safe to print.
package message

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graph"
)

// Log tells people how a file was read. Each item is a short phrase.
type Log struct {
	// Notes say what was assumed and what was skipped.
	Notes []string
	// Warnings say where the result may well not be what was meant.
	Warnings []string
	// Findings are those of both that have a [Cause].
	Findings []graph.Finding
}

// Notef adds a note that names no option.
func (l *Log) Notef(format string, args ...any) {
	l.Notes = append(l.Notes, fmt.Sprintf(format, args...))
}

// Warnf adds a warning that names no option.
func (l *Log) Warnf(format string, args ...any) {
	l.Warnings = append(l.Warnings, fmt.Sprintf(format, args...))
}

// Skipped notes that count of a thing were left out, if any were.
func (l *Log) Skipped(count int, thing, why string) {
	if count > 0 {
		l.Notef("skipped %s", strings.TrimSpace(Plural(count, thing)+" "+why))
	}
}

// Plural returns "1 edge", "2 edges" or "2 vertices".
func Plural(count int, thing string) string {
	switch {
	case count == 1:
	case strings.HasSuffix(thing, "vertex"):
		thing = strings.TrimSuffix(thing, "ex") + "ices"
	default:
		thing += "s"
	}
	return strconv.Itoa(count) + " " + thing
}

// These trade a whole quotation for a message that fits on a screen. Both are
// a matter of taste.
const (
	maxQuotedRunes = 80
	maxQuotedNames = 30
)

// Quote makes users' text short and safe to print.
func Quote(text string) string {
	short := fmt.Sprintf("%.*s", maxQuotedRunes, text)
	if short != text {
		return strconv.Quote(short) + "..."
	}
	return strconv.Quote(text)
}

// QuoteAll lists the first few of some names.
func QuoteAll(names []string) string {
	var quoted []string
	for _, name := range names[:min(len(names), maxQuotedNames)] {
		quoted = append(quoted, Quote(name))
	}
	if len(names) > maxQuotedNames {
		quoted = append(quoted, "...")
	}
	return strings.Join(quoted, ", ")
}

// Printable quotes text only if it has characters that a terminal would act on.
func Printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}
