package role

import (
	"cmp"
	"math"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/model"
	"github.com/hammock/hammock/core/internal/number"
)

// The folded names of the columns that put an edge above or below the ground, and of its name.
const (
	bridgeNames = "bridge isbridge"
	tunnelNames = "tunnel istunnel"
	layerNames  = "layer osmlayer"
	streetNames = "name streetname roadname stname fullname"
)

// maxLayer is the highest that OpenStreetMap has. Greater numbers are a drawing's layers.
const maxLayer = 5

// Storey is where an edge lies among those that cross it.
type Storey struct {
	// Structure is model.Above on a bridge, model.Below in a tunnel, and else model.Ground.
	Structure int8
	// Layer is as in OpenStreetMap, or else the structure.
	Layer int8
}

// storeyColumns are those that tell a [Storey].
type storeyColumns struct{ bridge, tunnel, layer, tags int }

func findStoreyColumns(folded []string) storeyColumns {
	return storeyColumns{
		bridge: records.FindAny(folded, bridgeNames), tunnel: records.FindAny(folded, tunnelNames),
		layer: records.FindAny(folded, layerNames), tags: records.FindAny(folded, tagNames),
	}
}

func (c storeyColumns) any() bool { return max(c.bridge, c.tunnel, c.layer, c.tags) >= 0 }

func (c storeyColumns) read(row *records.Row) (s Storey) {
	bridge, tunnel, layer := row.Cell(c.bridge), row.Cell(c.tunnel), row.Cell(c.layer)
	if tags := row.Cell(c.tags); tags != "" {
		bridge = cmp.Or(bridge, tagOf(tags, "bridge"))
		tunnel = cmp.Or(tunnel, tagOf(tags, "tunnel"))
		layer = cmp.Or(layer, tagOf(tags, "layer"))
	}
	switch {
	case isStructure(tunnel):
		s.Structure = model.Below
	case isStructure(bridge):
		s.Structure = model.Above
	}
	s.Layer = s.Structure
	if layer == "" {
		return s
	}
	if x, ok := number.Parse(layer); ok && x != 0 && x == math.Trunc(x) && math.Abs(x) <= maxLayer {
		s.Layer = int8(x)
	}
	return s
}

// structureWords are values of bridge and tunnel, besides a truth. A passage through a building,
// a low bridge and a list, which OSMnx makes of a street that is partly one, are on the ground.
const structureWords = "viaduct aqueduct cantilever covered movable trestle culvert flooded"

func isStructure(cell string) bool {
	return cell != "" && (records.IsAmong(records.TrueWords, cell) ||
		len(cell) > len("false") && strings.Contains(structureWords, cell))
}
