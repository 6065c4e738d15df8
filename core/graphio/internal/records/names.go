package records

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/hammock/hammock/core/internal/message"
)

// Fold keeps only the letters and digits of a name, in lower case and without
// accents, so that " Length (km)" and "length_km" are the same.
func Fold(name string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(Clip(name)))
}

// maxNameSize is how many bytes of a name are compared. It bounds the work on a cell
// that is tried as a name, and is a round number far above real use.
const maxNameSize = 1 << 10

// Clip returns as much of a name as is compared.
func Clip(name string) string { return name[:min(len(name), maxNameSize)] }

// FoldAll returns the [Fold] of each name.
func FoldAll(names []string) []string {
	folded := make([]string, len(names))
	for i, name := range names {
		folded[i] = Fold(name)
	}
	return folded
}

// Among reports whether word is in a list with spaces between its words.
func Among(list, word string) bool {
	for from := 0; word != ""; from++ {
		at := strings.Index(list[from:], word)
		if at < 0 {
			break
		}
		from += at
		end := from + len(word)
		if (from == 0 || list[from-1] == ' ') && (end == len(list) || list[end] == ' ') {
			return true
		}
	}
	return false
}

// FindName returns the index of the name that a user means, or -1.
func FindName(names []string, wanted string) int {
	exact := slices.Index(names, wanted)
	if exact >= 0 || Fold(wanted) == "" {
		return exact
	}
	return slices.Index(FoldAll(names), Fold(wanted))
}

// FindAny returns the index in folded of the earliest word of list, or -1.
func FindAny(folded []string, list string) int {
	for word := range strings.FieldsSeq(list) {
		i := slices.Index(folded, word)
		if i >= 0 {
			return i
		}
	}
	return -1
}

// HasAny reports whether names has one of the columns that flags give by name.
func HasAny(names []string, given ...string) bool {
	return slices.ContainsFunc(given, func(name string) bool {
		return name != "" && !IsNumber(name) && FindName(names, name) >= 0
	})
}

// FindColumn returns the column that an option gives by name, or by number from 1.
// A table with no header has nil for names.
func FindColumn(option message.Option, given string, names []string, width int) (int, error) {
	column := FindName(names, given)
	if column >= 0 {
		return column, nil
	}
	place, err := strconv.Atoi(given)
	if err == nil && place >= 1 && place <= width {
		return place - 1, nil
	}
	if names == nil {
		return -1, message.NoHeader.Err(option, given, width)
	}
	return -1, message.NoSuchColumn.Err(option, given, "column", ListNames(names))
}

// ListNames returns a clause that tells a user which names there are.
func ListNames(names []string) string {
	if len(names) == 0 {
		return "the file has none"
	}
	return "the file has " + message.QuoteAll(names)
}

// Pick returns the names of some columns.
func Pick(names []string, columns []int) []string {
	picked := make([]string, len(columns))
	for i, column := range columns {
		picked[i] = names[column]
	}
	return picked
}
