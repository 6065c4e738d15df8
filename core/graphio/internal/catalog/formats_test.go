package catalog

import (
	"strings"
	"testing"
)

func TestRowsAreWhole(t *testing.T) {
	owner := map[string]string{}
	for i, row := range formats {
		if (row.Read == nil) == (row.refusal == "") {
			t.Errorf("row %d needs either a reader or a refusal", i)
		}
		if row.magic == nil && row.zipped == nil && row.signature == nil && row.xmlRoot == "" &&
			len(row.Extensions) == 0 {
			t.Errorf("row %d cannot be detected", i)
		}
		if row.Read == nil || row.unlisted {
			continue
		}
		if row.Name == "" || row.Title == "" || row.Write != nil && len(row.Extensions) == 0 {
			t.Errorf("row %d lacks a name, a title, or an extension to write", i)
		}
		for _, name := range append(append([]string{row.Name}, row.aliases...), row.Extensions...) {
			name = strings.TrimPrefix(name, ".")
			if other, ok := owner[name]; ok && other != row.Name {
				t.Errorf("%s and %s both go by %q", other, row.Name, name)
			}
			owner[name] = row.Name
		}
	}
}
