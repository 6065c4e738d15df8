// Package events streams the library's results as the service's events: tables in
// chunks of bounded size, at the pace of the reader.
package events

import (
	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hammock/hammock/core/graph"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// A kind of event is the name of its field, which is the same in the responses
// of all RPCs.
type kind = protoreflect.Name

// A table, such as the tree or the assignment, is sent in chunks of rows. The first
// is small, so that it leaves early. Later ones grow, to spread the cost of a
// message. The sizes are round numbers, not tuned ones; BenchmarkStream in package
// server shows both sides of the trade.
const (
	firstChunkBytes = 4 << 10
	chunkGrowth     = 4
	// quickChunkBytes is the first of a table that takes about a millisecond to fill it.
	quickChunkBytes = 64 << 10
	// MaxChunkBytes is passed only by a chunk of one row, which the limit on an
	// id's length keeps below 1 MiB.
	MaxChunkBytes = 256 << 10
	// pieceBytes is the most that tags and lengths add to a piece of a path or a row.
	pieceBytes = 20
)

// Sender sends a job's responses. A send blocks while the reader is a window
// behind, and so does the work. The first error stops all later sends.
type Sender struct {
	stream   grpc.ServerStream
	response protoreflect.MessageType
	// idsOwed is the graph whose ids must precede the first index, or nil.
	idsOwed *graph.Graph
	// namer is nil unless each table comes with ids.
	namer *namer
	err   error

	kind       kind // of the latest chunk
	chunk      proto.Message
	bytes, end int // the chunk's size, and the most that it may have
	firstEnd   int // that of a table's first chunk
}

// NewSender returns a sender of responses of that type. Unless omitVertices is
// set, the ids of g go before the first chunk.
func NewSender(stream grpc.ServerStream, response proto.Message, g *graph.Graph, omitVertices bool) *Sender {
	s := &Sender{stream: stream, response: response.ProtoReflect().Type(), firstEnd: firstChunkBytes}
	if !omitVertices {
		s.OweIDs(g)
	}
	return s
}

// Quicken saves messages, for a call whose rows come at once. It cannot go with [Sender.WithIDs].
func (s *Sender) Quicken() { s.firstEnd = quickChunkBytes }

// OweIDs has the ids of g go before the next chunk.
func (s *Sender) OweIDs(g *graph.Graph) { s.idsOwed = g }

// row returns the chunk to which the caller must append a row of at most that
// many bytes: about 4 for an index, 8 for a length, and a few for tags. It first sends a
// chunk that is full, or is of another kind.
func row[T any, Chunk interface {
	*T
	proto.Message
}](s *Sender, kind kind, bytes int) Chunk {
	if s.chunk == nil || s.kind != kind || s.bytes+bytes > s.end {
		s.start(kind, Chunk(new(T)))
	}
	s.bytes += bytes
	return s.chunk.(Chunk)
}

func (s *Sender) start(kind kind, chunk proto.Message) {
	if s.idsOwed != nil {
		g := s.idsOwed
		s.idsOwed = nil
		for v := range int32(g.NumVertices()) {
			id := g.ID(v)
			vertices := row[hammockv1.Vertices](s, "vertices", idBytes(id))
			vertices.Ids = append(vertices.Ids, id)
		}
	}
	_ = s.Flush() // the error is kept
	s.end = min(chunkGrowth*s.end, MaxChunkBytes)
	if kind != s.kind || s.namer != nil {
		s.end = s.firstEnd
	}
	s.kind, s.chunk, s.bytes = kind, chunk, 0
}

// idBytes is the size of an id in a message, with its tag and length.
func idBytes(id string) int { return len(id) + 4 }

// Flush sends the open chunk, if there is one.
func (s *Sender) Flush() error {
	if s.chunk != nil {
		s.write(s.kind, s.chunk)
		s.chunk = nil
	}
	return s.err
}

// Send sends an event that is not chunked.
func (s *Sender) Send(kind kind, event proto.Message) error {
	if s.Flush() == nil {
		s.write(kind, event)
	}
	return s.err
}

func (s *Sender) write(kind kind, event proto.Message) {
	if s.err != nil {
		return
	}
	response := s.response.New()
	response.Set(response.Descriptor().Fields().ByName(kind), protoreflect.ValueOfMessage(event.ProtoReflect()))
	if s.namer != nil {
		if ids := s.namer.ids(kind, event); ids != nil {
			response.Set(response.Descriptor().Fields().ByName("ids"), protoreflect.ValueOfMessage(ids.ProtoReflect()))
		}
	}
	s.err = s.stream.SendMsg(response.Interface())
}

// column appends indexes to the list that field picks from a chunk.
func column[T any, Chunk interface {
	*T
	proto.Message
}](s *Sender, kind kind, indexes []int32, field func(Chunk) *[]int32) {
	for len(indexes) > 0 && s.err == nil {
		count := min(len(indexes), firstChunkBytes/16)
		list := field(row[T, Chunk](s, kind, 4*count))
		*list = append(*list, indexes[:count]...)
		indexes = indexes[count:]
	}
}

// EdgeSet sends the indexes of some edges.
func (s *Sender) EdgeSet(kind kind, edges []int32) {
	column(s, kind, edges, func(set *hammockv1.EdgeSet) *[]int32 { return &set.Edges })
}
