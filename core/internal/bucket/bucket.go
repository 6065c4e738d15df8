// Package bucket is the counting sort by which lists of adjacency are built: count
// each item's key, lay the buckets out, and then give each item its place.
package bucket

// Sorter places items by keys from 0. Items with one key keep their order.
//
// A key's count sits two places up, so that placing shifts the starts to their own.
type Sorter []int32

// NewSorter returns one that has counted nothing.
func NewSorter(keys int) Sorter { return make(Sorter, keys+2) }

// Count adds an item to the bucket of a key.
func (s Sorter) Count(key int32) { s[key+2]++ }

// LayOut ends the counting, and returns the number of items.
func (s Sorter) LayOut() int32 {
	for i := 2; i < len(s); i++ {
		s[i] += s[i-1]
	}
	return s[len(s)-1]
}

// Place returns the place of the next item with a key.
func (s Sorter) Place(key int32) int32 {
	place := s[key+1]
	s[key+1]++
	return place
}

// Starts is for when every item has its place. Those of a key are then from
// starts[key] up to starts[key+1].
func (s Sorter) Starts() (starts []int32) { return s[:len(s)-1] }
