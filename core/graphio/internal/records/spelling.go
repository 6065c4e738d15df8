package records

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/hammock/hammock/core/internal/number"
)

// IsOdd is true of a number that may have a plainer spelling, of space at an end, and of
// a full stop after it.
func IsOdd(id string) bool {
	last := len(id) - 1
	return last > 0 && (id[0] == '0' && id[1] != '.' && id[1] <= '9' || id[0] == ' ' || id[last] == ' ' ||
		id[last] == '.' || id[last] == '0' && strings.HasSuffix(strings.TrimRight(id, "0"), ".") ||
		last > 3 && id[last-2] == '+')
}

// PlainSpelling is the same for texts that look alike.
func PlainSpelling(id string) string {
	if IsOdd(id) {
		id = number.Canonical(strings.TrimSuffix(strings.TrimSpace(id), "."))
	}
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Cf, r) { // such as a space of no width
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKC.String(id))
}
