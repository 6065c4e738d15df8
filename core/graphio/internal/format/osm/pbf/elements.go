package pbf

import (
	"errors"
	"fmt"
	"math"
)

// Tag is a key and its value.
type Tag struct{ Key, Value string }

// Stamp says which version of an element this is. A file may state none, which is 0.
type Stamp struct {
	ID      int64
	Version uint16
}

// StampOf caps the version, at a number that no real element comes near.
func StampOf(id int64, version uint64) Stamp { return Stamp{id, uint16(min(version, math.MaxUint16))} }

// Kind is that of an element.
type Kind uint8

// The kinds, as the format numbers them.
const (
	Node Kind = iota
	Way
	Relation
)

// Member is an element that a relation lists.
type Member struct {
	Kind Kind
	ID   int64
	Role string
}

// Visitor receives a block's content. The slices hold only during the call.
type Visitor interface {
	Node(stamp Stamp, lon, lat float64, tags []Tag)
	Way(stamp Stamp, tags []Tag, nodes []int64)
	Relation(stamp Stamp, tags []Tag, members []Member)
}

// Decode passes the block's nodes, ways and relations to v. Different blocks
// can be decoded side by side.
func (b *Block) Decode(v Visitor) error {
	if !b.known {
		return nil
	}
	data, err := b.inflate()
	if err != nil {
		return err
	}
	d := &blockDecoder{visitor: v, granularity: 100}
	if b.header {
		d.fields(data, d.readFeature)
		return d.err
	}
	// The scale and the strings may come after the groups that use them.
	d.fields(data, d.readSetting)
	d.fields(data, func(f field) {
		if f.number == 2 {
			d.fields(f.data, d.readElement)
		}
	})
	return d.err
}

type blockDecoder struct {
	decoder
	visitor                           Visitor
	strings                           []string
	granularity, lonOffset, latOffset int64 // in billionths of a degree
	tags                              []Tag
	nodes                             []int64
	members                           []Member
}

func (d *blockDecoder) readFeature(f field) {
	switch feature := string(f.data); {
	case f.number != 4 || feature == "OsmSchema-V0.6" || feature == "DenseNodes":
	case feature == "HistoricalInformation":
		d.err = errors.New(`it needs the feature "HistoricalInformation", which is not supported; ` +
			"take the latest state with: osmium time-filter FILE -o latest.osm.pbf")
	default:
		d.err = fmt.Errorf("it needs the feature %.40q, which is not supported", feature)
	}
}

func (d *blockDecoder) readSetting(f field) {
	switch f.number {
	case 1:
		d.fields(f.data, func(f field) { d.strings = append(d.strings, string(f.data[:min(len(f.data), maxString)])) })
	case 17:
		d.granularity = int64(f.value)
	case 19:
		d.latOffset = int64(f.value)
	case 20:
		d.lonOffset = int64(f.value)
	}
}

// The fields of a group.
const (
	plainNode = 1 + iota
	denseNodes
	way
	relation
)

// readElement reads a node, a run of dense nodes, a way or a relation. In each, field 1
// has the ids, 2 and 3 the tags, and 8 to 10 are lists; a plain node's are lists of one.
func (d *blockDecoder) readElement(element field) {
	if element.number < plainNode || element.number > relation {
		return
	}
	var lists [11][]byte
	var id uint64
	d.fields(element.data, func(f field) {
		if f.number == 1 {
			id = f.value
		}
		if f.number < uint64(len(lists)) {
			lists[f.number] = join(lists[f.number], f.data)
		}
	})
	if element.number == denseNodes {
		d.readNodes(nodeLists{lists[1], lists[8], lists[9], d.versions(lists[5]), lists[10]})
		return
	}
	if element.number == way && lists[9] != nil { // osmium can store the nodes' places in their ways
		d.readNodes(nodeLists{ids: lists[8], lats: lists[9], lons: lists[10]})
	}
	versions := d.versions(lists[4])
	stamp := StampOf(int64(id), d.optional(&versions))
	d.tags = d.tags[:0]
	for keys, values := lists[2], lists[3]; len(keys) > 0 && d.err == nil; {
		d.tags = append(d.tags, Tag{d.text(d.varint(&keys)), d.text(d.varint(&values))})
	}
	switch element.number {
	case plainNode:
		stamp.ID = zigzag(id)
		d.visitNode(stamp, zigzag(d.varint(&lists[9])), zigzag(d.varint(&lists[8])))
	case way:
		d.readWay(stamp, lists[8])
	case relation:
		d.readRelation(stamp, lists[8], lists[9], lists[10])
	}
}

func (d *blockDecoder) text(index uint64) string {
	if index >= uint64(len(d.strings)) {
		d.err = errDamaged
		return ""
	}
	return d.strings[index]
}

// versions returns the first field of an Info or a DenseInfo.
func (d *blockDecoder) versions(info []byte) (list []byte) {
	d.fields(info, func(f field) {
		if f.number == 1 {
			list = join(list, f.data)
		}
	})
	return list
}

func (d *blockDecoder) readWay(stamp Stamp, ids []byte) {
	d.nodes = d.nodes[:0]
	for id := int64(0); len(ids) > 0; {
		id += zigzag(d.varint(&ids))
		d.nodes = append(d.nodes, id)
	}
	d.visitor.Way(stamp, d.tags, d.nodes)
}

func (d *blockDecoder) readRelation(stamp Stamp, roles, ids, kinds []byte) {
	d.members = d.members[:0]
	for id := int64(0); len(ids) > 0 && d.err == nil; {
		id += zigzag(d.varint(&ids))
		d.members = append(d.members, Member{Kind(d.optional(&kinds)), id, d.text(d.optional(&roles))})
	}
	d.visitor.Relation(stamp, d.tags, d.members)
}

// nodeLists are packed. The first three have differences, and the others may be empty. A
// node's tags are its keys and values in turn, and then 0.
type nodeLists struct{ ids, lats, lons, versions, tags []byte }

func (d *blockDecoder) readNodes(l nodeLists) {
	var id, lat, lon int64
	for len(l.ids) > 0 && d.err == nil {
		id += zigzag(d.varint(&l.ids))
		lat += zigzag(d.varint(&l.lats))
		lon += zigzag(d.varint(&l.lons))
		d.tags = d.tags[:0]
		for key := d.optional(&l.tags); key != 0; key = d.optional(&l.tags) {
			d.tags = append(d.tags, Tag{d.text(key), d.text(d.varint(&l.tags))})
		}
		d.visitNode(StampOf(id, d.optional(&l.versions)), lon, lat)
	}
}

func (d *blockDecoder) visitNode(stamp Stamp, lon, lat int64) {
	x, y := d.lonOffset+d.granularity*lon, d.latOffset+d.granularity*lat
	d.visitor.Node(stamp, float64(x)/1e9, float64(y)/1e9, d.tags)
}

// maxString is how many bytes of a tag are kept, since any number of elements may share it.
// OpenStreetMap allows 255 characters.
const maxString = 4 << 10
