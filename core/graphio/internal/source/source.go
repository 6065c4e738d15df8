// Package source turns a file's bytes into what a reader takes, within limits:
// it undoes compression and encodings, opens archives, finds the files beside a
// file, and splits lines.
package source

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/hammock/hammock/core/internal/message"
)

// These limits bound the memory and the stack that bad input can take. Each is
// a round number, far above what real files need.
const (
	// MaxLine is the most bytes in a line, or in a row of a table.
	MaxLine = 16 << 20
	// MaxToken is the most bytes in one tag, text or value of XML or JSON.
	MaxToken = 64 << 20
	// MaxDepth is the deepest nesting of XML or JSON.
	MaxDepth = 200

	defaultMaxBytes = 64 << 30
	// Past its first ratioFreeBytes, a file may unpack to maxRatio times its size.
	// Real graphs shrink by a factor of 5 to 25.
	maxRatio       = 100
	ratioFreeBytes = 64 << 20
)

// These are round numbers that were not tuned.
const (
	// HeadSize is how many bytes a reader from this package lets one peek at. It
	// trades memory for the longest header that a table may have.
	HeadSize = 256 << 10
	// BufferSize trades memory for fewer reads and writes.
	BufferSize = 64 << 10
)

// The errors past [MaxToken] and [MaxDepth].
var (
	ErrLongToken = fmt.Errorf("one value is longer than the limit of %d MiB", MaxToken>>20)
	ErrTooDeep   = fmt.Errorf("the nesting is deeper than the limit of %d levels", MaxDepth)
)

// ErrCutOff is the cause when data ends before it should.
var ErrCutOff = errors.New("the file is cut off: its data ends early")

// Recover turns the panic of a library that reads a format into an error. The
// caller defers it.
func Recover(format string, err *error) {
	cause := recover()
	if cause != nil {
		*err = fmt.Errorf("the %s data is damaged: %.200s", format, fmt.Sprint(cause))
	}
}

// CheckSize refuses a file of which stored bytes have unpacked to too many.
// A positive maxBytes replaces the default limits.
func CheckSize(stored, unpacked, maxBytes int64) error {
	if maxBytes <= 0 {
		maxBytes = defaultMaxBytes
		if unpacked > ratioFreeBytes+maxRatio*stored {
			return message.TooLarge.Err(fmt.Sprint(maxRatio, " times the compressed size"))
		}
	}
	if unpacked > maxBytes {
		return message.TooLarge.Err(fmt.Sprint(maxBytes, " bytes"))
	}
	return nil
}

// Peek returns the next size bytes of r, or all that are left.
func Peek(r *bufio.Reader, size int) ([]byte, error) {
	head, err := r.Peek(size)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return head, err
}
