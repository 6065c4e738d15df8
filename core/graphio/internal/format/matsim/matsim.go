// Package matsim reads the networks of the traffic simulator MATSim, in versions 1
// and 2 of its format.
package matsim

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/draft"
	"github.com/hammock/hammock/core/graphio/internal/draft/role"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/graphio/internal/source/xmlscan"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// Root is the name of a document's root element.
const Root = "network"

// linkAttributes are those of a link's tag that flags may name. Its oneway is
// left out: every link is an arc, whatever that says.
var linkAttributes = []string{"id", "length", "freespeed", "capacity", "permlanes", "modes", "origid", "type"}

type reader struct {
	*xmlscan.Scanner
	draft      *draft.Draft
	attributes *role.Attributes
	declared   map[int32]bool
	carless    int // the links that are closed to cars
	isMode     map[string]bool
	// These are filled only if directions are obeyed.
	edgeOf map[string]int32
	bans   []ban
}

// Read fills the draft. Besides its own attributes, a link has its time at free
// speed, and each of its modes with the value yes.
func Read(_ context.Context, f *source.File, d *draft.Draft) error {
	if d.Options.Weight.Name == "" {
		d.Options.Weight.Name = "length"
	}
	d.Declare(true)
	d.Implied = geo.Planar
	r := &reader{Scanner: xmlscan.New(f.Text), draft: d, attributes: role.NewAttributes(d), declared: map[int32]bool{}}
	r.isMode, r.edgeOf = map[string]bool{}, map[string]int32{}
	r.Document(Root, func(section xmlscan.Element) {
		r.Children(func(e xmlscan.Element) {
			switch section.Name + "/" + e.Name {
			case "attributes/attribute":
				r.readCRS(e)
			case "nodes/node":
				r.readNode(e)
			case "links/link":
				r.readLink(e)
			}
		})
	})
	if r.Err() != nil {
		return r.Err()
	}
	if d.Edges.Len() == 0 {
		return errors.New("the network has no <links>, so it is empty or is not MATSim's")
	}
	d.WarnUndeclared(len(r.declared), func(v int32) bool { return r.declared[v] })
	modes := chosenModes(d.Options.Where, r.isMode)
	if len(modes) == 0 && r.carless > 0 && r.carless < d.Edges.Len() {
		d.Log.Warn(message.CarlessLinks, message.Plural(r.carless, "link"))
	}
	if len(modes) == 0 {
		modes = []string{"car"}
	}
	r.addBans(modes)
	if err := r.attributes.WeighEdges(); err != nil {
		return err
	}
	switch d.Options.Weight.Name {
	case "length":
		d.Unit = "m"
	case "time":
		d.Unit = "s"
	}
	return nil
}

func (r *reader) readCRS(attribute xmlscan.Element) {
	crs := r.Text()
	if attribute.Get("name") == "coordinateReferenceSystem" {
		r.draft.Geometry.CRS = standardSystem(crs)
	}
}

func (r *reader) vertex(e xmlscan.Element, attribute string) int32 {
	if e.Get(attribute) == "" {
		r.Failf("the %s has no %s", e.Name, message.Quote(attribute))
	}
	return r.draft.IDs.Add(e.Get(attribute))
}

func (r *reader) readNode(node xmlscan.Element) {
	v := r.vertex(node, "id")
	r.declared[v] = true
	r.draft.Geometry.Place(v, geo.ParsePoint(node.Get("x"), node.Get("y")))
	for _, name := range [...]string{"type", "origid"} {
		if node.Get(name) != "" {
			r.draft.Describe(v, name, node.Get(name))
		}
	}
	r.Children(func(xmlscan.Element) {
		r.Children(func(attribute xmlscan.Element) { r.draft.Describe(v, attribute.Get("name"), r.Text()) })
	})
}

func (r *reader) readLink(link xmlscan.Element) {
	line := r.Line()
	u := r.vertex(link, "from")
	v := r.vertex(link, "to")
	edge, directed := int32(r.draft.Edges.Len()), r.draft.Options.Directed
	r.draft.Edges.AddEnds(u, v)
	if directed {
		r.edgeOf[link.Get("id")] = edge
	}
	r.Children(func(xmlscan.Element) {
		r.Children(func(attribute xmlscan.Element) {
			name, text := attribute.Get("name"), r.Text()
			r.attributes.Set(name, text)
			if name == banName && directed {
				r.bans = append(r.bans, ban{edge, line, text})
			}
		})
	})
	for _, name := range linkAttributes {
		r.attributes.Set(name, link.Get(name))
	}
	length, hasLength := number.Parse(strings.TrimSpace(link.Get("length")))
	speed, hasSpeed := number.Parse(strings.TrimSpace(link.Get("freespeed")))
	if hasLength && hasSpeed && speed > 0 {
		r.attributes.Set("time", number.Text(length/speed))
	}
	modes := strings.Fields(strings.ReplaceAll(cmp.Or(link.Get("modes"), "car"), ",", " "))
	for _, mode := range modes {
		r.attributes.Set(mode, "yes")
		r.isMode[strings.ToLower(mode)] = true
	}
	if !slices.Contains(modes, "car") {
		r.carless++
	}
	r.attributes.EndEdge(line)
}
