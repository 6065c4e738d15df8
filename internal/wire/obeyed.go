package wire

import (
	"google.golang.org/protobuf/proto"

	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// Asked returns what the options of any RPC ask for that an older server would drop.
// The caller adds what the requests themselves ask for.
func Asked(options any) *hammockv1.Obeyed {
	asked := &hammockv1.Obeyed{}
	switch o := options.(type) {
	case *hammockv1.DistancesOptions:
		asked.Sources, asked.Targets = int32(len(o.GetSources())), int32(len(o.GetTargets()))
		asked.Sums = o.GetSums()
	case *hammockv1.RoutesOptions:
		asked.Sums = o.GetSums()
	case *hammockv1.VerifyOptions:
		asked.Slack = o.GetSlack()
	case *hammockv1.ReduceOptions:
		asked.Sums, asked.Slack, asked.FewestEdges = o.GetSums(), o.GetSlack(), o.GetFewestEdges()
		asked.KeepEdges = int32(len(o.GetKeepEdges()) + len(o.GetKeepEdgeIds()))
		asked.SendKernel, asked.OmitAssignment = o.GetSendKernel(), o.GetOmitAssignment()
		if o != nil {
			asked.MaxNonTerminals = o.MaxNonTerminals
		}
	}
	return asked
}

// IfAny returns nil for a call that any server understands, which has no such event.
func IfAny(asked *hammockv1.Obeyed) *hammockv1.Obeyed {
	if proto.Size(asked) == 0 {
		return nil
	}
	return asked
}

// HasKernel reports whether Reduce and Verify answer such a call in the terms of a kernel.
func HasKernel(asked *hammockv1.Obeyed) bool {
	return asked.GetNetwork() != "" || asked.GetPoints() > 0 || asked.GetChanges() > 0 || asked.GetTurns()
}

// CutOffWarning starts a summary's warning on the terminals whose placements say that they are
// cut off. A client that has better names for them can word its own.
const CutOffWarning = "the closures cut off "
