package number

import (
	"strconv"
	"strings"
)

// maxExponent keeps a short id from becoming a long one. It is above the digits of
// any 128-bit number.
const maxExponent = 40

// Canonical returns the plainest spelling of a decimal number, such as 7 for 007,
// 7.0 and 7e+00, and any other text as it is. It loses no digit, however many.
func Canonical(text string) string {
	unsigned := strings.TrimPrefix(strings.TrimPrefix(text, "-"), "+")
	mantissa, exponent := unsigned, 0
	// Programs write a sign there. Without one, 1E5 is likelier a code.
	e := strings.IndexAny(unsigned, "eE")
	if e >= 0 {
		var err error
		mantissa = unsigned[:e]
		exponent, err = strconv.Atoi(unsigned[e+1:])
		if err != nil || exponent > maxExponent || exponent < -maxExponent || unsigned[e+1] >= '0' {
			return text
		}
	}
	whole, fraction, _ := strings.Cut(mantissa, ".")
	digits := whole + fraction
	if digits == "" || strings.Trim(digits, "0123456789") != "" || len(text)-len(unsigned) > 1 {
		return text
	}
	point := len(whole) + exponent
	digits = strings.Repeat("0", max(0, -point)) + digits + strings.Repeat("0", max(0, point-len(digits)))
	point = max(point, 0)
	plain := strings.TrimLeft(digits[:point], "0")
	fraction = strings.TrimRight(digits[point:], "0")
	if plain == "" {
		plain = "0"
	}
	if fraction != "" {
		plain += "." + fraction
	}
	if text[0] == '-' && plain != "0" {
		return "-" + plain
	}
	return plain
}
