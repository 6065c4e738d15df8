package osm

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/format/osm/pbf"
	"github.com/hammock/hammock/core/internal/model"
)

// levelOf says whether a way runs below or above the ground. A passage through a building does not.
func levelOf(tags []pbf.Tag) int8 {
	level := model.Ground
	for _, tag := range tags {
		switch tag.Key {
		case "tunnel":
			if tag.Value != "no" && tag.Value != "building_passage" && tag.Value != "covered" {
				return model.Below
			}
		case "bridge":
			if tag.Value != "no" && tag.Value != "boardwalk" && tag.Value != "low_water_crossing" {
				return model.Above
			}
		case "location":
			if tag.Value == "underground" {
				return model.Below
			}
		case "layer", "level": // as in a car park, whose aisles seldom say that they are tunnels
			if strings.HasPrefix(tag.Value, "-") && !strings.ContainsAny(tag.Value, "0") {
				level = model.Below
			}
		}
	}
	if tagValue(tags, "tunnel") != "" {
		return model.Ground
	}
	return level
}

func nameOf(tags []pbf.Tag) string { return cmp.Or(tagValue(tags, "name"), tagValue(tags, "ref")) }

// spread returns a column in which each edge has the item of its way, or nil if none has one.
func spread[Item comparable](b *builder, itemOf func(*way) Item) (column []Item) {
	var none Item
	for i := range b.ways {
		item := itemOf(&b.ways[i])
		if item == none {
			continue
		}
		if column == nil {
			column = make([]Item, b.draft.Edges.Len())
		}
		for e := b.firstEdge[i]; e < b.firstEdge[i+1]; e++ {
			column[e] = item
		}
	}
	return column
}

// nodeTag is one that --terminals-where names.
type nodeTag struct {
	pbf.Stamp
	pbf.Tag
}

func (x *extract) keepNodeTags(stamp pbf.Stamp, tags []pbf.Tag) {
	for _, tag := range tags {
		if slices.ContainsFunc(x.nodeKeys, func(key string) bool { return strings.EqualFold(key, tag.Key) }) {
			x.nodeTags = append(x.nodeTags, nodeTag{stamp, tag})
		}
	}
}

// describeNodes also tells of the tags of nodes that are on no way, so that a key is known to exist.
func (b *builder) describeNodes() {
	apart := 0
	for _, tag := range b.nodeTags {
		i := b.find(tag.ID)
		switch {
		case !b.draft.WantsOfVertex(tag.Key) || i < 0 || b.versions[i] != tag.Version:
		case b.vertexOf[i] > 0:
			b.draft.Describe(b.vertexOf[i]-1, tag.Key, tag.Value)
		default:
			apart++
		}
	}
	b.draft.Log.Skipped(apart, "tag", "of nodes that lie on no chosen way")
}
