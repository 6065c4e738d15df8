package table

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/draft/role"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/edgetable"
	"github.com/hammock/hammock/core/graphio/internal/records/delimited"
)

func plainRows(count int) string {
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	for range count {
		fmt.Fprintf(&text, "%d,%d,%.17g\n", random.IntN(1e6), random.IntN(1e6), 1+99*random.Float64())
	}
	return text.String()
}

func threeColumns(plain bool) *layout {
	t := &layout{Columns: edgetable.FirstTwo(3), delimiter: ',', plain: plain}
	t.Roles, _ = role.FindRoles(draft.New(draft.Options{}), role.Header{Weight: 2}) // no flag can fail
	return t
}

func TestPlainRowsParseAsAnyOther(t *testing.T) {
	const count = 1000
	plain := plainRows(count)
	alone := block{text: plain}
	alone.parsePlainRows(delimited.NewScanner(plain, ','), ',')
	if len(alone.weight) != count {
		t.Fatalf("the parser of plain rows took %d of %d", len(alone.weight), count)
	}
	text := plain + "a,b,1\n1,2,3\r\n\n1,2,1e3\n# remark\n1,2,.5\n1,2,12345678901234567890\n" + plain + "1,2,3"
	got, want := block{text: text}, block{text: text}
	got.parse(threeColumns(true))
	want.parse(threeColumns(false))
	if got.err != nil || want.err != nil {
		t.Fatal(got.err, want.err)
	}
	if !slices.Equal(got.ends, want.ends) || !slices.Equal(got.weight, want.weight) ||
		!slices.Equal(got.line, want.line) {
		t.Error("the two parsers give different edges")
	}
}

func BenchmarkPlainRows(b *testing.B) {
	text := plainRows(4000) // about a block
	for _, name := range []string{"plain", "general"} {
		b.Run(name, func(b *testing.B) {
			t := threeColumns(name == "plain")
			var parsed block
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				parsed = block{text: text, ends: parsed.ends[:0], line: parsed.line[:0]}
				parsed.parse(t)
			}
		})
	}
}
