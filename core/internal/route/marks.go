package route

// Marks is a set of small numbers that empties in constant time. The zero value has no room.
type Marks struct {
	stamp []uint32
	now   uint32
}

// Clear empties the set, and makes room for the numbers below size.
func (m *Marks) Clear(size int) {
	if missing := size - len(m.stamp); missing > 0 {
		m.stamp = append(m.stamp, make([]uint32, missing)...)
	}
	m.now++
	if m.now == 0 {
		clear(m.stamp)
		m.now = 1
	}
}

// Add adds a number.
func (m *Marks) Add(i int32) { m.stamp[i] = m.now }

// Has reports whether a number has been added.
func (m *Marks) Has(i int32) bool { return m.stamp[i] == m.now }
