package draft

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft/filter"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/weights"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// nodeIDWords are the folded names of a column of vertices' ids, likeliest first.
const nodeIDWords = "nodeid node vertexid vertex busid bus junction osmid id stopid stationid name index"

// Nodes are the places that a separate table (--nodes) gives to vertices.
type Nodes struct {
	Vertices []int32
	Points   []geo.Point
	CRS      string
	// InDegrees is true if the columns are named like longitude and latitude.
	InDegrees bool
}

// IsNodeHeader reports whether a row names the columns of a table of vertices.
func IsNodeHeader(names []string) bool {
	folded := records.FoldAll(names)
	x, _, _ := records.FindCoordinates(folded)
	return x >= 0 || records.FindAny(folded, records.ShapeWords) >= 0
}

// IsNodeHeader is as the function, but also takes a table that only has what chooses terminals.
func (d *Draft) IsNodeHeader(names []string) bool {
	isNamed := func(c filter.Condition) bool { return records.FindName(names, c.Name) >= 0 }
	return IsNodeHeader(names) || len(names) > 1 && slices.ContainsFunc(d.Options.TerminalsWhere, isNamed)
}

// FindNodes holds a table of vertices against the draft. It skips those that no edge has.
func FindNodes(d *Draft, t records.Table) (*Nodes, error) {
	if len(t.Rows) == 0 {
		return nil, errors.New("the table has no vertices")
	}
	nodes := &Nodes{CRS: t.CRS}
	pointOf, used, err := nodes.choosePoint(d, t)
	if err != nil && len(d.Options.TerminalsWhere) == 0 {
		return nil, err
	}
	id, err := chooseNodeID(d, t, used)
	if err != nil {
		return nil, err
	}
	d.DescribeRows(t, id)
	if pointOf == nil { // the table only describes them
		return nodes, nil
	}
	lineOf := make([]int, d.IDs.Len())
	placeOf := make([]int32, d.IDs.Len())
	unused := 0
	for i := range t.Rows {
		row := &t.Rows[i]
		v, ok := d.FindNode(row.Cell(id))
		if !ok {
			unused++
			continue
		}
		p, err := pointOf(row)
		switch {
		case err != nil:
			return nil, fmt.Errorf("line %d: %w", row.Line+1, err)
		case !p.Known():
		case lineOf[v] == 0:
			lineOf[v], placeOf[v] = row.Line+1, int32(len(nodes.Points))
			nodes.Vertices = append(nodes.Vertices, v)
			nodes.Points = append(nodes.Points, p)
		case nodes.Points[placeOf[v]] != p:
			return nil, fmt.Errorf("line %d: the vertex %s has another place on line %d",
				row.Line+1, message.Quote(row.Cell(id)), lineOf[v])
		}
	}
	if len(nodes.Points) == 0 {
		return nil, errors.New("no vertex of the graph has coordinates in the table")
	}
	d.Log.Note(message.PlacedNodes, message.Plural(len(nodes.Points), "vertex"))
	d.Log.Count(message.UnusedNodes, unused, "row")
	if len(nodes.Points) < d.IDs.Len() && !d.HasCoordinates() {
		d.Log.Warn(message.UnplacedNodes, message.Plural(d.IDs.Len()-len(nodes.Points), "vertex"),
			d.IDs.ID(int32(slices.Index(lineOf, 0))))
	}
	return nodes, nil
}

// DescribeRows gives the vertices the cells of a table, which has their ids in one column.
func (d *Draft) DescribeRows(t records.Table, id int) {
	for column, name := range t.Names {
		if !d.WantsOfVertex(name) {
			continue
		}
		for i := range t.Rows {
			if v, ok := d.FindNode(t.Rows[i].Cell(id)); ok {
				d.Describe(v, name, t.Rows[i].Cell(column))
			}
		}
	}
}

// FindNode also takes 7.0 for 7, where the graph has only that.
func (d *Draft) FindNode(id string) (int32, bool) {
	v, ok := d.IDs.Vertex(id)
	if !ok && (d.Options.NumericIDs || strings.HasSuffix(id, ".0")) {
		return d.IDs.Vertex(number.Canonical(id))
	}
	return v, ok
}

