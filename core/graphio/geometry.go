package graphio

import "github.com/hammock/hammock/core/graph"

// Point is a longitude and a latitude, or a place on a plane.
type Point = graph.Point

// Geometry says where a graph's vertices and edges lie.
type Geometry struct {
	// Points is indexed by vertex. Some may not be Known.
	Points []Point
	// Bends holds, for each edge that is not straight, the points between its
	// ends, from its source to its target.
	Bends map[int32][]Point
	// Degrees is true for longitude and latitude, and false on a plane.
	Degrees bool
	// CRS names the coordinate reference system, if the file does.
	CRS string
}
