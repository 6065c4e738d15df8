// Package edgetable reads edges from rows, whatever format held them. It
// chooses the columns from a header and a sample of rows, and then gives each
// row's ends and shape. [Filler] does all of that for any source of rows.
package edgetable

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/draft/role"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/message"
)

// Columns says where a table keeps its edges. They count from 0, and are -1
// where there is none.
type Columns struct {
	Width                  int
	Source, Target, Weight int
	// Roles reads all of a row but its ends and its shape.
	Roles *role.Roles
	// shape holds lines in well-known text.
	shape int
	// endPoints has the x and y of the source, and then of the target, or is nil.
	endPoints []int
	// needsShapes is true if the weights or the ends come from them.
	needsShapes bool
	names       []string
}

// FirstTwo returns a layout with the ends in the first two columns, and no more.
func FirstTwo(width int) *Columns {
	return &Columns{Width: width, Source: 0, Target: 1, Weight: -1, shape: -1}
}

// IsHeader reports whether a row is a header that names the ends of an edge.
func IsHeader(o *draft.Options, names []string) bool {
	isEdge := len(names) == 3 && records.IsNumber(names[2]) // such as "u,v,3"
	if o.Header == "no" || o.Header == "" && isEdge {
		return false
	}
	hasShape := records.FindAny(records.FoldAll(names), records.ShapeWords) >= 0
	return records.HasAny(names, o.SourceColumn, o.TargetColumn) || len(records.LikelyEnds(names)) > 0 ||
		len(names) > 1 && hasShape && !slices.ContainsFunc(names, records.IsNumber)
}

// TooWide is the error of a header on that line.
func TooWide(line int) error {
	return fmt.Errorf("line %d: the header passes the limit of %d columns", line, records.MaxColumns)
}

// ByPlace finds the columns of a table with no header, from its first rows.
func ByPlace(d *draft.Draft, width int, rows []records.Row) (*Columns, error) {
	c, err := placeColumns(d, width, rows)
	if err != nil {
		return nil, err
	}
	return c, c.findRoles(d, nil)
}

func (c *Columns) findRoles(d *draft.Draft, names []string) (err error) {
	header := role.Header{Names: names, Width: c.Width, Kind: "column", Weight: c.Weight, TakesLesser: true}
	header.Source, header.Unasked = c.Source+1, true
	header.StandIn = d.StandIn
	c.Roles, err = role.FindRoles(d, header)
	return err
}

func placeColumns(d *draft.Draft, width int, rows []records.Row) (c *Columns, err error) {
	var used []int
	for column := range min(width, records.MaxColumns) {
		if slices.ContainsFunc(rows, func(r records.Row) bool { return r.Cell(column) != "" && !r.Comment() }) {
			used = append(used, column)
		}
	}
	c = FirstTwo(width)
	if len(used) >= 2 {
		c.Source, c.Target = used[0], used[1]
	}
	if err := c.applyEndFlags(&d.Options, nil); err != nil {
		return nil, err
	}
	d.Log.Notef("columns %d and %d", c.Source+1, c.Target+1)
	rest := slices.DeleteFunc(used, func(column int) bool { return column == c.Source || column == c.Target })
	wanted := d.Options.Weight.Name
	switch {
	case wanted == weights.Geo:
		return c, nil
	case wanted == weights.One, wanted == "" && len(rest) == 0:
		draft.NoteOnes(d)
		return c, nil
	case wanted != "":
		c.Weight, err = records.FindColumn("weight", wanted, nil, width)
	case len(rest) == 1:
		c.Weight = rest[0]
	case width > records.MaxColumns:
		return nil, TooWide(rows[0].Line + 1)
	default:
		return nil, message.UnnamedColumns.Err(rows[0].Line+1, width)
	}
	d.Log.Notef("weights from column %d", c.Weight+1)
	return c, err
}

// ByName finds the columns of a table from its header and its first rows.
func ByName(d *draft.Draft, sample records.Table) (*Columns, error) {
	c := FirstTwo(len(sample.Names))
	c.findShapes(sample)
	c.needsShapes = d.Options.Weight.Name == weights.Geo
	if c.HasShapes() && !d.Options.NamesEnds() && !d.Options.IsMinor && !c.hasEnds(sample.Names) {
		c.Source, c.Target, c.names, c.needsShapes = -1, -1, sample.Names, true
		preferLength(d, sample)
		return c, nil
	}
	if err := c.chooseEnds(d, sample.Names); err != nil {
		return nil, err
	}
	if err := c.chooseWeight(d, sample); err != nil {
		return nil, err
	}
	return c, c.findRoles(d, sample.Names)
}

// hasEnds reports whether columns other than the coordinates are named like ends.
func (c *Columns) hasEnds(names []string) bool {
	return slices.ContainsFunc(records.LikelyEnds(names), func(pair [2]int) bool {
		return !slices.Contains(c.endPoints, pair[0])
	})
}

func (c *Columns) chooseEnds(d *draft.Draft, names []string) error {
	c.Source, c.Target = guessEnds(&d.Options.Weight, names)
	if err := c.applyEndFlags(&d.Options, names); err != nil {
		return err
	}
	if c.Source < 0 || c.Target < 0 {
		return message.UnknownEnds.Err(records.ListNames(names))
	}
	d.Log.Notef("columns %s and %s", message.Quote(names[c.Source]), message.Quote(names[c.Target]))
	return nil
}

// guessEnds returns -1 for both if the names leave it open. Where it knows the
// whole header, it also names the weight in rules.
func guessEnds(rules *weights.Rules, names []string) (from, to int) {
	pairs := records.LikelyEnds(names)
	if len(pairs) == 1 {
		return pairs[0][0], pairs[0][1]
	}
	if len(pairs) > 1 {
		return -1, -1
	}
	// With only two columns besides the weight, there is no other choice.
	likely := records.LikelyWeights(names)
	given := records.FindName(names, rules.Name)
	if rules.Name != "" && given >= 0 {
		likely = []int{given}
	}
	var rest []int
	for column, name := range names {
		if name != "" && !slices.Contains(likely, column) {
			rest = append(rest, column)
		}
	}
	if len(rest) == 2 && !slices.ContainsFunc(records.Pick(names, rest), records.IsLabel) {
		return rest[0], rest[1]
	}
	if slices.Equal(names, []string{"", "0", "1", "2"}) { // pandas, with no names given
		rules.Name = cmp.Or(rules.Name, "2")
		return 1, 2
	}
	return -1, -1
}

// applyEndFlags lets --source-column and --target-column replace a guess.
func (c *Columns) applyEndFlags(o *draft.Options, names []string) (err error) {
	if o.SourceColumn != "" {
		c.Source, err = records.FindColumn("source_column", o.SourceColumn, names, c.Width)
		if err != nil {
			return err
		}
	}
	if o.TargetColumn != "" {
		c.Target, err = records.FindColumn("target_column", o.TargetColumn, names, c.Width)
		if err != nil {
			return err
		}
	}
	if c.Source == c.Target && c.Source >= 0 {
		return message.SameEnds.Err(c.Source + 1)
	}
	return nil
}
