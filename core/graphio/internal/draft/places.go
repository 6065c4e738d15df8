package draft

import (
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

// role is what a vertex's attribute says of its place.
type role int

const (
	longitude role = iota
	latitude
	planeX
	planeY
	position // both x and y, as in "[1, 2]"
	noRole
)

var roleWords = [noRole]string{
	records.LongitudeWords, records.LatitudeWords, records.XWords, records.YWords, "pos position coords coordinates",
}

// Places finds the coordinates of vertices among their attributes, and holds
// the edges' shapes until those are known. The zero value is ready.
type Places struct {
	roles map[string]role  // a cache, by an attribute's name
	texts [position]string // of the vertex that is being read, by role
	// A projected graph of OSMnx has points of both kinds.
	lonLat, xy geo.Geometry
	shapes     []edgeShape
}

type edgeShape struct {
	edge  int
	shape geo.Shape
}

// Set gives an attribute to the vertex that is being read.
func (p *Places) Set(name, text string) {
	r := p.roleOf(name)
	switch r {
	case noRole:
	case position:
		parts := strings.FieldsFunc(text, func(c rune) bool { return strings.ContainsRune(`[](), "`, c) })
		if len(parts) >= 2 {
			p.texts[planeX], p.texts[planeY] = parts[0], parts[1]
		}
	default:
		p.texts[r] = text
	}
}

func (p *Places) roleOf(name string) role {
	if r, ok := p.roles[name]; ok {
		return r
	}
	folded := records.Fold(name)
	r := longitude
	for r < noRole && !records.Among(roleWords[r], folded) {
		r++
	}
	if p.roles == nil {
		p.roles = map[string]role{}
	}
	if len(p.roles) < records.MaxAttributes {
		p.roles[name] = r
	}
	return r
}

// EndVertex gives the attributes that were set to v.
func (p *Places) EndVertex(v int32) {
	if p.texts[longitude] != "" {
		p.lonLat.Place(v, geo.ParsePoint(p.texts[longitude], p.texts[latitude]))
	}
	if p.texts[planeX] != "" {
		p.xy.Place(v, geo.ParsePoint(p.texts[planeX], p.texts[planeY]))
	}
	clear(p.texts[:])
}

// AddShape gives an edge the lines of a text, if that is a geometry.
func (p *Places) AddShape(edge int, text string) {
	shape, err := geo.ParseShape(text)
	if err == nil {
		p.shapes = append(p.shapes, edgeShape{edge, shape})
	}
}

// Apply gives the draft its points, longitude and latitude by preference, and
// the shapes of its edges unless those go with other coordinates.
func (p *Places) Apply(d *Draft) {
	lonLat, xy := p.lonLat.Points, p.xy.Points
	d.Geometry.Points = xy
	if len(lonLat) > 0 && (len(xy) == 0 || d.Options.Coordinates != geo.Planar) {
		d.Geometry.Points = lonLat
		d.Implied = geo.Degrees
		if len(xy) > 0 && xy[len(xy)-1] != lonLat[len(lonLat)-1] {
			d.Geometry.CRS = ""
			d.Log.Note(message.PreferredDegrees)
			return
		}
	}
	for _, s := range p.shapes {
		d.SetShape(s.edge, s.shape)
	}
}
