package graphio_test

import (
	"strings"
	"testing"

	"github.com/hammock/hammock/core/graphio"
	"github.com/hammock/hammock/core/internal/testgraph"
)

// prepare returns the content of an input's prepared file.
func prepare(t testing.TB, in *graphio.Input) string {
	t.Helper()
	var file strings.Builder
	if err := testgraph.Must(in.Network()).Write(t.Context(), &file); err != nil {
		t.Fatal(err)
	}
	return file.String()
}
