package bucket

// Groups lists the numbers of some items by their keys.
type Groups struct{ starts, items []int32 }

// Group lists each i under key[i]. An item with a negative key is left out.
func Group(keys int, key []int32) Groups {
	sorter := NewSorter(keys)
	for _, k := range key {
		if k >= 0 {
			sorter.Count(k)
		}
	}
	items := make([]int32, sorter.LayOut())
	for i, k := range key {
		if k >= 0 {
			items[sorter.Place(k)] = int32(i)
		}
	}
	return Groups{sorter.Starts(), items}
}

// Of returns the items with a key, increasing. The caller must not change them.
func (g Groups) Of(key int32) []int32 { return g.items[g.starts[key]:g.starts[key+1]] }

// All returns the items in the order of their keys. The caller must not change them.
func (g Groups) All() []int32 { return g.items }
