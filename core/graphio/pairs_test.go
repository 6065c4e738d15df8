package graphio_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hammock/hammock/core/graphio"
)

const someTrips = "<NUMBER OF ZONES> 3\n<TOTAL OD FLOW> 7.5\n<END OF METADATA>\n\n~ a remark\nOrigin \t1\n" +
	"  1 : 0.0;  2 :  5.0;\n 3:0;\nOrigin 03\n 1 : 2.5;\n"

var pairFiles = map[string]string{
	"source,target\na,b\nb,a\na,b\n":             "[{a b 2} {b a 3} {a b 4}]",
	"trips;Destination;Origin\n4;Old Town;'=x\n": "[{=x Old Town 2}]",
	"o_zone_id,d_zone_id,volume\n1,2,9\n":        "[{1 2 2}]",
	"a b\n# a remark\nc d\n":                     "[{a b 1} {c d 3}]",
	`[{"from": "a", "to": "b"}]`:                 "[{a b 1}]",
	someTrips:                                    "[{1 2 7} {3 1 10}]",
	"source,target\na,\n":                        "line 2: the row needs a source and a target",
	"source,target\n":                            "there is no pair",
	"":                                           "no rows",
	"a,b,3\n":                                    "needs a header",
	"source,target\nx,1,2\n":                     "line 2: the row has 3 columns",
	strings.Replace(someTrips, "5.0", "-5", 1):   `line 7: the flow "-5"`,
	strings.Replace(someTrips, "Origin \t1\n", "", 1): "before the first origin",
	strings.TrimSuffix(someTrips, " 2.5;\n"):          "line 10",
	strings.TrimSuffix(someTrips, " 1 : 2.5;\n"):      "it may be cut short",
}

func TestPairsAreReadOrRefused(t *testing.T) {
	for text, want := range pairFiles {
		pairs, err := graphio.ReadPairs(t.Context(), strings.NewReader(text), "pairs", graphio.Options{})
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(pairs.Rows, pairs.Warnings)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q gives %s, want %s", text, got, want)
		}
	}
}

func FuzzReadPairs(f *testing.F) {
	for text := range pairFiles {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		pairs, err := graphio.ReadPairs(t.Context(), strings.NewReader(text), "", graphio.Options{MaxBytes: 1 << 20})
		if err == nil && (pairs.Rows[0].Source == "" || pairs.Rows[0].Target == "") {
			t.Errorf("a pair lacks an end: %v", pairs.Rows[0])
		}
	})
}
