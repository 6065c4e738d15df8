package graphio

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hammock/hammock/core/graphio/internal/attach"
	"github.com/hammock/hammock/core/internal/message"
)

// otherEncodings are tried on ids that the graph lacks as they were first read.
var otherEncodings = []string{
	"windows-1252", "windows-1250", "windows-1251", "windows-1253", "windows-1254", "windows-1257", "gbk", "big5",
	"shift_jis", "euc-kr", "macintosh",
}

// attacher finds the terminals in a file, as it was read in one encoding.
type attacher func(rows, *message.Log) (*attach.Terminals, error)

// attachInAnyEncoding finds the terminals in a file whose encoding may differ from the
// graph's, which is the one that is given.
func attachInAnyEncoding(
	ctx context.Context, r io.Reader, name string, o TerminalOptions, use attacher,
) (found *attach.Terminals, log message.Log, err error) {
	fromStart := replayable(r)
	read := func(encoding string) (rows, error) {
		log = message.Log{}
		trial := o
		trial.Encoding = encoding
		return readTerminalRows(ctx, fromStart(), name, trial, &log)
	}
	file, err := read(o.Encoding)
	if err != nil {
		return nil, log, err
	}
	if !strings.ContainsFunc(file.content.Text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		found, err = use(file, &log)
		return found, log, err
	}
	encodings := append([]string{o.Encoding}, otherEncodings...)
	file, err = read("utf-8")
	if err == nil && !strings.Contains(file.content.Text, string(utf8.RuneError)) {
		encodings = slices.Compact([]string{"", o.Encoding})
	}
	var firstErr error
	for _, encoding := range encodings {
		file, err = read(encoding)
		if err == nil {
			found, err = use(file, &log)
		}
		if err == nil {
			return found, log, nil
		}
		firstErr = cmp.Or(firstErr, err)
		if !errors.Is(firstErr, attach.ErrUnknown) {
			break
		}
	}
	return nil, log, firstErr
}

// replayable returns a function that gives r from its present place, each time. It
// keeps what has been read, unless r can seek.
func replayable(r io.Reader) func() io.Reader {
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
