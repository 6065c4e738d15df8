//go:build integration

package main

import "testing"

func TestNetworkxGetsAMinorWithSplitArrivalsRight(t *testing.T) {
	const script = `
import json, networkx
minor = networkx.read_graphml("m.graphml")
arrivals = json.load(open("r.json"))["arrivals"]
zones = ["1", "2", "3"]
print("source", *zones, sep=",")
for source in zones:
    reached = networkx.single_source_dijkstra_path_length(minor, source)
    print(source, *(0 if z == source else reached[arrivals.get(z, z)] for z in zones), sep=",")
`
	inZones(t)
	hammock(t, reduceZoned+"--split-arrivals --out m.graphml --report r.json")
	expectSameTable(t, "networkx", outputOf(t, "/usr/bin/python3", "-B", "-c", script), zonedTable)
}
