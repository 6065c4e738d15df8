package source

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/hammock/hammock/core/internal/message"
)

// Text is a file's content as UTF-8, with no byte-order mark.
type Text struct {
	*bufio.Reader
	encoding string
	repair   *repairer
}

// Encoding names the file's encoding, as far as it has been read, or is empty
// for UTF-8. It is guessed if the file has bytes that it does not explain.
func (t *Text) Encoding() (name string, guessed bool) {
	if t.repair.used {
		return "Windows-1252", true
	}
	return t.encoding, false
}

var xmlDeclaration = regexp.MustCompile(`^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)["']`)

// Decode reads r in the encoding that its first bytes show, or else in the
// named one, or else in the one that it declares as XML. Failing those it is
// UTF-8, in which each stray byte is taken for Windows-1252.
func Decode(r *bufio.Reader, name string) (*Text, error) {
	head, err := Peek(r, 256)
	if err != nil {
		return nil, err
	}
	codec, label := wideEncoding(head)
	if bytes.HasPrefix(head, []byte("\xef\xbb\xbf")) {
		name = ""
	} else if name == "" {
		name = declaredEncoding(head)
	}
	if codec == nil && name != "" {
		codec, err = Named(name)
		if err != nil {
			return nil, err
		}
		label = name
	}
	repair := &repairer{r: r}
	if codec != nil {
		repair.r = codec.NewDecoder().Reader(r)
	}
	text := &Text{bufio.NewReaderSize(repair, HeadSize), label, repair}
	for {
		head, err = Peek(text.Reader, 3)
		if err != nil || string(head) != "\ufeff" {
			return text, err
		}
		_, _ = text.Discard(3) // they are in the buffer
	}
}

// declaredEncoding returns the one that XML declares, unless that is a UTF: a
// text that is legible in single bytes is not UTF-16, whatever it says.
func declaredEncoding(head []byte) string {
	match := xmlDeclaration.FindSubmatch(head)
	if match == nil {
		return ""
	}
	name := strings.ToLower(string(match[1]))
	if strings.HasPrefix(name, "utf") {
		return ""
	}
	return name
}

// Named returns an encoding by one of the names that browsers know.
func Named(name string) (encoding.Encoding, error) {
	if page := findDOSPage(strings.ToLower(name)); page != nil {
		return page, nil
	}
	codec, err := htmlindex.Get(strings.NewReplacer("latin-", "latin", "-sig", "").Replace(strings.ToLower(name)))
	if err != nil {
		return nil, message.UnknownEncoding.Err(name)
	}
	return codec, nil
}

// wideEncoding knows UTF-16 and UTF-32 by their mark, or UTF-16 by its zeros.
func wideEncoding(head []byte) (encoding.Encoding, string) {
	has := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	zerosAt := func(i int) bool {
		return len(head) >= 4 && head[i] == 0 && head[i+2] == 0 && head[1-i] != 0 && head[3-i] != 0
	}
	switch {
	case has("\xff\xfe\x00\x00"), has("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32"
	case has("\xff\xfe"), zerosAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "UTF-16"
	case has("\xfe\xff"), zerosAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "UTF-16"
	}
	return nil, ""
}

// repairer passes UTF-8 on without a copy, and converts other bytes.
type repairer struct {
	r       io.Reader
	partial []byte // the start of a character that the last read split
	ready   []byte // converted, and not yet handed out
	lines   int
	used    bool
	err     error
}

func (d *repairer) Read(p []byte) (int, error) {
	if len(d.ready) == 0 && d.err == nil {
		buffer := p
		if len(p) < 2*utf8.UTFMax {
			buffer = make([]byte, 2*utf8.UTFMax)
		}
		chunk := d.fill(buffer)
		switch {
		case !utf8.Valid(chunk):
			d.ready = fromWindows1252(chunk)
			d.used = true
		case len(buffer) == len(p):
			return len(chunk), nil
		default:
			d.ready = chunk
		}
	}
	if len(d.ready) == 0 {
		return 0, d.err
	}
	n := copy(p, d.ready)
	d.ready = d.ready[n:]
	return n, nil
}

// fill reads into buffer, up to the end of a character.
func (d *repairer) fill(buffer []byte) []byte {
	kept := copy(buffer, d.partial)
	n, err := d.r.Read(buffer[kept:])
	chunk := buffer[:kept+n]
	d.partial = d.partial[:0]
	d.err = err
	zero := bytes.IndexByte(chunk, 0)
	if zero >= 0 {
		line := d.lines + bytes.Count(chunk[:zero], []byte("\n")) + 1
		d.err = fmt.Errorf("line %d has a NUL byte: the file is damaged, or is not text", line)
		return nil
	}
	d.lines += bytes.Count(chunk, []byte("\n"))
	for i := len(chunk) - 1; err == nil && i >= max(0, len(chunk)-utf8.UTFMax); i-- {
		if utf8.RuneStart(chunk[i]) {
			if !utf8.FullRune(chunk[i:]) {
				d.partial = append(d.partial, chunk[i:]...)
				return chunk[:i]
			}
			break
		}
	}
	return chunk
}

func fromWindows1252(chunk []byte) []byte {
	text := make([]byte, 0, len(chunk)+len(chunk)/8)
	for len(chunk) > 0 {
		r, size := utf8.DecodeRune(chunk)
		if r == utf8.RuneError && size == 1 {
			// The five unassigned bytes keep their numbers, so ids stay distinct.
			r = charmap.Windows1252.DecodeByte(chunk[0])
			if r == utf8.RuneError {
				r = rune(chunk[0])
			}
		}
		text = utf8.AppendRune(text, r)
		chunk = chunk[size:]
	}
	return text
}

// Repair returns a text as UTF-8, in which each stray byte was taken for Windows-1252.
func Repair(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	return string(fromWindows1252([]byte(text)))
}
