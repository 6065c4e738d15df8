package records

import (
	"slices"
	"strings"
)

// How formats spell the values of a column of truths.
var (
	TrueWords  = []string{"true", "t", "1", "1.0", "yes", "y"}
	FalseWords = []string{"false", "f", "0", "0.0", "no", "n"}
)

// IsAmong reports whether a cell is one of some words, in any case.
func IsAmong(words []string, cell string) bool {
	return slices.ContainsFunc(words, func(word string) bool {
		return len(word) == len(cell) && strings.EqualFold(word, cell)
	})
}

// Uncalculated stands for a formula that was saved with no result.
const Uncalculated = "#NOT-CALCULATED"

// ErrorCells are what spreadsheets show for a formula that failed, in the commonest languages.
var ErrorCells = append(strings.Fields(`
	#N/A #REF! #VALUE! #NAME? #DIV/0! #NULL! #NUM! #SPILL! #CALC! #FIELD! #ERROR! #GETTING_DATA Err:502 Err:504
	#NV #BEZUG! #WERT! #ZAHL! #VALEUR! #NOM? #NOMBRE! #N/D #¡REF! #¡VALOR! #¿NOMBRE? #VALOR! #RIF! #VALORE! #NOME?
	#N/B #VERW! #WAARDE! #NAAM? #ADR! #ARG! #SAKNAS! #PUUTTUU! #I/T #Н/Д #ССЫЛКА! #ЗНАЧ! #ИМЯ?`), Uncalculated)

// AnyItem reports whether match is true of an item of a cell that is a list: "a, b", "a;b" or "a|b",
// bare or in the brackets of JSON, Python, NumPy, PostgreSQL or R.
func AnyItem(cell string, match func(item string) bool) bool {
	last := len(cell) - 1
	if strings.HasPrefix(cell, "c(") && cell[last] == ')' {
		cell, last = cell[1:], last-1
	}
	switch {
	case last > 0 && slices.Contains([]string{"[]", "{}", "()"}, cell[:1]+cell[last:]):
		cell = strings.ReplaceAll(cell[1:last], "' '", "','")
	case !strings.ContainsAny(cell, ",;|") || IsNumber(cell):
		return false
	}
	for item := range strings.FieldsFuncSeq(cell, func(r rune) bool { return r == ',' || r == ';' || r == '|' }) {
		if match(strings.Trim(item, ` '"`)) {
			return true
		}
	}
	return false
}
