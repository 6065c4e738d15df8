package gmns

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
)

// everyUse is the usual name of the group that has them all.
const everyUse = "all"

// usualGroups stand in for use_group.csv. They are those of the specification's examples.
var usualGroups = map[string]string{"auto": "car,truck,bus", "car": "sov,hov2,hov3+"}

func splitUses(list string) []string {
	return strings.FieldsFunc(strings.ToLower(list), func(r rune) bool { return strings.ContainsRune(",;| ", r) })
}

// widenUses lets a condition on allowed_uses keep the links of the groups that have its use,
// and those that name no use.
func (r *Reader) widenUses() {
	where := r.draft.Options.Where
	for i := range where {
		if records.Fold(where[i].Name) == linkNames[allowedUses] {
			r.uses = append(r.uses, &where[i])
		}
	}
	if len(r.uses) == 0 {
		return
	}
	groupsOf := r.readGroups()
	for _, c := range r.uses {
		if c.Negated || slices.Contains(c.Values, "") {
			continue
		}
		c.Also = []string{everyUse, ""}
		c.Widen(func(use string) []string {
			found := []string{strings.ToLower(use)}
			for i := 0; i < len(found) && len(found) < records.MaxAttributes; i++ {
				for _, group := range groupsOf[found[i]] {
					if !slices.Contains(found, group) {
						found = append(found, group)
					}
				}
			}
			return found[1:]
		})
	}
}

// readGroups returns those that list each use.
func (r *Reader) readGroups() map[string][]string {
	groups := usualGroups
	if found := r.optional("use_group", "usegroup"); found != nil {
		t := newTable(found)
		groups = map[string]string{}
		for i := range min(len(t.Rows), records.MaxAttributes) {
			groups[strings.ToLower(t.cell(i, "usegroup"))] = t.cell(i, "uses")
		}
	}
	groupsOf := map[string][]string{}
	for group, list := range groups {
		for _, use := range slices.Compact(slices.Sorted(slices.Values(splitUses(list)))) {
			groupsOf[use] = append(groupsOf[use], group)
		}
	}
	return groupsOf
}

// allows reports whether a movement is for the uses that --where has chosen.
func (r *Reader) allows(uses string) bool {
	for _, c := range r.uses {
		if c.Matches(uses) == c.Negated {
			return false
		}
	}
	return true
}

// warnOfUses counts the links that are closed to a use which others have. It advises motor
// traffic if the file knows that, and else the commonest use.
func (r *Reader) warnOfUses() {
	if len(r.uses) > 0 {
		return
	}
	count, limited := map[string]int{}, 0
	for _, cells := range r.draft.Retained {
		uses := slices.Compact(slices.Sorted(slices.Values(splitUses(cells[allowedUses]))))
		if weights.IsNull(cells[allowedUses]) || slices.Contains(uses, everyUse) {
			continue
		}
		limited++
		for _, use := range uses {
			count[use]++
		}
	}
	if len(count) == 0 {
		return
	}
	uses := slices.Sorted(maps.Keys(count))
	isEverywhere := func(use string) bool { return count[use] == len(r.draft.Retained) }
	if !slices.ContainsFunc(uses, func(use string) bool { return !isEverywhere(use) }) {
		return
	}
	advised := slices.MaxFunc(uses, func(a, b string) int { return cmp.Compare(count[a], count[b]) })
	if i := records.FindAny(uses, "auto car"); i >= 0 {
		advised = uses[i]
	}
	r.draft.Log.Warn(message.MixedUses, message.Plural(limited, "link"),
		message.QuoteAll(uses), "allowed_uses="+advised)
}
