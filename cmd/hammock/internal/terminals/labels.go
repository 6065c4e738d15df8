package terminals

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
)

// The values of --labels.
const (
	byID   = "id"
	byName = "name"
)

// Labels is the flag that says what a table calls the terminals. Without it, a pair is
// spelt as in its file, and a terminal goes by the id of its vertex.
type Labels struct{ kind string }

// AddFlag adds --labels.
func (b *Labels) AddFlag(flags cli.Group) {
	flags.Choice(&b.kind, "labels",
		"the `KIND` of label for terminals; until it is given, a point has its vertex's id, and a pair its spelling",
		byID, byName)
	flags.Lookup("labels").DefValue = byID // as for any vertex
}

// Check refuses names that no terminal has.
func (b Labels) Check(l *List) error {
	if b.kind == byName && !l.hasNames() {
		return exit.Usagef("--labels name needs terminals with names: see --name-column")
	}
	return nil
}

func (l *List) hasNames() bool {
	return slices.ContainsFunc(l.all(), func(row *Row) bool { return row.Name != "" })
}

func (b Labels) of(row *Row) string {
	// Such an id is a pair of coordinates that the user has never seen.
	isMadeUp := row.IsPoint && strings.Contains(row.Vertex, ",")
	switch {
	case b.kind == byName:
		return cmp.Or(row.Name, row.Vertex)
	case b.kind == byID && isMadeUp:
		return cmp.Or(row.OwnID(), row.Name, row.Vertex)
	}
	return row.Vertex
}

// Of returns the label of each row.
func (b Labels) Of(rows []*Row) []string {
	labels := make([]string, len(rows))
	for i, row := range rows {
		labels[i] = b.of(row)
	}
	return labels
}

// OfPair returns the labels of a pair's ends.
func (b Labels) OfPair(pair Pair) (source, target string) {
	if b.kind == "" {
		return pair.Given.Source, pair.Given.Target
	}
	return b.of(pair.Source), b.of(pair.Target)
}

// Notes returns the line for the summary that tells of names which the table leaves out.
func (b Labels) Notes(l *List) []string {
	if b.kind != "" || len(l.Pairs) > 0 || !l.hasNames() {
		return nil
	}
	return []string{"Labels: the vertices' ids; --labels name would give the terminals' names"}
}

// Warnings tells of names that the terminals at several places share.
func (b Labels) Warnings(l *List) []string {
	var shared []string
	for _, rows := range [][]*Row{l.Sources, l.Targets} {
		first, told := map[string]*Row{}, map[string]bool{}
		for _, row := range rows {
			first[row.Name] = cmp.Or(first[row.Name], row)
			if row.Name != "" && !told[row.Name] && first[row.Name].Vertex != row.Vertex {
				told[row.Name], shared = true, append(shared, row.Name)
			}
		}
	}
	if len(shared) == 0 {
		return nil
	}
	return []string{words.Counted(len(shared), "name is", "names are") + " repeated at several places, " +
		"so only their order tells those terminals apart: " + words.SomeOf(shared, mostListed) +
		"; --name-column chooses another column"}
}
