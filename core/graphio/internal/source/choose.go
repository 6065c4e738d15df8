package source

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/internal/message"
)

// Pick returns the place among names of the layer, sheet or member that the user
// named, or else of the only one that would do. The ranks say which would: those
// with the highest. The kind is the format's word for one.
func (c Choice) Pick(kind string, names []string, ranks []int, log *message.Log) (int, error) {
	if len(names) == 0 {
		return 0, errors.New("the file has no " + kind)
	}
	chosen := slices.Index(ranks, slices.Max(ranks))
	var rivals []string
	for i, name := range names {
		if ranks[i] == ranks[chosen] {
			rivals = append(rivals, name)
		}
	}
	switch {
	case c.Layer != "":
		chosen = slices.Index(names, c.Layer)
		if chosen < 0 {
			chosen = slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, c.Layer) })
		}
		if chosen < 0 {
			return 0, message.NoSuchLayer.Err(c.Option, c.Layer, kind, message.QuoteAll(names))
		}
	case len(rivals) > 1 && c.Option == "":
		return 0, fmt.Errorf("more than one %s would do: %s; save one in a file of its own",
			kind, message.QuoteAll(rivals))
	case len(rivals) > 1:
		return 0, message.AmbiguousLayer.Err(kind, message.QuoteAll(rivals), c.Option)
	}
	if len(names) == 1 {
		log.Notef("%s %s", kind, message.Quote(names[chosen]))
	} else {
		log.Notef("%s %s, of %d", kind, message.Quote(names[chosen]), len(names))
	}
	return chosen, nil
}
