package draft

// Travel says which ways an edge can be travelled.
type Travel uint8

// The values that a reader may give.
const (
	// Unstated stands for [Draft.Usual]. If that is unstated too, the edge is an arc.
	Unstated Travel = iota
	Both
	Forward  // only from the source to the target
	Backward // only from the target to the source
	Neither
	Uneven   // both ways, at different weights
	Shifting // one way at a time, which is taken for both
)

// TravelOf returns the value of an edge that is open in these directions.
func TravelOf(forward, backward bool) Travel {
	switch {
	case forward && backward:
		return Both
	case forward:
		return Forward
	case backward:
		return Backward
	}
	return Neither
}

// Opens reports in which directions an edge is open.
func (t Travel) Opens() (forward, backward bool) {
	return t != Backward && t != Neither, t != Unstated && t != Forward && t != Neither
}
