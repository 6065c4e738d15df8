package service

import (
	"github.com/hammock/hammock/core/distances"
	"github.com/hammock/hammock/core/network"
	"github.com/hammock/hammock/core/reduce"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
	"github.com/hammock/hammock/internal/wire"
	"github.com/hammock/hammock/server/internal/admission"
	"github.com/hammock/hammock/server/internal/convert"
	"github.com/hammock/hammock/server/internal/upload"
)

func (s *service) Reduce(stream hammockv1.HammockService_ReduceServer) error {
	in := upload.NewReceiver(stream, s.limits, admission.Reduce)
	var settings reduce.Options
	take := func(request *hammockv1.ReduceRequest) (err error) {
		// Bad options are refused at once, and not after a long upload.
		if request.GetOptions() != nil {
			settings, err = convert.ReduceOptions(request.GetOptions())
		}
		return err
	}
	job, options, err := upload.ReceiveJob[hammockv1.ReduceRequest, hammockv1.ReduceOptions](in, take)
	if err != nil {
		return err
	}
	c, err := s.begin(stream, &hammockv1.ReduceResponse{}, in, job)
	if err != nil {
		return err
	}
	defer c.release()
	if settings.KeepEdges, err = convert.KeepEdges(c.network, options); err != nil {
		return err
	}
	settings.Observer = c.out.ReduceObserver(options.GetRounds())
	r := &reduction{call: c, options: options}
	if wire.HasKernel(c.Asked) || options.GetSendKernel() {
		err = r.reduceKernel(settings)
	} else {
		err = r.reduceInput(settings)
	}
	if err != nil {
		return err
	}
	return r.sendAnswer()
}

// reduction answers one call of Reduce.
type reduction struct {
	*call
	options *hammockv1.ReduceOptions
	// reduced is what the events' indexes refer to: the kernel's network, or with no kernel the call's.
	reduced *network.Network
	kernel  *network.Kernel
	result  *reduce.Result
}

func (r *reduction) reduceInput(settings reduce.Options) (err error) {
	if err := r.refer(r.network); err != nil {
		return err
	}
	if err := r.sendObeyed(); err != nil {
		return err
	}
	settings.Pairs, settings.Workers = r.pairsAmong(r.vertices), r.workers()
	r.result, err = reduce.Reduce(r.ctx, r.input, r.vertices, settings)
	return err
}

func (r *reduction) reduceKernel(settings reduce.Options) (err error) {
	if err := r.beginKernel(admission.Reduce, r.options.GetSnap()); err != nil {
		return err
	}
	settings.Workers = r.workers()
	options := network.ReduceOptions{Options: settings, OnKernel: func(k *network.Kernel) error {
		if err := r.refer(k.Network); err != nil || !r.options.GetSendKernel() {
			return err
		}
		return r.out.Kernel(k)
	}}
	for _, pair := range r.Pairs {
		options.Pairs = append(options.Pairs, [2]int32{pair.Source, pair.Target})
	}
	if r.kernel, r.result, err = r.metric.Reduce(r.ctx, r.places, options); err != nil {
		return err
	}
	r.nameVertices(r.kernel)
	return r.out.Placements(r.placements)
}

// refer makes all later indexes those of n.
func (r *reduction) refer(n *network.Network) error {
	r.reduced = n
	if !r.options.GetOmitVertices() && !r.options.GetSendKernel() {
		r.out.OweIDs(n.Graph())
	}
	return r.out.WithIDs(n.Graph(), r.options.GetWithIds())
}

func (r *reduction) sendAnswer() error {
	g, minor := r.reduced.Graph(), &r.result.Minor
	kept := minor.Vertices()
	tracing := convert.Tracing(r.result, len(kept))
	if r.options.GetPaths() {
		if err := r.out.Send("progress", tracing); err != nil {
			return err
		}
	}
	r.out.Minor(g, r.reduced.Details().Geometry, kept, minor.Edges)
	if r.kernel != nil {
		r.out.MinorRules(r.kernel, kept)
	}
	if !r.options.GetOmitAssignment() {
		r.out.Assignment(minor.Assignment)
	}
	if err := r.out.Flush(); err != nil {
		return err
	}
	if r.options.GetPaths() {
		if err := r.sendPaths(tracing); err != nil {
			return err
		}
	}
	if r.options.GetDetails() {
		inInput, inMinor, err := r.result.WorstPaths(r.ctx, g)
		if err != nil {
			return err
		}
		r.out.WorstPaths(inInput, inMinor)
	}
	report := convert.Report(g, r.result, len(kept), r.options, len(r.Pairs) > 0)
	report.Input, report.Digest, report.Obeyed = convert.Size(r.input), r.digest, r.Asked
	report.Warnings = append(convert.PlacementWarnings(r.placements), report.Warnings...)
	if r.kernel != nil {
		report.Kernel = convert.Size(g)
	}
	return r.out.Send("summary", report)
}

// sendPaths reports tracing as the progress meanwhile.
func (r *reduction) sendPaths(tracing *hammockv1.Progress) error {
	sums, err := r.reduced.SumIndexes(r.options.GetSums())
	if err != nil {
		return err
	}
	options := distances.Options{Heartbeat: r.out.Heartbeat(tracing)}
	return r.result.TracePaths(r.ctx, r.reduced.Graph(), options, func(edge int, path reduce.Path) error {
		whole := &hammockv1.Path{MinorEdge: int32(edge), Vertices: path.Vertices, Edges: path.Edges}
		if !r.options.GetSendKernel() { // or the kernel has told all this
			if r.kernel != nil {
				path = convert.LeadBack(whole, r.kernel, path)
			}
			convert.DescribePath(whole, r.reduced, path, sums)
		}
		return r.out.Path(whole)
	})
}
