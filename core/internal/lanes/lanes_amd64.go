//go:build !purego

package lanes

import "golang.org/x/sys/cpu"

func push(distance []Vector, from *Vector, head []int32, weight []float64) {
	if cpu.X86.HasAVX {
		pushAVX(distance, from, head, weight)
	} else {
		pushInGo(distance, from, head, weight)
	}
}

func pull(distance, own []Vector, first, head []int32, weight []float64) {
	if cpu.X86.HasAVX {
		pullAVX(distance, own, first, head, weight)
	} else {
		pullInGo(distance, own, first, head, weight)
	}
}

func nextAbove(a []Vector, aSlot []int32, b []Vector, bSlot []int32, bound *Vector) int {
	if cpu.X86.HasAVX {
		return nextAboveAVX(a, aSlot, b, bSlot, bound)
	}
	return nextAboveInGo(a, aSlot, b, bSlot, bound)
}

func lower(distance, from []float64, weight float64) {
	if cpu.X86.HasAVX {
		lowerAVX(distance, from, weight)
	} else {
		lowerInGo(distance, from, weight)
	}
}

//go:noescape
func lowerAVX(distance, from []float64, weight float64)

//go:noescape
func nextAboveAVX(a []Vector, aSlot []int32, b []Vector, bSlot []int32, bound *Vector) int

//go:noescape
func pushAVX(distance []Vector, from *Vector, head []int32, weight []float64)

//go:noescape
func pullAVX(distance, own []Vector, first, head []int32, weight []float64)
