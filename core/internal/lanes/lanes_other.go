//go:build !amd64 || purego

package lanes

func push(distance []Vector, from *Vector, head []int32, weight []float64) {
	pushInGo(distance, from, head, weight)
}

func pull(distance, own []Vector, first, head []int32, weight []float64) {
	pullInGo(distance, own, first, head, weight)
}

func nextAbove(a []Vector, aSlot []int32, b []Vector, bSlot []int32, bound *Vector) int {
	return nextAboveInGo(a, aSlot, b, bSlot, bound)
}

func lower(distance, from []float64, weight float64) { lowerInGo(distance, from, weight) }
