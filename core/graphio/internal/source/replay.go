package source

import (
	"bytes"
	"io"
)

// Replayable returns a function that gives r from its present place, each time. It
// keeps what has been read, unless r can seek.
func Replayable(r io.Reader) func() io.Reader {
	seeker, ok := r.(io.Seeker)
	if ok {
		start, err := seeker.Seek(0, io.SeekCurrent)
		if err == nil {
			return func() io.Reader {
				_, _ = seeker.Seek(start, io.SeekStart) // it has just done so
				return r
			}
		}
	}
	var kept bytes.Buffer
	return func() io.Reader { return io.MultiReader(bytes.NewReader(kept.Bytes()), io.TeeReader(r, &kept)) }
}
