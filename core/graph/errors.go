package graph

import "fmt"

// InputError is how every package of the library refuses an argument.
type InputError struct {
	// Field names the argument: "graph", "edges", "terminals", "root",
	// "width", "delta", "max_distortion" and so on.
	Field string
	// Index is the place of the bad item when Field is a list, or else -1.
	Index int
	// Reason is the whole message, for people.
	Reason string
	// Finding has the cause and the remedies as values. The readers of files set it, and
	// it may be nil elsewhere.
	Finding *Finding
}

func (e *InputError) Error() string { return e.Reason }

// Errorf returns an [*InputError] about a field as a whole.
func Errorf(field, format string, args ...any) error {
	return &InputError{Field: field, Index: -1, Reason: fmt.Sprintf(format, args...)}
}
