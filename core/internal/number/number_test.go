package number

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func checkAgainstStrconv(t *testing.T, text string) {
	got, _, ok := parseShort(text)
	if want, err := strconv.ParseFloat(text, 64); ok && (err != nil || got != want) {
		t.Fatalf("%s: got %v, want %v, %v", text, got, want, err)
	}
}

func TestParseRoundsAsStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		digits := strconv.FormatUint(random.Uint64N(1e19)>>random.IntN(16), 10)
		point := random.IntN(len(digits) + 1)
		checkAgainstStrconv(t, digits[:point]+"."+digits[point:])
		// Halfway between two floats, and just to either side.
		whole := strconv.FormatUint(1<<52+random.Uint64N(1<<52), 10)
		for _, fraction := range []string{".5", ".500", ".501", ".499"} {
			checkAgainstStrconv(t, whole+fraction)
		}
	}
}

func TestParseLocal(t *testing.T) {
	for _, c := range []struct {
		text        string
		given, mark Mark
		want        float64 // NaN if it is no number
	}{
		{"12", Unmarked, Unmarked, 12}, {"1e3", Unmarked, Unmarked, 1000}, {"1.234", Unmarked, Point, 1.234},
		{"1,234.5", Unmarked, Point, 1234.5}, {"1,234,567", Unmarked, Point, 1234567},
		{"1'234.5", Unmarked, Point, 1234.5},
		{"1,5", Unmarked, Comma, 1.5}, {"0,234", Unmarked, Comma, 0.234}, {"1234,567", Unmarked, Comma, 1234.567},
		{"1.234,5", Unmarked, Comma, 1234.5}, {"1.234.567", Unmarked, Comma, 1234567},
		{"1\u00a0234,5", Unmarked, Comma, 1234.5},
		{"1,5E+03", Unmarked, Comma, 1500}, {"\u22122", Unmarked, Unmarked, -2},
		{"1,234", Unmarked, Unclear, 1.234}, {"1,234", Point, Point, 1234}, {"1.234", Comma, Comma, 1234},
		{"1,5", Point, Point, math.NaN()}, {"1.5", Comma, Comma, math.NaN()}, {"1,2,3", Unmarked, Point, math.NaN()},
		{"1 2", Unmarked, Unmarked, math.NaN()}, {"1_000", Unmarked, Unmarked, math.NaN()},
		{".", Unmarked, Point, math.NaN()},
	} {
		got, mark, ok := ParseLocal(c.text, c.given)
		if ok == math.IsNaN(c.want) || ok && (got != c.want || mark != c.mark) {
			t.Errorf("%q with mark %d: got %v, %d, %v", c.text, c.given, got, mark, ok)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("12.345678901234567")
	f.Add("1.234,5")
	f.Fuzz(func(t *testing.T, text string) {
		checkAgainstStrconv(t, text)
		if x, _, ok := ParseLocal(text, Unmarked); ok && !math.IsNaN(x) {
			back, _ := Parse(Text(x))
			if back != x {
				t.Fatalf("%v reads back as %v", x, back)
			}
		}
	})
}

func BenchmarkParse(b *testing.B) {
	texts := make([]string, 1024)
	for i := range texts {
		texts[i] = strconv.FormatFloat(100*rand.Float64(), 'g', 17, 64)
	}
	b.Run("number", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			Parse(texts[i%1024])
		}
	})
	b.Run("strconv", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			_, _ = strconv.ParseFloat(texts[i%1024], 64)
		}
	})
}
