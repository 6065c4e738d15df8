package attach

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hammock/hammock/core/internal/message"
)

// otherEncodings are tried on ids that the graph lacks as they were first read.
var otherEncodings = []string{
	"windows-1252", "windows-1250", "windows-1251", "windows-1253", "windows-1254", "windows-1257", "gbk", "big5",
	"shift_jis", "euc-kr", "macintosh",
}

// Opener reads a file from its start, in an encoding.
type Opener func(encoding string, log *message.Log) (Content, error)

// Read finds the terminals in a file whose encoding may differ from the graph's, which is the one
// that the options have.
func Read(ctx context.Context, open Opener, to Target, o Options) (found *Terminals, log message.Log, err error) {
	read := func(encoding string) (Content, error) {
		log = message.Log{}
		return open(encoding, &log)
	}
	content, err := read(o.Encoding)
	if err != nil {
		return nil, log, err
	}
	if !strings.ContainsFunc(content.Text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		found, err = find(ctx, content, to, o, &log)
		return found, log, err
	}
	encodings := append([]string{o.Encoding}, otherEncodings...)
	content, err = read("utf-8")
	if err == nil && !strings.Contains(content.Text, string(utf8.RuneError)) {
		encodings = slices.Compact([]string{"", o.Encoding})
	}
	var firstErr error
	for _, encoding := range encodings {
		content, err = read(encoding)
		if err == nil {
			found, err = find(ctx, content, to, o, &log)
		}
		if err == nil {
			return found, log, nil
		}
		firstErr = cmp.Or(firstErr, err)
		if !errors.Is(firstErr, ErrUnknown) {
			break
		}
	}
	return nil, log, firstErr
}
