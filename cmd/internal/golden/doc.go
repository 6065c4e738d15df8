// Package golden holds the command to its golden files, byte for byte.
//
// Each file in testdata/cases is the transcript of a few commands, run in a copy
// of testdata/inputs. Its lines that start with "$" or "#" are written by hand,
// and -update remakes the rest. See docs/contributing.md.
package golden
