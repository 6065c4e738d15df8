// Package graphio reads graphs and terminals from the files that people have,
// and writes minors in forms that their tools can open.
//
// [Read] finds a file's format, compression and encoding, and says in its
// result what it assumed. Where a file is ambiguous it refuses, and its message
// names the flag of the hammock command that settles the matter. Each field of
// [Options] and [TerminalOptions] gives the name of its flag. A program that has no
// flags takes the cause and the remedy from a [graph.Finding], which each refusal
// and each [Summary] has, and words them in its own terms.
//
// Every refusal is a [*graph.InputError] whose text names the file, the line or
// element, and the cause. Users' text is quoted in errors, notes and warnings,
// so they are safe to print.
//
// The manual's page on formats has the details and the limits.
//
// # Layout
//
// This package is a face. The work
// is done under internal, where each package knows only those before it:
//
//   - message and number: notes, warnings and advice; decimal numbers
//   - source: bytes, unpacked and decoded; scanners of JSON and XML
//   - records: rows with named cells, and what the names mean; delimited text
//   - geo and weights: points and coordinate systems; the rules of weights
//   - draft and export: the graph being read, and the roles of its edges' cells;
//     the minor being written
//   - format: a package for each, which fills a draft or writes a minor
//   - attach: terminals, by id or by snapping
//   - catalog: the one table of formats, and how a file finds its row
package graphio
