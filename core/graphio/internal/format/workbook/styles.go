package workbook

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/hammock/hammock/core/graphio/internal/source/xmlscan"
)

// style is what a cell's format makes of its number. A time or a date is stored as days.
type style uint8

const (
	plainStyle style = iota
	timeStyle
	dateStyle
)

// builtinStyles are the formats that ECMA-376 numbers (part 1, 18.8.30), of those that are not plain.
var builtinStyles = map[string]style{
	"14": dateStyle, "15": dateStyle, "16": dateStyle, "17": dateStyle, "22": dateStyle,
	"18": timeStyle, "19": timeStyle, "20": timeStyle, "21": timeStyle,
	"45": timeStyle, "46": timeStyle, "47": timeStyle,
}

var (
	// literal matches what a format shows as it stands, and its colours, conditions and locales.
	literal = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]hms][^\]]*\]|\[magenta\]|general|am/pm`)
	// A format that shows digits, as "0.0 h" does, is no time or date, but for a second's fraction.
	timeFormat = regexp.MustCompile(`^[\[\]hms: .]*[hs\]][\[\]hms: .]*(s[.,]0+)?$`)
	dateFormat = regexp.MustCompile(`^[^0#?]*[dy][^0#?]*$`)
)

func styleOfFormat(code string) style {
	code, _, _ = strings.Cut(literal.ReplaceAllString(strings.ToLower(code), ""), ";")
	switch {
	case timeFormat.MatchString(code):
		return timeStyle
	case dateFormat.MatchString(code):
		return dateStyle
	}
	return plainStyle
}

func (b *book) readStyles(part string) error {
	custom := map[string]style{}
	return b.scan(part, "styleSheet", func(s *xmlscan.Scanner, section xmlscan.Element) {
		s.Children(func(e xmlscan.Element) {
			id := e.Get("numFmtId")
			switch section.Name {
			case "numFmts":
				custom[id] = styleOfFormat(e.Get("formatCode"))
			case "cellXfs":
				found, isCustom := custom[id]
				if !isCustom {
					found = builtinStyles[id]
				}
				b.styles = append(b.styles, found)
			}
		})
	})
}

func (b *book) styleOf(cell xmlscan.Element) style {
	i, _ := strconv.Atoi(cell.Get("s")) // the first is the default
	if i < 0 || i >= len(b.styles) {
		return plainStyle
	}
	return b.styles[i]
}

// lastDay is the 31st of December 9999, past which a spreadsheet shows no date.
const lastDay = 2958465

// spellDays gives a time as h:mm:ss, and a date as in ISO 8601. It returns nothing for any other number.
func (b *book) spellDays(days float64, s style) string {
	if s == plainStyle || !(days >= 0 && days <= lastDay) {
		return ""
	}
	const millisecondsPerDay = 24 * 60 * 60 * 1000
	ms := int64(math.Round(days * millisecondsPerDay))
	if s == timeStyle {
		text := fmt.Sprintf("%d:%02d:%02d.%03d", ms/3_600_000, ms/60_000%60, ms/1000%60, ms%1000)
		return strings.TrimSuffix(text, ".000")
	}
	dayZero := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if b.countsFrom1904 {
		dayZero = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	moment := time.UnixMilli(dayZero.UnixMilli() + ms).UTC()
	return strings.TrimSuffix(moment.Format("2006-01-02T15:04:05"), "T00:00:00")
}
