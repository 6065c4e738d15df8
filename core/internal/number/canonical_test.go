package number

import (
	"math/big"
	"testing"
)

func FuzzCanonical(f *testing.F) {
	for text, want := range map[string]string{
		"007": "7", "7.0": "7", "-0.50": "-0.5", "-0": "0", "1e+05": "100000", "1.5E-2": "0.015", "1E5": "1E5",
		"9007199254740993.0": "9007199254740993", "7a": "7a", "1.2.0": "1.2.0", ".": ".", "1e": "1e",
	} {
		if got := Canonical(text); got != want {
			f.Errorf("%s: got %s, want %s", text, got, want)
		}
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		plain := Canonical(text)
		if plain == text {
			return
		}
		before, beforeOK := new(big.Rat).SetString(text)
		after, afterOK := new(big.Rat).SetString(plain)
		if !beforeOK || !afterOK || before.Cmp(after) != 0 || Canonical(plain) != plain {
			t.Fatalf("%q became %q", text, plain)
		}
	})
}
