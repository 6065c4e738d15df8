package client

import (
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/internal/wire"
)

// Job is what a table, routes or a minor are asked of. It has a Network or a Graph.
// Its list of terminals is all Terminals, and then all Points.
type Job struct {
	// Network is the name of one that the server holds.
	Network string
	// Graph is sent with the call.
	Graph *graph.Graph
	// Details, unless they are nil, go with the Graph: its geometry, edge ids, sums and turns.
	Details *network.Details
	// Terminals are ids of vertices, and may repeat.
	Terminals []string
	// Points are in the graph's own coordinates.
	Points []*hammockv1.Point
	// Changes hold for this call only.
	Changes []*hammockv1.Change
	// Pairs are sources and targets, by their numbers in the list of terminals. Nil means
	// all, but routes need some.
	Pairs [][2]int
}

// asked returns what the server must say that it obeyed, or nil if any server will do.
func (j *Job) asked(options any) *hammockv1.Obeyed {
	asked := wire.Asked(options)
	asked.Network, asked.Pairs = j.Network, int64(len(j.Pairs))
	asked.Points, asked.Changes = int32(len(j.Points)), int32(len(j.Changes))
	if j.Details != nil {
		asked.Details, asked.Turns = true, j.Details.ObeyTurns || len(j.Details.Turns) > 0
	}
	return wire.IfAny(asked)
}

// number is the package's [number] for a job, whose terminals it replaces. The server
// needs the ids of a graph with details, since it makes new ids and warnings from them.
func (j *Job) number(wanted bool) (names numbering) {
	names, j.Terminals = number(j.Graph, wanted && j.Details == nil, j.Terminals...)
	return names
}

// A part is what one request carries of a job.
type part struct {
	first     bool // it has the options
	graph     *hammockv1.Graph
	network   string
	terminals []string
	points    []*hammockv1.Point
	changes   []*hammockv1.Change
	pairs     []*hammockv1.TerminalPair
}

// optionsOf returns the options for the first part, and nil for the rest.
func optionsOf[Options any](p *part, options *Options) *Options {
	if !p.first {
		return nil
	}
	return options
}

func (j *Job) check() error {
	switch {
	case j.Network != "" && (j.Graph != nil || j.Details != nil):
		return status.Error(codes.InvalidArgument, "the job has both a network and a graph")
	case j.Pairs != nil && len(j.Pairs) == 0:
		return status.Error(codes.InvalidArgument, "the list of pairs is empty")
	}
	terminals := len(j.Terminals) + len(j.Points)
	for i, pair := range j.Pairs { // here, since the schema's numbers are narrower
		if min(pair[0], pair[1]) < 0 || max(pair[0], pair[1]) >= terminals {
			return status.Errorf(codes.InvalidArgument, "pair %d is from terminal %d to %d, but there are only %d",
				i, pair[0], pair[1], terminals)
		}
	}
	if j.Details != nil {
		if err := checkText("edge id", j.Details.EdgeIDs...); err != nil {
			return err
		}
	}
	return checkText("terminal", j.Terminals...)
}

// send sends the job in parts. A small one on a network has just one.
func (j *Job) send(numbered bool, send func(*part) error) error {
	if err := j.check(); err != nil {
		return err
	}
	out := &packer{send: send, open: part{first: true, network: j.Network}}
	if j.Network == "" {
		sendPiece := func(piece *hammockv1.Graph) error {
			out.open.graph = piece
			return out.flush()
		}
		if err := sendGraph(j.Graph, numbered, sendPiece); err != nil {
			return err
		}
		if j.Details != nil {
			if err := wire.SendDetails(j.Details, sendPiece); err != nil {
				return err
			}
		}
	}
	for _, id := range j.Terminals {
		pack(out, &out.open.terminals, id, len(id))
	}
	for _, point := range j.Points {
		pack(out, &out.open.points, point, len(point.GetName()))
	}
	for _, change := range j.Changes {
		pack(out, &out.open.changes, change, len(change.GetEdgeId()))
	}
	for _, pair := range j.Pairs {
		pack(out, &out.open.pairs, &hammockv1.TerminalPair{Source: int32(pair[0]), Target: int32(pair[1])}, 0)
	}
	if out.bytes == 0 && !out.open.first {
		return out.err
	}
	return out.flush()
}

// A packer fills parts, and sends each that is full. Its first error stops all later sends.
type packer struct {
	send  func(*part) error
	open  part
	bytes int
	err   error
}

// pack adds an item to a list of the open part.
func pack[Item any](p *packer, list *[]Item, item Item, idBytes int) {
	*list = append(*list, item)
	p.bytes += idBytes + wire.ItemBytes
	if p.bytes >= wire.PieceBytes {
		_ = p.flush() // the error is kept
	}
}

func (p *packer) flush() error {
	if p.err == nil {
		p.err = p.send(&p.open)
	}
	p.open, p.bytes = part{}, 0
	return p.err
}
