package main

import (
	"encoding/binary"
	"slices"

	"google.golang.org/protobuf/encoding/protowire"
)

// townStops lie near the town's nodes 1, 4 and 10.
const townStops = "name,lon,lat\nChurch,7.0,50.0001\nSchool,7.0031,50.0\nStation,7.001,50.0021\n"

const townTrips = "source,target\nChurch,School\nSchool,Station\n"

// townPBF is an OpenStreetMap extract of a town that we made up. Nodes 1 to 12
// are three streets of four, 0.001 degrees apart from 7 E, 50 N, which two more
// streets cross. Nodes 13 and 14 are a stray fragment, a kilometre away.
func townPBF() string {
	var ids, lons, lats []int64
	for i := range int64(12) {
		ids = append(ids, i+1)
		lons = append(lons, 7e7+i%4*1e4)
		lats = append(lats, 50e7+i/4*1e4)
	}
	ids = append(ids, 13, 14)
	lons = append(lons, 7.01e7, 7.011e7)
	lats = append(lats, 50.01e7, 50.01e7)
	nodes := field(2, field(1, deltas(ids)), field(8, deltas(lats)), field(9, deltas(lons)))

	var ways []byte
	for id, refs := range [][]int64{{1, 2, 3, 4}, {5, 6, 7, 8}, {9, 10, 11, 12}, {2, 6, 10}, {3, 7, 11}, {13, 14}} {
		ways = append(ways,
			field(3, varint(1, id+1), field(2, []byte{1}), field(3, []byte{2}), field(8, deltas(refs)))...)
	}
	texts := field(1, field(1), field(1, []byte("highway")), field(1, []byte("residential")))
	return blob("OSMHeader", field(4, []byte("OsmSchema-V0.6")), field(4, []byte("DenseNodes"))) +
		blob("OSMData", texts, field(2, nodes)) + blob("OSMData", texts, field(2, ways))
}

func blob(kind string, parts ...[]byte) string {
	body := field(1, parts...)
	header := append(field(1, []byte(kind)), varint(3, len(body))...)
	return string(slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(header))), header, body))
}

func field(number protowire.Number, parts ...[]byte) []byte {
	return protowire.AppendBytes(protowire.AppendTag(nil, number, protowire.BytesType), slices.Concat(parts...))
}

func varint(number protowire.Number, value int) []byte {
	return protowire.AppendVarint(protowire.AppendTag(nil, number, protowire.VarintType), uint64(value))
}

func deltas(values []int64) (packed []byte) {
	var last int64
	for _, value := range values {
		packed, last = binary.AppendVarint(packed, value-last), value
	}
	return packed
}
