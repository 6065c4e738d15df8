package experiment

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/graphgen"
	"github.com/hammock/hammock/core/reduce"
)

// list is a flag of items with commas between. It may repeat, and keeps each item once.
type list[Item comparable] struct {
	items *[]Item
	parse func(string) (Item, error)
}

func listOf[Item comparable](items *[]Item, parse func(string) (Item, error)) pflag.Value {
	return list[Item]{items, parse}
}

func (l list[Item]) Type() string { return "list" }

func (l list[Item]) String() string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(*l.items), "[]"), " ", ",")
}

func (l list[Item]) Set(text string) error {
	for word := range strings.SplitSeq(text, ",") {
		item, err := l.parse(strings.TrimSpace(word))
		if err != nil {
			return fmt.Errorf("%s %w", words.Quoted(word), err)
		}
		if !slices.Contains(*l.items, item) {
			*l.items = append(*l.items, item)
		}
	}
	return nil
}

func parseSize(word string) (size int, err error) {
	if cli.Whole(&size).Set(word) != nil || size < 2 || size > graphgen.MaxVertices {
		return 0, fmt.Errorf("is not a whole number from 2 to %d", graphgen.MaxVertices)
	}
	return size, nil
}

func familyNames() (names []string) {
	for _, family := range graphgen.Families() {
		names = append(names, family.Name)
	}
	return names
}

func parseFamily(word string) (string, error) {
	if !slices.Contains(familyNames(), word) {
		return "", fmt.Errorf("is no family: choose %s", words.Either(familyNames()))
	}
	return word, nil
}

var methods = []reduce.Method{reduce.Hammock, reduce.Shortcut, reduce.RelaxedVoronoi, reduce.Voronoi, reduce.Best}

func methodNames() (names []string) {
	for _, method := range methods {
		names = append(names, method.String())
	}
	return names
}

func parseMethod(word string) (reduce.Method, error) {
	i := slices.Index(methodNames(), word)
	if i < 0 {
		return 0, fmt.Errorf("is no method: choose %s", words.Either(methodNames()))
	}
	return methods[i], nil
}
