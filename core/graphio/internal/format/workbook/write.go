package workbook

import (
	"archive/zip"
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"unicode/utf16"

	"github.com/hammock/hammock/core/graphio/internal/export"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/number"
)

// Excel's limits. It calls a file that breaks one damaged.
const (
	sheetRows = 1 << 20
	cellUnits = 1<<15 - 1 // of UTF-16
)

const (
	schemas       = "http://schemas.openxmlformats.org/"
	mainSpace     = schemas + "spreadsheetml/2006/main"
	relationKinds = schemas + "officeDocument/2006/relationships"
	contentKinds  = "application/vnd.openxmlformats-"
	onlySheet     = "worksheets/sheet1.xml"
)

// frame returns the names and texts of the parts round a workbook's one sheet.
func frame(sheetName string) [][2]string {
	relation := func(kind, target string) string {
		return `<Relationships xmlns="` + schemas + `package/2006/relationships"><Relationship Id="rId1" Type="` +
			relationKinds + "/" + kind + `" Target="` + target + `"/></Relationships>`
	}
	override := func(part, kind string) string {
		return `<Override PartName="/` + part + `" ContentType="` + contentKinds + "officedocument.spreadsheetml." +
			kind + `+xml"/>`
	}
	return [][2]string{
		{"[Content_Types].xml", `<Types xmlns="` + schemas + `package/2006/content-types">` +
			`<Default Extension="rels" ContentType="` + contentKinds + `package.relationships+xml"/>` +
			override(workbookPart, "sheet.main") + override("xl/"+onlySheet, "worksheet") + `</Types>`},
		{"_rels/.rels", relation("officeDocument", workbookPart)},
		{"xl/_rels/workbook.xml.rels", relation("worksheet", onlySheet)},
		{workbookPart, `<workbook xmlns="` + mainSpace + `" xmlns:r="` + relationKinds + `"><sheets><sheet name="` +
			sheetName + `" sheetId="1" r:id="rId1"/></sheets></workbook>`},
	}
}

// WriteTable writes a workbook of one sheet, without the table's lines. Text is never a formula.
func WriteTable(w *bufio.Writer, t *export.Table) error {
	if len(t.Columns) > records.MaxColumns {
		return fmt.Errorf("a workbook holds %d columns, and the table has %d", records.MaxColumns, len(t.Columns))
	}
	archive := zip.NewWriter(w)
	for _, part := range frame(t.Name) {
		member, err := archive.Create(part[0])
		if err != nil {
			return err
		}
		if _, err := io.WriteString(member, xml.Header+part[1]); err != nil {
			return err
		}
	}
	member, err := archive.Create("xl/" + onlySheet)
	if err != nil {
		return err
	}
	if err := writeSheet(bufio.NewWriter(member), t); err != nil {
		return err
	}
	return archive.Close()
}

func writeSheet(w *bufio.Writer, t *export.Table) error {
	_, _ = w.WriteString(xml.Header + `<worksheet xmlns="` + mainSpace + `"><sheetData>`)
	header, letters := make([]any, len(t.Columns)), make([]string, len(t.Columns))
	for i, column := range t.Columns {
		header[i], letters[i] = column.Name, columnLetters(i)
	}
	count := 0
	writeRow := func(row export.TableRow) error {
		count++
		if count > sheetRows {
			return fmt.Errorf("a workbook holds %d rows, and the table has more", sheetRows)
		}
		place := strconv.Itoa(count)
		_, _ = w.WriteString(`<row r="` + place + `">`)
		for i, cell := range row.Cells {
			if err := writeCell(w, letters[i]+place, cell); err != nil {
				return err
			}
		}
		_, err := w.WriteString("</row>")
		return err
	}
	if err := writeRow(export.TableRow{Cells: header}); err != nil {
		return err
	}
	if err := t.EachRow(writeRow); err != nil {
		return err
	}
	_, _ = w.WriteString("</sheetData></worksheet>")
	return w.Flush()
}

// escapeLookalike matches text that a spreadsheet would take for the code of a character.
var escapeLookalike = regexp.MustCompile(`_(x[[:xdigit:]]{4}_)`)

func writeCell(w *bufio.Writer, place string, cell any) error {
	if list, isList := cell.([]string); isList {
		cell = export.JoinIDs(list)
	}
	switch cell := cell.(type) {
	case float64:
		_, _ = w.WriteString(`<c r="` + place + `"><v>` + number.Text(cell) + "</v></c>")
	case string:
		if len(cell) > cellUnits && len(utf16.Encode([]rune(cell))) > cellUnits {
			return fmt.Errorf("a workbook's cell holds %d characters, and %s has more", cellUnits, place)
		}
		_, _ = w.WriteString(`<c r="` + place + `" t="inlineStr"><is><t xml:space="preserve">`)
		if err := xml.EscapeText(w, []byte(escapeLookalike.ReplaceAllString(cell, "_x005F_$1"))); err != nil {
			return err
		}
		_, _ = w.WriteString("</t></is></c>")
	}
	return nil
}

// columnLetters returns A for 0, and AA for 26.
func columnLetters(column int) (letters string) {
	const alphabet = 'Z' - 'A' + 1
	for ; column >= 0; column = column/alphabet - 1 {
		letters = string(rune('A'+column%alphabet)) + letters
	}
	return letters
}
