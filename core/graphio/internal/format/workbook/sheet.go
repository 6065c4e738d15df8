package workbook

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/source/xmlscan"
	"github.com/hammock/hammock/core/internal/number"
)

// maxRows is twice as many as Excel has, since other writers pass its limit.
const maxRows = 1 << 21

// eachRow visits the rows that hold anything, by their numbers, and reuses their
// slice of cells.
func (b *book) eachRow(sh sheet, visit func(row int, cells []string) error) error {
	var cells []string
	row := 0
	return b.scan(sh.part, "worksheet", func(s *xmlscan.Scanner, section xmlscan.Element) {
		if section.Name != "sheetData" {
			return
		}
		s.Children(func(e xmlscan.Element) {
			next, err := strconv.Atoi(cmp.Or(e.Get("r"), strconv.Itoa(row+1)))
			if err != nil || next <= row || next > maxRows {
				s.Failf("the row after row %d is out of order, or past the limit of %d", row, maxRows)
			}
			row = next
			cells = b.readRow(s, row, cells[:0])
			if len(cells) == 0 || s.Err() != nil {
				return
			}
			if err := visit(row, cells); err != nil {
				s.Failf("%w", err)
			}
		})
	})
}

func (b *book) readRow(s *xmlscan.Scanner, row int, cells []string) []string {
	column := 0
	s.Children(func(e xmlscan.Element) {
		if e.Name != "c" {
			return
		}
		next := cmp.Or(columnOf(e.Get("r")), column+1)
		if next <= column || next > records.MaxColumns {
			s.Failf("row %d has a cell out of order, or past the limit of %d columns", row, records.MaxColumns)
			return
		}
		column = next
		cell := b.readCell(s, e, row)
		if cell != "" {
			cells = append(cells, make([]string, column-1-len(cells))...)
			cells = append(cells, cell)
		}
	})
	return cells
}

// columnOf returns the column of a reference such as AB7, from 1, or 0 if it has none.
func columnOf(reference string) (column int) {
	for _, c := range reference {
		if c < 'A' || c > 'Z' || column > records.MaxColumns {
			break
		}
		column = 26*column + int(c-'A') + 1
	}
	return column
}

// formulas counts those of a sheet. A library that cannot calculate saves 0 for each.
type formulas struct{ zeros, others int }

// readCell returns the stored value. The cell's format, which rounds it for show, matters
// only where it makes a time or a date.
func (b *book) readCell(s *xmlscan.Scanner, cell xmlscan.Element, row int) string {
	value, hasFormula := "", false
	s.Children(func(e xmlscan.Element) {
		switch e.Name {
		case "v":
			value = s.Text()
		case "is":
			value = readRichText(s)
		case "f":
			hasFormula = true
		}
	})
	kind := cmp.Or(cell.Get("t"), "n")
	if hasFormula && value == "0" {
		b.formulas.zeros++
	} else if hasFormula && value != "" {
		b.formulas.others++
	}
	switch {
	case hasFormula && (value == "" && kind == "n" || value == "0" && b.distrustsZeros):
		return records.Uncalculated
	case value == "":
	case kind == "n":
		return b.spellNumber(value, b.styleOf(cell))
	case kind == "b":
		return strconv.FormatBool(value != "0" && value != "false")
	case kind == "s":
		i, err := strconv.Atoi(value)
		if err != nil || i < 0 || i >= len(b.strings) {
			s.Failf("row %d refers to a text that the workbook lacks", row)
			return ""
		}
		if err := b.count(len(b.strings[i])); err != nil { // each use of a shared text is work
			s.Failf("%w", err)
		}
		return b.strings[i]
	}
	return value
}

// spellNumber gives 1.2E+11 as its digits, and 0.10000000000000001 as 0.1. Digits alone
// stay, since some writers store more of them than a double holds.
func (b *book) spellNumber(value string, s style) string {
	if s == plainStyle && !strings.ContainsAny(value, ".eE") {
		return value
	}
	x, ok := number.Parse(value)
	if !ok {
		return value
	}
	if days := b.spellDays(x, s); days != "" {
		return days
	}
	return b.request.Spell(x)
}

// escaped is how a workbook spells a character that XML cannot hold.
var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// readRichText joins the runs of a text, and leaves out its phonetic guides.
func readRichText(s *xmlscan.Scanner) string {
	var text strings.Builder
	add := func(e xmlscan.Element) {
		if e.Name == "t" {
			text.WriteString(s.RawText())
		}
	}
	s.Children(func(e xmlscan.Element) {
		if e.Name == "r" {
			s.Children(add)
		} else {
			add(e)
		}
	})
	if !strings.Contains(text.String(), "_x") {
		return strings.TrimSpace(text.String())
	}
	return strings.TrimSpace(escaped.ReplaceAllStringFunc(text.String(), func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16) // four hexadecimal digits
		return string(rune(code))
	}))
}
