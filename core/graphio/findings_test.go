package graphio_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/graphio"
)

// Released programs may use these as keys.
var (
	_ map[graph.InputError]bool
	_ map[graphio.Options]bool
	_ map[graphio.TerminalOptions]bool
)

func asKeyword(r graph.Remedy) string {
	if r.Value == "" {
		return r.Option + "="
	}
	return fmt.Sprintf("%s=%q", r.Option, r.Value)
}

// A program without flags words a remedy in its own terms.
func ExampleSummary_Word() {
	table := "from,to,length,status\na,b,1,open\nb,c,2,closed\n"
	in, _ := graphio.Read(context.Background(), strings.NewReader(table), "pipes.csv", graphio.Options{})
	fmt.Println(in.Findings[0].Cause, in.Findings[0].Remedies)
	fmt.Println(strings.ReplaceAll(in.Word(asKeyword).Warnings[0], "; ", ";\n"))
	// Output:
	// idle_edges [{where status!=closed}]
	// paths may take 1 edge marked as not in use, as by "closed" in the column "status";
	// where="status!=closed" leaves out those
}

func TestRefusalsHaveCausesAndRemedies(t *testing.T) {
	for _, c := range []struct {
		text, cause, found string
		options            graphio.Options
		remedy             graph.Remedy
	}{
		{
			text: "from,to,length,cost\na,b,1,2\n", cause: "ambiguous_weight", remedy: graph.Remedy{Option: "weight"},
			found: `g.csv: line 1: the weight is ambiguous: it could be the column "length", "cost"`,
		},
		{
			text: "from;to;length\na;b;1,234\n", cause: "ambiguous_decimal",
			remedy: graph.Remedy{Option: "decimal", Value: "comma"},
			found:  `g.csv: line 2: the weight "1,234" is ambiguous, as its comma may mark decimals or thousands`,
		},
		{
			options: graphio.Options{Oneway: "x"}, cause: "needs_directed", remedy: graph.Remedy{Option: "directed"},
			found: "oneway= needs directed=",
		},
	} {
		_, err := graphio.Read(t.Context(), strings.NewReader(c.text), "g.csv", c.options)
		refusal, ok := errors.AsType[*graph.InputError](err)
		if !ok {
			t.Fatalf("%s: got %v", c.cause, err)
		}
		f := refusal.Finding
		if f.Cause != c.cause || !slices.Contains(f.Remedies, c.remedy) || f.String() != err.Error() {
			t.Errorf("%s: got %+v", c.cause, *f)
		}
		if got := f.WithoutAdvice().Word(asKeyword); got != c.found {
			t.Errorf("got %s, want %s", got, c.found)
		}
	}
}
