// Package workbook reads a sheet of an Excel workbook (ECMA-376) as text with tabs,
// which the readers of tables then take as any other.
//
// It does not use excelize, whose reader of rows ends in silence at malformed XML,
// gives nothing for a damaged cell, and does not tell numbers from text.
package workbook

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/format/layer"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/graphio/internal/source/xmlscan"
	"github.com/hammock/hammock/core/internal/message"
)

const workbookPart = "xl/workbook.xml"

// Holds reports whether an archive is a workbook.
func Holds(a *source.Archive) bool { return a.Find(workbookPart) != "" }

type sheet struct {
	name, part string
	hidden     bool
}

type book struct {
	file    *source.File
	archive *source.Archive
	request layer.Request
	sheets  []sheet
	strings []string // the shared ones
	styles  []style
	// The workbook says these of itself.
	countsFrom1904, asksToBeCalculated bool
	// formulas are those that have been read. If distrustsZeros, their 0 is no result.
	formulas       formulas
	distrustsZeros bool
	// unpacked counts all that has been scanned, since many sheets could share one part.
	unpacked int64
}

func (b *book) count(bytes int) error {
	b.unpacked += int64(bytes)
	return b.file.CheckSize(b.unpacked)
}

// countedPart reads a part of a book, and counts it.
type countedPart struct {
	book *book
	text io.Reader
}

func (c countedPart) Read(p []byte) (int, error) {
	n, err := c.text.Read(p)
	return n, cmp.Or(c.book.count(n), err)
}

// Decode sets the file's Text to the sheet that suits a request, with a line for each row.
func Decode(f *source.File, r layer.Request) error {
	a, err := f.Archive()
	if err != nil {
		return err
	}
	b := &book{file: f, archive: a, request: r}
	if err := b.readIndex(); err != nil {
		return err
	}
	names, ranks := make([]string, len(b.sheets)), make([]int, len(b.sheets))
	for i, s := range b.sheets {
		names[i] = s.name
		if len(b.sheets) > 1 && f.Choice.Layer == "" {
			ranks[i] = b.rank(s)
		}
	}
	if err := f.CheckSize(b.unpacked); err != nil {
		return err
	}
	chosen, err := f.Choice.Pick("sheet", names, ranks, r.Log)
	if err != nil {
		return err
	}
	text, err := b.readSheet(b.sheets[chosen])
	if err != nil {
		return err
	}
	if len(text) == 0 {
		return fmt.Errorf("the sheet %s is empty", message.Quote(names[chosen]))
	}
	return f.SetText(text)
}

// readSheet is spellSheet, which it repeats if no formula turns out to have been calculated.
func (b *book) readSheet(s sheet) ([]byte, error) {
	b.formulas = formulas{}
	before := b.unpacked
	text, err := b.spellSheet(s)
	switch {
	case err != nil || b.formulas.zeros == 0 || b.formulas.others > 0:
	case b.asksToBeCalculated:
		b.distrustsZeros, b.unpacked = true, before
		return b.spellSheet(s)
	case b.formulas.zeros > 1:
		b.request.Log.Warnf("all %d formulas of the sheet have the result 0, so they may never have been calculated; "+
			"if so, open and save the workbook in a spreadsheet", b.formulas.zeros)
	}
	return text, err
}

// scan visits the children of a part's root.
func (b *book) scan(part, root string, visit func(*xmlscan.Scanner, xmlscan.Element)) error {
	f, err := b.archive.Open(cmp.Or(b.archive.Find(part), part))
	if err == nil {
		err = f.Decode("")
	}
	if err == nil {
		s := xmlscan.New(countedPart{b, f.Text})
		s.Document(root, func(e xmlscan.Element) { visit(s, e) })
		err = s.Err()
	}
	if err != nil {
		return fmt.Errorf("in the workbook's %s: %w", message.Quote(part), err)
	}
	return nil
}

// textSize is the memory that a shared text takes, even an empty one.
const textSize = 16

// maxSheets bounds the work of choosing one. It is a round number above real use.
const maxSheets = 1000

