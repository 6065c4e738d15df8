package shapefile

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/message"
)

// languageDrivers lists, for each code page, the values of a .dbf's language byte
// that stand for it. 0x57 is left out: it means whatever page its writer had.
var languageDrivers = map[string]string{
	"437": "\x01\x0b\x0d\x0f\x11\x15\x18\x19\x1b", "850": "\x02\x0a\x0e\x10\x12\x14\x16\x1a\x1d\x25\x37",
	"852": "\x1f\x22\x23\x40\x64\x87", "860": "\x24", "863": "\x1c\x6c", "865": "\x08\x17\x66", "866": "\x26\x65",
	"874": "\x50\x7c", "932": "\x13\x7b", "936": "\x4d\x7a", "949": "\x4e\x79", "950": "\x4f\x78",
	"1250": "\xc8", "1251": "\xc9", "1252": "\x03\x58\x59", "1253": "\xcb", "1254": "\xca", "1255": "\x7d",
	"1256": "\x7e", "1257": "\xcc", "737": "\x6a\x86", "857": "\x6b\x88", "861": "\x67",
	"10000": "\x04", "10007": "\x96",
}

// pageNames has the code pages whose names do not follow from their numbers.
var pageNames = map[string]string{
	"932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5", "20866": "koi8-r", "65001": "utf-8",
	"10000": "macintosh", "10007": "x-mac-cyrillic",
}

var (
	isoPage      = regexp.MustCompile(`^(?:iso)?[ _-]?(?:8859|2859)[ _-]?(\d+)$`)
	numberedPage = regexp.MustCompile(`^(?:ansi|oem|cp|ibm|windows)?[ _-]?(\d+)$`)
)

// pageOf returns a code page by one of the names that a .cpg has, or nil.
func pageOf(stated string) (encoding.Encoding, string) {
	names := []string{stated}
	iso, numbered := isoPage.FindStringSubmatch(stated), numberedPage.FindStringSubmatch(stated)
	if iso != nil {
		names = []string{"iso-8859-" + iso[1]}
	} else if numbered != nil {
		names = []string{pageNames[numbered[1]], "windows-" + numbered[1], "ibm" + numbered[1]}
	}
	for _, name := range names {
		page, err := source.Named(name)
		if err != nil {
			page, _ = ianaindex.IANA.Encoding(name) // it has the pages of DOS, and is nil for the unknown
		}
		if page != nil {
			return page, name
		}
	}
	return nil, ""
}

// decoder turns the text of a .dbf into UTF-8.
type decoder struct {
	// statesUTF8 is true if the .cpg says so. Then page is for what is not.
	statesUTF8 bool
	// page is nil if none is known. The name is its own.
	page *encoding.Decoder
	name string
	// used and guessed say whether any text has needed the page, or lacked one.
	used, guessed bool
}

// findDecoder follows --encoding, or else the .cpg, or else the language byte.
func findDecoder(f *source.File, language byte, log *message.Log) (*decoder, error) {
	stated, err := readSmall(f, ".cpg")
	if err != nil {
		return nil, err
	}
	page, name := pageOf(strings.ToLower(stated))
	if page == nil && stated != "" {
		log.Notef("the .cpg's code page %s is unknown", message.Quote(stated))
	}
	for number, drivers := range languageDrivers {
		if page == nil && strings.IndexByte(drivers, language) >= 0 {
			page, name = pageOf(number)
		}
	}
	d := &decoder{statesUTF8: strings.HasPrefix(name, "utf")}
	if f.Choice.Encoding != "" {
		page, name = pageOf(strings.ToLower(f.Choice.Encoding))
	}
	if page != nil && !strings.HasPrefix(name, "utf") {
		d.page, d.name = page.NewDecoder(), name
	}
	return d, nil
}

func (d *decoder) decode(raw []byte) string {
	isASCII := !slices.ContainsFunc(raw, func(c byte) bool { return c >= utf8.RuneSelf })
	switch {
	case isASCII, (d.statesUTF8 || d.page == nil) && utf8.Valid(raw):
		return string(raw)
	case d.page != nil:
		d.used = true
		text, _ := d.page.Bytes(raw) // it replaces what it cannot decode
		return string(text)
	case d.statesUTF8 && utf8.Valid(withoutSplitRune(raw)):
		return string(withoutSplitRune(raw))
	}
	d.guessed = true
	return source.Repair(string(raw))
}

// withoutSplitRune drops the start of a character that a field's width cut off.
func withoutSplitRune(raw []byte) []byte {
	last := len(raw) - 1
	for last > 0 && !utf8.RuneStart(raw[last]) {
		last--
	}
	if utf8.FullRune(raw[last:]) {
		return raw
	}
	return raw[:last]
}

func (d *decoder) note(log *message.Log) {
	if d.used {
		log.Notef("encoding %s", message.Printable(d.name))
	}
	if d.guessed {
		log.Note(message.GuessedEncoding, "Windows-1252")
	}
}
