package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/draft/role"
	"github.com/hammock/hammock/core/graphio/internal/format/internal/edgetable"
	"github.com/hammock/hammock/core/graphio/internal/records"
)

// By default, networkx's write_edgelist ends each row with a Python dictionary.
var (
	dictionaryRow   = regexp.MustCompile(`^[^{]+([ \t,;|])\{('.*)?\}\s*$`)
	dictionaryEntry = regexp.MustCompile(`[{ ]'([^']*)': (?:np\.\w+\()?'?([^,})']*)`)
)

func isDictionaryRow(row *records.Row) bool {
	return row.Cell(0) != "" && row.Cell(1) != "" &&
		strings.HasPrefix(row.Cell(2), "{") && dictionaryRow.MatchString(row.Text)
}

// dictionaryLayout takes rows of which the first matches dictionaryRow.
func dictionaryLayout(d *draft.Draft, rows []records.Row) (*layout, error) {
	var keys []string
	for _, row := range rows {
		for _, entry := range dictionaryEntry.FindAllStringSubmatch(row.Text, records.MaxAttributes) {
			if len(keys) < records.MaxAttributes && !slices.Contains(keys, entry[1]) {
				keys = append(keys, entry[1])
			}
		}
	}
	delimiter := dictionaryRow.FindStringSubmatch(rows[0].Text)[1][0]
	// No row has the width 0, so each is checked for its dictionary.
	t := &layout{Columns: edgetable.FirstTwo(0), delimiter: delimiter, dictionary: true, keys: keys}
	d.Log.Notef("an edge list of networkx")
	chosen, err := role.ChooseWeight(d, keys, "attribute")
	if err != nil {
		return nil, err
	}
	if chosen < 0 && d.Options.Weight.Name == "" {
		draft.NoteOnes(d)
	}
	t.Roles, err = role.FindRoles(d, role.Header{Names: keys, Kind: "attribute", Weight: chosen, Unasked: true})
	return t, err
}

// dictionaryCells returns a row with a cell for each of the keys.
func dictionaryCells(row *records.Row, keys []string) *records.Row {
	cells := make([]string, len(keys))
	for _, entry := range slices.Backward(dictionaryEntry.FindAllStringSubmatch(row.Text, -1)) {
		column := slices.Index(keys, entry[1])
		if column >= 0 {
			cells[column] = strings.TrimSpace(entry[2])
		}
	}
	return &records.Row{Cells: cells, Line: row.Line}
}
