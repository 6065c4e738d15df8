package weights

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// Parser reads weights as people write them, and keeps what the file shows of
// its decimal mark. Parts of a file may each have their own, and be merged.
type Parser struct {
	Rules *Rules
	// Unit is the one that the name of the weights states, if it does.
	Unit string
	// Missing counts the weights that were absent.
	Missing int
	// first holds the first weight with each decimal mark.
	first [number.Unclear + 1]example
	time  example // the first such as 0:12:30
}

// example is a weight as written, or is empty.
type example struct {
	text string
	line int
}

// nullWords are how programs write that there is no value, in lower case.
var nullWords = []string{"na", "n/a", "#n/a", "null", "none", "-", `\n`}

// IsNull reports whether a cell says that it has no value.
func IsNull(text string) bool {
	return text == "" || strings.EqualFold(text, "nan") || slices.Contains(nullWords, strings.ToLower(text))
}

// Parse reads the weight on a line.
func (p *Parser) Parse(text string, line int) (float64, error) {
	weight, mark, ok := number.ParseLocal(text, p.Rules.Decimal)
	if ok && !math.IsNaN(weight) {
		p.Saw(mark, text, line)
		return check(weight, text)
	}
	if time, isTime := ParseTime(text, p.Unit); isTime {
		if !p.HasTimes() {
			p.time = example{strings.Clone(text), line}
		}
		return time, nil
	}
	isNaN := ok
	isNull := isNaN || slices.Contains(nullWords, strings.ToLower(text))
	switch {
	case text == "" || isNull && p.Rules.Missing != "":
		p.Missing++
		return p.Rules.ReplaceMissing()
	case isNaN:
		return 0, message.NullWeight.Err(errNaN)
	case isNull:
		return 0, message.NullWeight.Err(notANumber(text))
	case text == records.Uncalculated:
		return 0, fmt.Errorf("%w, but a formula with no result; open and save the workbook in a spreadsheet",
			notANumber(text))
	case p.Rules.Decimal != number.Unmarked:
		return 0, message.OtherDecimal.Err(notANumber(text), p.Rules.DecimalName)
	}
	return 0, notANumber(text)
}

// Saw records the decimal mark of a weight, for a caller that has parsed it.
func (p *Parser) Saw(mark number.Mark, text string, line int) {
	if p.first[mark].text == "" {
		p.first[mark] = example{strings.Clone(text), line}
	}
}

// Merge adds what a later part of the file showed, whose lines count from base.
func (p *Parser) Merge(later *Parser, base int) {
	p.Missing += later.Missing
	if p.time.text == "" {
		p.time = example{later.time.text, base + later.time.line}
	}
	for mark, seen := range later.first {
		if p.first[mark].text == "" {
			p.first[mark] = example{seen.text, base + seen.line}
		}
	}
}

// HasTimes reports whether any weight was a time such as 0:12:30.
func (p *Parser) HasTimes() bool { return p.time.text != "" }

// CheckDecimal refuses a file whose decimal marks conflict or are ambiguous, and one with
// times among numbers of no known unit.
func (p *Parser) CheckDecimal(log *message.Log) error {
	for _, plain := range p.first {
		if plain.text != "" && p.HasTimes() && p.Unit == "" {
			return fmt.Errorf("line %d: the weight %s is a time, but %s (line %d) is a number of no known unit; "+
				"write both alike", p.time.line, message.Quote(p.time.text), message.Quote(plain.text), plain.line)
		}
	}
	point, comma, unclear := p.first[number.Point], p.first[number.Comma], p.first[number.Unclear]
	switch {
	case point.text != "" && comma.text != "":
		return message.MixedDecimals.Err(comma.line, comma.text, point.text, point.line)
	case unclear.text != "" && comma.text == "":
		return message.AmbiguousDecimal.Err(unclear.line, unclear.text)
	case comma.text != "":
		log.Notef("weights have a decimal comma")
	}
	return nil
}
