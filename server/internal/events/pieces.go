package events

// A list is one of those in an item that may be too long for an event, such as a path.
type list[Piece any] struct {
	length int
	// An entry takes so many bytes, and those of its id if there are ids.
	entryBytes int
	ids        []string
	// put gives a piece the entries from one place up to another.
	put func(piece *Piece, from, to int)
}

func idList[Piece any](ids []string, field func(*Piece) *[]string) list[Piece] {
	put := func(piece *Piece, from, to int) { *field(piece) = ids[from:to] }
	return list[Piece]{length: len(ids), entryBytes: idBytes(""), ids: ids, put: put}
}

func indexList[Piece any](indexes []int32, field func(*Piece) *[]int32) list[Piece] {
	put := func(piece *Piece, from, to int) { *field(piece) = indexes[from:to] }
	return list[Piece]{length: len(indexes), entryBytes: 4, put: put}
}

// take returns where a run of entries ends once it fills the room, and its bytes.
func (l *list[Piece]) take(from, room int) (to, bytes int) {
	if l.ids == nil {
		count := min(l.length-from, max(room/l.entryBytes, 1))
		return from + count, count * l.entryBytes
	}
	for to = from; to < l.length && bytes < room; to++ {
		bytes += l.entryBytes + len(l.ids[to])
	}
	return to, bytes
}

// cut puts the lists into the first piece and, when that is full, into more from next.
// send gets each, with the bytes of its lists.
func cut[Piece any](first *Piece, next func() *Piece, send func(piece *Piece, bytes int), lists ...list[Piece]) {
	piece, used := first, 0
	for _, l := range lists {
		for from := 0; from < l.length; {
			if used >= MaxChunkBytes || from > 0 {
				send(piece, used)
				piece, used = next(), 0
			}
			to, bytes := l.take(from, MaxChunkBytes-used)
			l.put(piece, from, to)
			from, used = to, used+bytes
		}
	}
	send(piece, used)
}
