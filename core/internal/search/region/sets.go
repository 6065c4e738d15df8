package region

import (
	"iter"
	"math/bits"
)

const wordBits = 64

// bitset is a set of small numbers.
type bitset []uint64

func (b bitset) has(i int32) bool { return b[i/wordBits]>>(uint32(i)%wordBits)&1 != 0 }
func (b bitset) add(i int32)      { b[i/wordBits] |= 1 << (uint32(i) % wordBits) }
func (b bitset) remove(i int32)   { b[i/wordBits] &^= 1 << (uint32(i) % wordBits) }

// all yields the members in increasing order.
func (b bitset) all() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i, word := range b {
			for ; word != 0; word &= word - 1 {
				if !yield(int32(i*wordBits + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// bitsets is a row of sets of one size.
type bitsets struct {
	words int
	all   []uint64
}

// reset makes so many empty sets of the numbers below size.
func (b *bitsets) reset(sets, size int) {
	b.words = (size + wordBits - 1) / wordBits
	b.all = filled(b.all, sets*b.words, 0)
}

func (b *bitsets) of(i int32) bitset { return b.all[int(i)*b.words:][:b.words] }

// filled returns so many copies of a value, in old if that has the room.
func filled[T any](old []T, count int, value T) []T {
	if cap(old) < count {
		old = make([]T, count, count+count/4)
	}
	old = old[:count]
	if count > 0 {
		old[0] = value
	}
	for done := 1; done < count; done *= 2 {
		copy(old[done:], old[:done])
	}
	return old
}
