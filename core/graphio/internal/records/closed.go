package records

// The names under which a minor records the vertices that no path may cross: as an attribute
// of each vertex, or of each arc, about its source.
const (
	NoThroughName    = "no_through"
	ClosedSourceName = "source_no_through"
)
