// Package compatibility holds the tree to each released commit: whatever worked
// with one must still work, while additions pass.
//
// Each check compares two trees and lists what the second breaks. It runs on the
// work tree, on a copy of the first release with additions, and on a copy with breaks
// that it must find. "make compatibility" runs it. See docs/contributing.md.
package compatibility
