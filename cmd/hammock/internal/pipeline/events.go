package pipeline

import (
	"context"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/eventjson"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/output"
	"github.com/hammock/hammock/cmd/hammock/internal/report"
	"github.com/hammock/hammock/core/graph"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// eventsFile writes each event as it comes, as a line of JSON.
type eventsFile struct {
	flag, name string
	withIDs    bool
	file       *output.File
	lines      *eventjson.Writer
	// unlisted is the graph, until its vertices have been written.
	unlisted *graph.Graph
}

func newEventsFile(flags cli.Group) *eventsFile {
	e := &eventsFile{flag: "events"}
	usage := "write every intermediate result, as lines of JSON"
	if flags.Command.Name() == "decompose" { // the events are its result
		e.flag, e.name, usage = "out", output.Standard, "write the events here, as lines of JSON"
	}
	flags.File(&e.name, e.flag, usage)
	flags.BoolVar(&e.withIDs, "with-ids", false, "in the events, give the ids beside the indexes")
	return e
}

func (e *eventsFile) plan(run *Run) (wanted bool, err error) {
	if e.withIDs && e.name == "" {
		return false, exit.Usagef("--with-ids needs --events")
	}
	e.file, err = run.AddOutput("--"+e.flag, e.name)
	return e.file != nil, err
}

func (e *eventsFile) start(run *Run, options proto.Message) error {
	run.MakeWayFor(e.file)
	e.unlisted, e.lines = run.Input.Graph, eventjson.NewWriter(e.write)
	run.AtEnd(func() { _ = e.lines.Wait() }) // for a job that fails, and so never finishes
	if fields := options.ProtoReflect(); e.withIDs {
		fields.Set(fields.Descriptor().Fields().ByName("with_ids"), protoreflect.ValueOfBool(true))
	}
	switch options := options.(type) {
	case *hammockv1.ChopOptions:
		options.Decomposition = true
	case *hammockv1.PartitionOptions:
		options.OmitLevels = false
	case *hammockv1.ReduceOptions:
		options.Rounds, options.Details = true, true
		if options.GetSendKernel() { // which has the ids that the indexes then stand for
			e.unlisted = nil
		}
	}
	return nil
}

func (e *eventsFile) add(event proto.Message) error {
	if report.ProgressOf(event) != nil {
		return nil // it is no result, and would make two runs differ
	}
	g := e.unlisted
	if g != nil {
		e.unlisted = nil
		if err := e.listVertices(g); err != nil {
			return err
		}
	}
	return e.lines.Add(event)
}

// listVertices writes the events that the service was told to omit. That spares
// sending it every id, only to get them back.
func (e *eventsFile) listVertices(g *graph.Graph) error {
	const batch = 10_000 // ids on a line
	for v := int32(0); g.Has(v); {
		ids := make([]string, 0, min(batch, g.NumVertices()))
		for ; g.Has(v) && len(ids) < batch; v++ {
			ids = append(ids, g.ID(v))
		}
		// The line is the same for every RPC.
		event := &hammockv1.CheckResponse_Vertices{Vertices: &hammockv1.Vertices{Ids: ids}}
		if err := e.lines.Add(&hammockv1.CheckResponse{Event: event}); err != nil {
			return err
		}
	}
	return nil
}

func (e *eventsFile) write(line []byte) error {
	if _, err := e.file.Write(line); err != nil {
		return err
	}
	return e.file.Flush()
}

func (e *eventsFile) finish(_ context.Context, refused bool) error {
	if err := e.lines.Wait(); err != nil || refused {
		return err // without a summary, the file is not whole
	}
	return e.file.Close()
}
