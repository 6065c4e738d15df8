package upload

import (
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/hammock/hammock/core/graph"
	"github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/internal/wire"
	"github.com/hammock/hammock/server/internal/convert"
)

// Job is the requests of an RPC that has terminals, joined.
type Job struct {
	// Asked counts what an older server would drop, and names the network. It is nil if
	// there is none of that.
	Asked *hammockv1.Obeyed
	// Uploaded is the graph with its details. It is nil if the job names a network.
	Uploaded *network.Network

	Terminals []string
	Points    []network.NamedPoint
	Changes   []network.Change
	// Pairs are places in the list of Terminals and then Points.
	Pairs []network.Pair
}

// Places is the length of the job's list of terminals.
func (j *Job) Places() int { return len(j.Terminals) + len(j.Points) }

// Vertices returns those of the job's terminals in g.
func (j *Job) Vertices(g *graph.Graph) ([]int32, error) {
	vertices := make([]int32, len(j.Terminals))
	for i, id := range j.Terminals {
		var known bool
		vertices[i], known = g.Vertex(id)
		if !known {
			return nil, convert.ItemErrorf("terminals", i, "the terminal %q is not a vertex of the graph", id)
		}
	}
	return vertices, nil
}

// jobPart is what one request has of a job, beside a piece of its graph.
type jobPart interface {
	GetNetwork() string
	GetTerminals() []string
	GetPoints() []*hammockv1.Point
	GetChanges() []*hammockv1.Change
	GetPairs() []*hammockv1.TerminalPair
}

// ReceiveJob is [Receive] for an RPC that has terminals, of which there must be some.
func ReceiveJob[Request, Options any, Message interface {
	request[Request, Options]
	jobPart
}](r *Receiver, take func(Message) error) (*Job, *Options, error) {
	job, name, hasGraph := &Job{}, "", false
	options, err := receive(r, func(message Message) error {
		if other := message.GetNetwork(); other != "" {
			if name != "" && name != other {
				return graph.Errorf("network", "the call names two networks, %.100q and %.100q", name, other)
			}
			name = other
			if err := r.graph.checkLength(name); err != nil {
				return err
			}
		}
		hasGraph = hasGraph || message.GetGraph() != nil
		if name != "" && hasGraph {
			return graph.Errorf("network", "the call has both a network and a graph")
		}
		if err := r.details.add(r, message.GetGraph()); err != nil {
			return err
		}
		if take != nil {
			if err := take(message); err != nil {
				return err
			}
		}
		return job.add(r, message)
	})
	if err != nil {
		return nil, nil, err
	}
	asked := wire.Asked(options)
	asked.Network, asked.Pairs = name, int64(len(job.Pairs))
	asked.Points, asked.Changes = int32(len(job.Points)), int32(len(job.Changes))
	asked.Details, asked.Turns = r.details.given, r.details.obeyTurns
	job.Asked = wire.IfAny(asked)
	return job, options, job.finish(r)
}

// The memory of what a job holds of each, with the answer's, in slices that grow by copying.
const pointBytes, changeBytes, pairBytes = 512, 128, 3 * 16

func (j *Job) add(r *Receiver, part jobPart) error {
	j.Terminals = append(j.Terminals, part.GetTerminals()...)
	if err := r.hold(part.GetTerminals()...); err != nil {
		return err
	}
	j.Points = slices.Grow(j.Points, len(part.GetPoints()))
	for _, point := range part.GetPoints() {
		if err := r.hold(point.GetName()); err != nil {
			return err
		}
		at := network.Point{X: point.GetX(), Y: point.GetY()}
		j.Points = append(j.Points, network.NamedPoint{Name: point.GetName(), Point: at})
	}
	for _, given := range part.GetChanges() {
		if err := r.hold(given.GetEdgeId()); err != nil {
			return err
		}
		change, err := convert.Change(len(j.Changes), given)
		if err != nil {
			return err
		}
		j.Changes = append(j.Changes, change)
	}
	j.Pairs = slices.Grow(j.Pairs, len(part.GetPairs()))
	for _, pair := range part.GetPairs() {
		j.Pairs = append(j.Pairs, network.Pair{Source: pair.GetSource(), Target: pair.GetTarget()})
	}
	r.terminals = j.Places()
	r.heldBytes += int64(pointBytes*len(part.GetPoints()) + changeBytes*len(part.GetChanges()) +
		pairBytes*len(part.GetPairs()))
	return nil
}

// These keep the sums of one cell, and their names, well within an event.
const mostSums, mostAskedBytes = 1000, 256 << 10

func (j *Job) finish(r *Receiver) error {
	if j.Asked.GetNetwork() == "" {
		g, err := r.finishGraph()
		if err != nil {
			return err
		}
		if j.Uploaded, err = r.details.network(g); err != nil {
			return err
		}
	}
	switch {
	case j.Places() == 0:
		return graph.Errorf("terminals", "there is no terminal")
	case len(j.Asked.GetSums()) > mostSums || proto.Size(j.Asked) > mostAskedBytes:
		return graph.Errorf("sums", "a call may have at most %d sums, whose names have %d bytes",
			mostSums, mostAskedBytes)
	}
	for i, pair := range j.Pairs {
		if min(pair.Source, pair.Target) < 0 || int(max(pair.Source, pair.Target)) >= j.Places() {
			return convert.ItemErrorf("pairs", i, "pair %d is from terminal %d to %d, but there are only %d",
				i, pair.Source, pair.Target, j.Places())
		}
	}
	return nil
}
