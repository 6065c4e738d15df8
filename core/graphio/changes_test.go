package graphio_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/hammock/hammock/core/graphio"
	"github.com/hammock/hammock/core/network"
)

func TestChangesInUsualSpellings(t *testing.T) {
	want := []network.Change{
		{EdgeID: "007", Kind: network.Close},
		{EdgeID: "b", Kind: network.Scale, Value: 1.5, Direction: network.Backward},
		{EdgeID: "c", Kind: network.Set},
	}
	for _, text := range []string{
		"edge_id,closed,factor,weight,direction\n007,true,,,\nb,,1.5,,backward\nc,,,0,both\n",
		"\ufeffWeight;Factor;Edge ID;Direction;Closed;Note\r\n;;007;;YES;x\r\n;1,5;b;Backward;no;\r\n0;;c;;;\r\n",
		"edge_id\tclosed\tfactor\tweight\tdirection\n007\t1.0\tNA\tNA\tNA\nd\tFALSE\tNA\tNA\tNA\n" +
			"b\tNA\t1.5\tNA\tbackward\nc\tNA\tNA\t0\tNA\n",
		`[{"edge_id": "007", "closed": true}, {"edge_id": "b", "factor": 1.5, "direction": "backward"},
			{"edge_id": "c", "weight": 0}]`,
	} {
		got, err := graphio.ReadChanges(t.Context(), strings.NewReader(text), "changes", graphio.Options{})
		if err != nil || !slices.Equal(got.Rows, want) {
			t.Errorf("%q gives %+v, %v", text, got, err)
		}
	}
}

func TestBadChangesAreRefusedByLine(t *testing.T) {
	const header = "edge_id,closed,factor,weight,direction\na,true,,,\n"
	for text, phrase := range map[string]string{
		"edge_id\na\n":             "needs a header",
		header + ",true,,,\n":      "line 3: the row needs an edge_id",
		header + "b,,,,\n":         `line 3: the change of "b" needs exactly one`,
		header + "b,true,2,,\n":    "exactly one",
		header + "b,,2,3,\n":       "exactly one",
		header + "b,soon,,,\n":     `not "soon"`,
		header + "b,,-1,,\n":       `not "-1"`,
		header + "b,,,inf,\n":      `not "inf"`,
		header + "b,,,nan,\n":      "exactly one",
		header + `b,,,"1,200",`:    `not "1,200"`,
		header + "b,true,,,left\n": `not "left"`,
	} {
		_, err := graphio.ReadChanges(t.Context(), strings.NewReader(text), "changes", graphio.Options{})
		if err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("%q gives %v, want %q", text, err, phrase)
		}
	}
}
