package catalog

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"

	"github.com/hammock/hammock/core/graphio/internal/format/table"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/source"
)

// These are how many bytes detection looks at. More would get past longer
// comments, and cost every read more time. Neither was tuned.
const (
	magicSize     = 512
	signatureSize = 32 << 10
)

// detect returns the row of a file's format, which is the given one unless that is
// nil, and may be a refusal. It decodes the file, unless its magic or the given row
// says binary.
func detect(f *source.File, given *Row) (*Row, error) {
	head, err := source.Peek(f.Bytes, magicSize)
	if err != nil {
		return nil, err
	}
	row := rowOfMagic(head)
	if row != nil && row.Name == Prepared {
		return row, nil // the given format may be the one that it was prepared from
	}
	if given != nil && (given.binary || row == nil) {
		row = given
	}
	if row != nil && (row.binary || row.refusal != "") {
		if given != nil && row != given && row.binary {
			return nil, fmt.Errorf("the file's format is %s, not %s", row.Title, given.Title)
		}
		return row, nil
	}
	if err := f.Decode(f.Choice.Encoding); err != nil || row != nil {
		return row, err
	}
	head, err = source.Peek(f.Text.Reader, signatureSize)
	if err != nil {
		return nil, err
	}
	head = bytes.ReplaceAll(head, []byte("\r\n"), []byte("\n"))
	head = bytes.ReplaceAll(head, []byte("\r"), []byte("\n"))
	return rowOfText(head, RowOfExtension(source.Extension(f.Name))), nil
}

// DecodeText first refuses a file whose magic shows that it is not text.
func DecodeText(f *source.File, encoding string) error {
	head, err := source.Peek(f.Bytes, magicSize)
	if err != nil {
		return err
	}
	if source.IsZip(head) || rowOfMagic(head) != nil {
		return errors.New("the file is not text; save it as CSV")
	}
	return f.Decode(encoding)
}

// Refuse returns nil unless the row has a refusal.
func (row *Row) Refuse() error {
	if row.refusal == "" {
		return nil
	}
	if row.advice != nil {
		return fmt.Errorf("the file is %s%w", row.refusal, row.advice)
	}
	return fmt.Errorf("the file is %s", row.refusal)
}

func rowOfMagic(head []byte) *Row {
	return findRow(func(row *Row) bool { return row.magic != nil && row.magic(head) })
}

// rowOfText trusts the content first, and then the row that the file's name
// calls for, which may be nil. Any other text is a table.
func rowOfText(head []byte, named *Row) *Row {
	if isXML(head) {
		return rowOfXML(head, named)
	}
	signed := findRow(func(row *Row) bool { return row.signature != nil && row.signature(head) })
	if signed != nil {
		return signed
	}
	// A file named .tsv need not have tabs, so its delimiter is found as any other.
	// Programs also save tables of text under the name of a workbook.
	if named == nil || named.Name == TSV || named.Name == Excel || table.HasOwnHeader(head) ||
		named.plausible != nil && !named.plausible(head) {
		return RowOf(CSV)
	}
	if named.binary {
		return &Row{refusal: "named as " + named.Title + ", but does not start as that does"}
	}
	return named
}

var (
	// xmlStart is a declaration, a comment, or a tag with an attribute.
	xmlStart = regexp.MustCompile(`^\s*<(\?xml|!--|(?i:!DOCTYPE)|[A-Za-z_][\w:.-]*\s+[\w:.-]+\s*=\s*["'])`)
	// xmlRoot is the first tag, after any declarations and comments.
	xmlRoot = regexp.MustCompile(`^(?:\s|<\?[^>]*>|<!--(?s:.*?)-->|<![^>]*>|\]\s*>)*<(?:[\w.-]+:)?([\w.-]+)[\s>/]`)
)

// isXML does not take a table whose ids are in angle brackets for XML.
func isXML(head []byte) bool {
	root := xmlRoot.FindSubmatch(head)
	closes := bytes.Contains(head, []byte("</")) || bytes.Contains(head, []byte("/>"))
	return xmlStart.Match(head) || root != nil && (closes || rowOfRoot(root[1]) != nil)
}

func rowOfRoot(root []byte) *Row {
	return findRow(func(row *Row) bool { return records.Among(row.xmlRoot, string(root)) })
}

// rowOfXML leaves a root that it cannot see to a reader, whose refusal names it.
func rowOfXML(head []byte, named *Row) *Row {
	root := xmlRoot.FindSubmatch(head)
	switch {
	case root != nil && rowOfRoot(root[1]) != nil:
		return rowOfRoot(root[1])
	case bytes.Contains(head, []byte("opengis.net/gml")):
		return &geographicGML
	case named != nil && named.xmlRoot != "":
		return named
	}
	return RowOf(GraphML)
}
