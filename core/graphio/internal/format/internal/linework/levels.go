package linework

import (
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/number"
)

// levelWords are the folded names under which road data gives the levels of a line's
// start and of its end. Such lines are cut at every crossing, bridges included.
var levelWords = [2]string{
	"felev fzlev fzlevel refzlevel startgradeseparation",
	"telev tzlev tzlevel nrefzlevel endgradeseparation",
}

// levels finds the vertices at which lines end on different levels.
type levels struct {
	heights
	// endOf is a cache of which end, if any, an attribute's name is about.
	endOf map[string]int
}

// addFeature takes the first and the last vertex of a feature, with its attributes.
func (l *levels) addFeature(ends [2]int32, names, values []string) {
	for i, name := range names {
		end := l.findEnd(name)
		if end < 0 {
			continue
		}
		if level, ok := number.Parse(values[i]); ok {
			l.add(ends[end], level, 1)
		}
	}
}

func (l *levels) findEnd(name string) int {
	name = records.Clip(name)
	if end, ok := l.endOf[name]; ok {
		return end
	}
	folded := records.Fold(name)
	end := slices.IndexFunc(levelWords[:], func(words string) bool { return records.Among(words, folded) })
	if l.endOf == nil {
		l.endOf = map[string]int{}
	}
	if len(l.endOf) < records.MaxAttributes {
		l.endOf[name] = end
	}
	return end
}
