package convert

import (
	"github.com/hammock/hammock/core/network"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

var directions = map[hammockv1.Direction]network.Direction{
	hammockv1.Direction_DIRECTION_UNSPECIFIED: network.Both,
	hammockv1.Direction_DIRECTION_FORWARD:     network.Forward,
	hammockv1.Direction_DIRECTION_BACKWARD:    network.Backward,
}

// Change returns change i of a call. The library checks its id and its value.
func Change(i int, given *hammockv1.Change) (network.Change, error) {
	direction, known := directions[given.GetDirection()]
	change := network.Change{EdgeID: given.GetEdgeId(), Direction: direction}
	if !known {
		return change, ItemErrorf("changes", i, "the change to the edge %q has the unknown direction %d",
			change.EdgeID, given.GetDirection())
	}
	switch kind := given.GetKind().(type) {
	case *hammockv1.Change_Closed:
		change.Kind = network.Close
		if !kind.Closed { // it changes nothing, but its id is checked
			change.Kind, change.Value = network.Scale, 1
		}
	case *hammockv1.Change_Factor:
		change.Kind, change.Value = network.Scale, kind.Factor
	case *hammockv1.Change_Weight:
		change.Kind, change.Value = network.Set, kind.Weight
	default:
		return change, ItemErrorf("changes", i, "the change to the edge %q needs one of closed, factor and weight",
			change.EdgeID)
	}
	return change, nil
}
