package gml

import (
	"bufio"
	"errors"
	"fmt"
	"html"
	"io"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/message"
)

// kind is that of a token.
type kind int

const (
	end kind = iota // of the file, or after an error
	openList
	closeList
	word
	quoted
)

// scanner walks lists of keys and values. After an error it finds nothing more.
type scanner struct {
	r           *bufio.Reader
	line, depth int
	buffer      []byte
	err         error
}

func (s *scanner) failf(format string, args ...any) {
	if s.err == nil {
		s.err = fmt.Errorf("line %d: %w", s.line, fmt.Errorf(format, args...))
	}
}

// members visits those of the current list, and then leaves it. A member that is
// a list has no value, and visit may call members for it; else it is skipped.
func (s *scanner) members(visit func(key, value string, isList bool)) {
	depth := s.depth
	for {
		keyKind, key := s.token()
		switch {
		case keyKind == end, keyKind == closeList:
			return
		case keyKind != word || !isKey(key):
			s.failf("%s stands where a key should", message.Quote(key))
			return
		}
		valueKind, value := s.token()
		if valueKind == end || valueKind == closeList {
			s.failf("the key %s has no value", message.Quote(key))
			return
		}
		visit(key, value, valueKind == openList)
		if s.depth > depth {
			s.members(func(string, string, bool) {}) // the depth is limited
		}
	}
}

func isKey(text string) bool { return text[0] > '9' }

func (s *scanner) token() (kind, string) {
	c, ok := s.skipBlanks()
	switch {
	case !ok:
		if s.depth > 0 {
			s.failf("the file is cut off: a list is not closed")
		}
		return end, ""
	case c == '[':
		s.depth++
		if s.depth > source.MaxDepth {
			s.failf("%w", source.ErrTooDeep)
		}
		return openList, "["
	case c == ']':
		s.depth--
		if s.depth < 0 {
			s.failf("a bracket closes no list")
		}
		return closeList, "]"
	case c == '"':
		return quoted, s.readString()
	}
	s.buffer = s.buffer[:0]
	for ok && c > ' ' && c != '[' && c != ']' && c != '"' {
		s.keep(c)
		c, ok = s.next()
	}
	if ok && c > ' ' {
		_ = s.r.UnreadByte() // a byte was just read
	}
	return word, string(s.buffer)
}

// readString undoes entities, as in &amp; and &#228;, which are GML's escapes.
func (s *scanner) readString() string {
	s.buffer = s.buffer[:0]
	for {
		c, ok := s.next()
		if !ok {
			s.failf("the file is cut off: a string is not closed")
			return ""
		}
		if c == '"' {
			break
		}
		s.keep(c)
	}
	text := string(s.buffer)
	if strings.Contains(text, "&") && strings.Contains(text, ";") {
		return html.UnescapeString(text)
	}
	return text
}

func (s *scanner) keep(c byte) {
	s.buffer = append(s.buffer, c)
	if len(s.buffer) > source.MaxToken {
		s.failf("%w", source.ErrLongToken)
	}
}

// skipBlanks returns the next byte that is neither blank nor in a comment.
func (s *scanner) skipBlanks() (c byte, ok bool) {
	inComment := false
	for {
		c, ok = s.next()
		inComment = c == '#' || inComment && c != '\n' && c != '\r'
		if !ok || c > ' ' && !inComment {
			return c, ok
		}
	}
}

func (s *scanner) next() (c byte, ok bool) {
	if s.err != nil {
		return 0, false
	}
	c, err := s.r.ReadByte()
	if err != nil && !errors.Is(err, io.EOF) {
		s.failf("%w", err)
	}
	if c == '\n' {
		s.line++
	}
	return c, err == nil
}