func (b *book) readIndex() error {
	worksheets := map[string]string{} // by the id of the relationship
	var stringsPart, stylesPart string
	err := b.scan("xl/_rels/workbook.xml.rels", "Relationships", func(_ *xmlscan.Scanner, e xmlscan.Element) {
		part, isAbsolute := strings.CutPrefix(e.Get("Target"), "/")
		if !isAbsolute {
			part = path.Join("xl", part)
		}
		switch path.Base(e.Get("Type")) {
		case "worksheet":
			worksheets[e.Get("Id")] = part
		case "sharedStrings":
			stringsPart = part
		case "styles":
			stylesPart = part
		}
	})
	if err != nil {
		return err
	}
	err = b.scan(workbookPart, "workbook", func(s *xmlscan.Scanner, section xmlscan.Element) {
		isSet := func(attribute string) bool { return records.Among("1 true", section.Get(attribute)) }
		b.countsFrom1904 = b.countsFrom1904 || isSet("date1904")
		b.asksToBeCalculated = b.asksToBeCalculated || isSet("fullCalcOnLoad")
		s.Children(func(e xmlscan.Element) {
			part := worksheets[e.Get("id")]
			if e.Name == "sheet" && part != "" {
				b.sheets = append(b.sheets, sheet{e.Get("name"), part, cmp.Or(e.Get("state"), "visible") != "visible"})
			}
			if len(b.sheets) > maxSheets {
				s.Failf("there are more sheets than the limit of %d", maxSheets)
			}
		})
	})
	if err == nil && b.archive.Find(stylesPart) != "" {
		err = b.readStyles(stylesPart)
	}
	if err != nil || b.archive.Find(stringsPart) == "" {
		return err
	}
	return b.scan(stringsPart, "sst", func(s *xmlscan.Scanner, e xmlscan.Element) {
		if e.Name == "si" {
			b.strings = append(b.strings, readRichText(s))
			b.unpacked += textSize
		}
	})
}

// headerRows is how many rows may hold a sheet's header, below its titles. It is a
// round number that was not tuned.
const headerRows = 20

var errEnough = errors.New("enough rows have been seen")

// rank leaves a sheet's faults for when it is read. An empty or hidden one ranks below all.
func (b *book) rank(s sheet) int {
	rank, seen := layer.Unfit-1, 0
	if s.hidden {
		return rank
	}
	_ = b.eachRow(s, func(_ int, cells []string) error {
		found := b.request.RankHeader(slices.DeleteFunc(cells, func(cell string) bool { return cell == "" }))
		seen++
		if found != layer.Possible || seen == 1 {
			rank = found
		}
		if found != layer.Possible || seen == headerRows {
			return errEnough
		}
		return nil
	})
	return rank
}

// spellSheet keeps each row on the line of its number.
func (b *book) spellSheet(s sheet) (text []byte, err error) {
	lines, widest := 0, 0
	var top []rowEnd
	err = b.eachRow(s, func(row int, cells []string) error {
		for ; lines < row-1; lines++ {
			text = append(text, '\n')
		}
		for _, cell := range cells {
			text = append(appendCell(text, cell), '\t')
			if err := b.file.CheckSize(int64(len(text))); err != nil {
				return err
			}
		}
		text[len(text)-1] = '\n'
		widest = max(widest, len(cells))
		if len(top) < headerRows {
			top = append(top, rowEnd{len(text) - 1, len(cells)})
		}
		lines++
		return nil
	})
	return widen(text, top, widest), err
}

// rowEnd is where a row with that many cells ends in a text.
type rowEnd struct{ offset, cells int }

// widen adds empty cells to the rows that may be the header, so that a note beside the
// table lies in a column with no name.
func widen(text []byte, top []rowEnd, width int) []byte {
	if !slices.ContainsFunc(top, func(row rowEnd) bool { return row.cells < width }) {
		return text
	}
	var head []byte
	done := 0
	for _, row := range top {
		head = append(head, text[done:row.offset]...)
		head = append(head, strings.Repeat("\t", width-row.cells)...)
		done = row.offset
	}
	return slices.Replace(text, 0, done, head...)
}

var oneLine = strings.NewReplacer("\r\n", " ", "\n", " ", "\r", " ", `"`, `""`)

func appendCell(text []byte, cell string) []byte {
	if !strings.ContainsAny(cell, "\t\r\n\"',;|") {
		return append(text, cell...)
	}
	text = append(text, '"')
	text = append(text, oneLine.Replace(cell)...)
	return append(text, '"')
}
