package filter

import (
	"strings"
	"testing"
)

// FuzzCondition checks that a condition matches each of its values, in either case, and
// that it keeps just what its negation leaves out.
func FuzzCondition(f *testing.F) {
	for _, text := range []string{"kind=a,B", "n != 7.0", "on==true", "name='É, b'", "a=", "a>=1", "=", "a!=[x]"} {
		f.Add(text, "['a', 7]")
	}
	f.Fuzz(func(t *testing.T, text, cell string) {
		c, ok := Parse(text)
		if !ok {
			return
		}
		if c.Name == "" || len(c.Values) == 0 {
			t.Fatalf("%q became %#v", text, c)
		}
		for _, value := range c.Values {
			upper := strings.ToUpper(value)
			if !c.Matches(value) || strings.EqualFold(upper, value) && !c.Matches(upper) {
				t.Fatalf("%q does not match %q", text, value)
			}
		}
		opposite := Condition{Name: c.Name, Values: c.Values, Negated: !c.Negated}
		cellOf := func(int) string { return cell }
		var tally Tally
		if tally.Keeps([]Condition{c}, cellOf) == tally.Keeps([]Condition{opposite}, cellOf) {
			t.Fatalf("%q and its negation agree on %q", text, cell)
		}
	})
}
