package bucket

import (
	"slices"
	"testing"
)

func TestItemsWithOneKeyKeepTheirOrder(t *testing.T) {
	keys := []int32{3, 0, 3, 1, 0, 3}
	sorter := NewSorter(5)
	for _, key := range keys {
		sorter.Count(key)
	}
	sorted := make([]int, sorter.LayOut())
	for item, key := range keys {
		sorted[sorter.Place(key)] = item
	}
	if !slices.Equal(sorted, []int{1, 4, 3, 0, 2, 5}) || !slices.Equal(sorter.Starts(), []int32{0, 2, 3, 3, 6, 6}) {
		t.Errorf("the order is %v, and the starts are %v", sorted, sorter.Starts())
	}
}
