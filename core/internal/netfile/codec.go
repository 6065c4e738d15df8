package netfile

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"unsafe"
)

// wordSize is that of a count. Each part of a body is padded to it with zeros, so that arrays can be
// used where they lie.
const wordSize = 8

var errOverrun = errors.New("a part of it runs past its end")

// codec writes values, or else reads them, so that one list of the parts serves both. It changes no
// value that it writes. After a fault, it reads only zeros and empty lists.
type codec struct {
	// out is nil when reading. It must keep its first error for the caller.
	out io.Writer
	in  []byte
	err error
	// later holds the rest of the work of reading, for [Contents.Finish].
	later []func() error
}

func (c *codec) isReading() bool { return c.out == nil }

func (c *codec) fail(err error) {
	if c.err == nil {
		c.err, c.in = err, nil
	}
}

var zeros [wordSize]byte

func padding(size int) int { return -size & (wordSize - 1) }

func (c *codec) put(p []byte) {
	_, _ = c.out.Write(p)
	_, _ = c.out.Write(zeros[:padding(len(p))])
}

func (c *codec) take(size int) (p []byte) {
	if size+padding(size) > len(c.in) {
		c.fail(errOverrun)
		return nil
	}
	p, c.in = c.in[:size:size], c.in[size+padding(size):]
	return p
}

// word writes x and returns it, or returns the one that it reads.
func (c *codec) word(x uint64) uint64 {
	if !c.isReading() {
		c.put(binary.LittleEndian.AppendUint64(nil, x))
		return x
	}
	if p := c.take(wordSize); p != nil {
		return binary.LittleEndian.Uint64(p)
	}
	return 0
}

// count is word for a number of items, which it holds against the bytes that are left.
func (c *codec) count(count, itemSize int) int {
	stated := c.word(uint64(count))
	if c.isReading() && stated > uint64(len(c.in)/itemSize) {
		c.fail(errOverrun)
		return 0
	}
	return int(stated)
}

// number takes a word.
func number[T int32 | float64](c *codec, x *T) {
	if !c.isReading() {
		c.put(ordered(slices.Clone(bytesOf(unsafe.Slice(x, 1))), unsafe.Sizeof(*x)))
		return
	}
	copy(bytesOf(unsafe.Slice(x, 1)), ordered(c.take(int(unsafe.Sizeof(*x))), unsafe.Sizeof(*x)))
}

// flag takes a word, which is 0 or 1.
func (c *codec) flag(x *bool) {
	var word uint64
	if *x {
		word = 1
	}
	word = c.word(word)
	if c.isReading() {
		*x = word != 0
	}
}

// array is a count, and then the items. One that is read lies in the file's bytes.
func array[T byte | int8 | int32 | int64 | float64](c *codec, items *[]T) {
	size := unsafe.Sizeof(*new(T))
	count := c.count(len(*items), int(size))
	switch {
	case count == 0:
	case c.isReading():
		*items = cast[T](ordered(c.take(count*int(size)), size))
	case isBigEndian:
		c.put(ordered(slices.Clone(bytesOf(*items)), size))
	default:
		c.put(bytesOf(*items))
	}
}

// marks is an array of bytes that are 0 or 1.
func (c *codec) marks(marks *[]bool) {
	raw := bytesOf(*marks)
	array(c, &raw)
	var all byte
	for _, b := range raw {
		all |= b
	}
	if all > 1 {
		c.fail(errors.New("a mark is neither true nor false"))
	} else if c.isReading() {
		*marks = cast[bool](raw)
	}
}

// text is an array of bytes.
func (c *codec) text(text *string) {
	raw := unsafe.Slice(unsafe.StringData(*text), len(*text))
	array(c, &raw)
	if c.isReading() {
		*text = string(raw) // so that a name that outlives its network does not hold the whole file
	}
}

// list is a count, and then the parts of each item. It takes memory only for those that are there.
func list[T any](c *codec, items *[]T, parts func(*T)) {
	for i := range c.count(len(*items), wordSize) {
		if c.err != nil {
			return
		}
		if c.isReading() {
			*items = append(*items, *new(T))
		}
		parts(&(*items)[i])
	}
}

var isBigEndian = binary.NativeEndian.Uint16([]byte{0, 1}) == 1

// ordered turns numbers of a size from the machine's order of bytes to the file's, or back, in place.
func ordered(p []byte, size uintptr) []byte {
	if isBigEndian {
		for item := range slices.Chunk(p, int(size)) {
			slices.Reverse(item)
		}
	}
	return p
}

// cast sees the memory of some items as items of another type. Neither may hold a pointer.
func cast[To, From any](items []From) []To {
	count := uintptr(len(items)) * unsafe.Sizeof(*new(From)) / unsafe.Sizeof(*new(To))
	if count == 0 {
		return nil
	}
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(items))), count)
}

func bytesOf[T any](items []T) []byte { return cast[byte](items) }
