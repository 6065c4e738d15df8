package pbf

import (
	"encoding/binary"
	"errors"
)

var errDamaged = errors.New("its data is damaged")

// field is one field of a protocol buffer. A varint is in both value and data,
// so that it can stand for a packed list of one.
type field struct {
	number uint64
	value  uint64
	data   []byte
}

// decoder remembers whether any message was malformed.
type decoder struct{ err error }

// fields visits the fields of a message, up to the first error.
func (d *decoder) fields(message []byte, visit func(field)) {
	for len(message) > 0 && d.err == nil {
		key := d.varint(&message)
		f := field{number: key >> 3}
		var size uint64
		switch key & 7 {
		case 0:
			rest := message
			f.value = d.varint(&rest)
			size = uint64(len(message) - len(rest))
		case 1:
			size = 8
		case 2:
			size = d.varint(&message)
		case 5:
			size = 4
		default:
			d.err = errDamaged
		}
		if size > uint64(len(message)) {
			d.err = errDamaged
		}
		if d.err == nil {
			f.data = message[:size:size]
			message = message[size:]
			visit(f)
		}
	}
}

// varint takes a number off the front of data.
func (d *decoder) varint(data *[]byte) uint64 {
	value, size := binary.Uvarint(*data)
	if size <= 0 {
		d.err = errDamaged
		*data = nil
		return 0
	}
	*data = (*data)[size:]
	return value
}

func zigzag(value uint64) int64 { return int64(value>>1) ^ -int64(value&1) }

// join adds to a packed list, which may come in several fields.
func join(list, more []byte) []byte {
	if list == nil {
		return more
	}
	return append(list, more...)
}

// optional is [decoder.varint] for a list that may have run out, which gives 0. Its numbers
// are mostly of one byte.
func (d *decoder) optional(data *[]byte) uint64 {
	list := *data
	switch {
	case len(list) == 0:
		return 0
	case list[0] >= 0x80:
		return d.varint(data)
	}
	*data = list[1:]
	return uint64(list[0])
}
