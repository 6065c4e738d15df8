// Package number reads and writes decimal numbers exactly, and reads them as
// spreadsheets of any country spell them.
//
// Short numbers are parsed by hand. BenchmarkParse holds that against strconv.
package number

import (
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
	"strconv"
	"strings"
)

// Append adds the shortest text that reads back as x. Like JSON, it uses an
// exponent only for very large and very small numbers.
func Append(dst []byte, x float64) []byte {
	size := math.Abs(x)
	if size != 0 && (size < 1e-6 || size >= 1e21) {
		return strconv.AppendFloat(dst, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(dst, x, 'f', -1, 64)
}

// Text returns what [Append] adds.
func Text(x float64) string { return string(Append(nil, x)) }

// Decimal is [Text] with no exponent, for formats whose readers take none.
func Decimal(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// Parse reads a decimal number with a point, or NaN or an infinity. It also reads the
// hexadecimal floats of C and graph-tool, such as 0x1.8p+1, but no id such as 0x1f.
func Parse(text string) (float64, bool) {
	if x, _, ok := parseShort(text); ok {
		return x, true
	}
	if strings.Contains(text, "_") {
		return 0, false
	}
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil || errors.Is(err, strconv.ErrRange)
}

var powersOfTen = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9,
	1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19}

func parseShort(text string) (x float64, point, ok bool) {
	x, point, size := ParsePrefix(text)
	return x, point, size > 0 && size == len(text)
}

// ParsePrefix reads the digits, with at most one point, at the start of text.
// Their size is 0 unless there are 1 to 19. It rounds as strconv does, and
// BenchmarkParse holds its speed against that.
func ParsePrefix(text string) (x float64, point bool, size int) {
	whole, size := digits(0, text, 0)
	count, decimals := size, 0
	point = size < len(text) && text[size] == '.'
	if point {
		whole, size = digits(whole, text, size+1)
		count, decimals = size-1, size-1-count
	}
	if count == 0 || count > 19 {
		return 0, false, 0
	}
	divisor := powersOfTen[decimals]
	if whole < 1<<53 { // both are exact as floats, so only the division rounds
		return float64(int64(whole)) / float64(divisor), point, size
	}
	// Divide to 62 or 63 bits. A remainder sets the lowest, to break a tie.
	up, divisorUp := bits.LeadingZeros64(whole), bits.LeadingZeros64(divisor)
	whole <<= up
	quotient, remainder := bits.Div64(whole>>2, whole<<62, divisor<<divisorUp)
	scale := math.Float64frombits(uint64(1023+divisorUp-up-62) << 52)
	return float64(int64(quotient|min(remainder, 1))) * scale, point, size
}

// digits appends the digits from text[i] on to value, and returns their end.
func digits(value uint64, text string, i int) (uint64, int) {
	for ; i+8 <= len(text); i += 8 { // eight at a time, in the bytes of one word
		const ones = 0x0101010101010101
		word := binary.LittleEndian.Uint64([]byte(text[i:i+8])) - '0'*ones
		if (word|(word+(0x80-10)*ones))&(0x80*ones) != 0 {
			break
		}
		word = (word*10 + word>>8) & 0x00ff00ff00ff00ff
		word = (word*100 + word>>16) & 0x0000ffff0000ffff
		value = value*1e8 + (word*10000+word>>32)&0xffffffff
	}
	for ; i < len(text) && text[i]-'0' <= 9; i++ {
		value = value*10 + uint64(text[i]-'0')
	}
	return value, i
}

// Mark is the decimal mark that a number's spelling shows.
type Mark uint8

const (
	// Unmarked is the mark of 1234.
	Unmarked Mark = iota
	// Point is the mark of 1.5, 1.234 and 1,234.5.
	Point
	// Comma is the mark of 1,5 and 1.234,5.
	Comma
	// Unclear is the mark of 1,234, which is read with a decimal comma.
	Unclear
)

// ParseLocal reads a number whose thousands may be grouped. Its decimal mark
// is the given one, or is found from the text if that is Unmarked.
func ParseLocal(text string, given Mark) (x float64, shown Mark, ok bool) {
	x, point, ok := parseShort(text)
	switch {
	case ok && !point:
		return x, Unmarked, true
	case ok && given != Comma:
		return x, Point, true
	}
	shown = given
	if given == Unmarked {
		shown = markOf(text)
	}
	decimal, group := ".", ","
	if shown == Comma || shown == Unclear {
		decimal, group = ",", "."
	}
	text = strings.Replace(text, "\u2212", "-", 1)
	whole, fraction, marked := strings.Cut(text, decimal)
	whole, ok = ungroup(whole, group)
	if !ok {
		return 0, shown, false
	}
	if marked {
		whole += "." + fraction
	}
	x, ok = Parse(whole)
	return x, shown, ok
}

func markOf(text string) Mark {
	comma, point := strings.LastIndexByte(text, ','), strings.LastIndexByte(text, '.')
	switch {
	case comma < 0 && point < 0:
		return Unmarked
	case point > comma && strings.Count(text, ".") == 1, strings.Count(text, ",") > 1:
		return Point
	case comma >= 1 && comma <= 3 && len(text) == comma+4 && text[0] != '0':
		_, end := digits(0, text, comma+1)
		if end == len(text) {
			return Unclear
		}
	}
	return Comma
}

// ungroup takes the marks out from between groups of three digits.
func ungroup(whole, group string) (string, bool) {
	for _, mark := range [...]string{group, " ", "\u00a0", "\u202f", "'", "\u2019"} {
		if !strings.Contains(whole, mark) {
			continue
		}
		groups := strings.Split(whole, mark)
		first := strings.TrimLeft(groups[0], "+-")
		ok := len(first) >= 1 && len(first) <= 3 && first[0] != '0'
		for _, later := range groups[1:] {
			ok = ok && len(later) == 3
		}
		return strings.Join(groups, ""), ok
	}
	return whole, true
}