// choosePoint returns what reads a row's point, and the columns that it uses.
func (n *Nodes) choosePoint(d *Draft, t records.Table) (func(*records.Row) (geo.Point, error), []int, error) {
	folded := records.FoldAll(t.Names)
	x, y, inDegrees := records.FindCoordinates(folded)
	if inDegrees && d.Options.Coordinates == geo.Planar {
		planeX, planeY := records.FindPlanar(folded)
		if planeX >= 0 {
			x, y, inDegrees = planeX, planeY, false
		}
	}
	if t.Names == nil { // an id and two coordinates, as in DIMACS's "v 1 2 3"
		y = t.Rows[len(t.Rows)-1].Width() - 1
		x = y - 1
	}
	n.InDegrees = inDegrees
	shape := records.FindAny(folded, records.ShapeWords)
	switch {
	case x >= 0:
		return func(row *records.Row) (geo.Point, error) {
			p := geo.ParseCells(row.Cell(x), row.Cell(y))
			if !p.Known() && row.Cell(x)+row.Cell(y) != "" && !weights.IsNull(row.Cell(x)) {
				return p, fmt.Errorf("%s, %s is not two numbers",
					message.Quote(row.Cell(x)), message.Quote(row.Cell(y)))
			}
			return p, nil
		}, []int{x, y}, nil
	case shape >= 0:
		return func(row *records.Row) (geo.Point, error) { return n.parsePoint(row.Cell(shape)) }, []int{shape}, nil
	}
	return nil, nil, fmt.Errorf("no columns are named like lon and lat, x and y, or geometry; %s",
		records.ListNames(t.Names))
}

func (n *Nodes) parsePoint(cell string) (geo.Point, error) {
	if weights.IsNull(cell) {
		return geo.Nowhere(), nil
	}
	shape, err := geo.ParseShape(cell)
	if err != nil || len(shape.Points) != 1 {
		return geo.Nowhere(), fmt.Errorf("%s is not one point", message.Quote(cell))
	}
	if n.CRS == "" {
		n.CRS = geo.CRSOfCode(shape.SRID)
	}
	return shape.Points[0], nil
}

// chooseNodeID returns the column that names the most vertices. Those named like ids
// come first, since a column of zones or of row numbers may fit as well by chance.
func chooseNodeID(d *Draft, t records.Table, used []int) (int, error) {
	folded := records.FoldAll(t.Names)
	var named, others []int
	for word := range strings.FieldsSeq(nodeIDWords) {
		if slices.Contains(folded, word) {
			named = append(named, slices.Index(folded, word))
		}
	}
	for column := range min(max(len(t.Names), len(t.Rows[len(t.Rows)-1].Cells)), records.MaxAttributes) {
		if !slices.Contains(used, column) {
			others = append(others, column)
		}
	}
	best, most := -1, 0
	for _, columns := range [...][]int{named, others} {
		for _, column := range columns {
			found := make([]bool, d.IDs.Len())
			count := 0
			for i := range t.Rows {
				v, ok := d.FindNode(t.Rows[i].Cell(column))
				if ok && !found[v] {
					found[v] = true
					count++
				}
			}
			if count > most {
				best, most = column, count
			}
		}
		if 2*most > min(d.IDs.Len(), len(t.Rows)) {
			break
		}
	}
	if best < 0 {
		return -1, fmt.Errorf("no column has the ids of the graph's vertices, such as %s", message.Quote(d.IDs.ID(0)))
	}
	if best < len(t.Names) {
		d.Log.Note(message.NodeIDs, t.Names[best])
	}
	return best, nil
}

// Apply gives the vertices their places, which must be in the draft's system if it has one.
func (n *Nodes) Apply(d *Draft) {
	if len(n.Points) == 0 {
		return
	}
	if !d.HasCoordinates() {
		d.Implied = "" // the format's usual kind says nothing of another file
		if n.InDegrees {
			d.Implied = geo.Degrees
		}
	}
	if d.Geometry.CRS == "" {
		d.Geometry.CRS = n.CRS
	}
	for i, v := range n.Vertices {
		d.Geometry.Place(v, n.Points[i])
	}
}
