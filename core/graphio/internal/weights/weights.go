// Package weights turns text into the weights of edges, by the rules of
// --weight, --missing-weight and --decimal.
//
// Until a graph is finished, a weight may also be [Dropped] or [Unmeasured].
package weights

import (
	"errors"
	"fmt"
	"math"

	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// The values of --weight and --missing-weight that are no column and no number.
const (
	Geo  = "geo"
	One  = "one"
	Time = "time"
	Skip = "skip"
)

// Dropped is the weight of an edge that is to be left out.
const Dropped = -1

// Unmeasured returns the weight of an edge whose length is to come from
// coordinates. It is NaN.
func Unmeasured() float64 { return math.NaN() }

// IsUnmeasured reports whether a weight is [Unmeasured].
func IsUnmeasured(weight float64) bool { return math.IsNaN(weight) }

// Rules are what the user has said about weights.
type Rules struct {
	// Name (--weight) is a column, [Geo], [One], [Time] or nothing.
	Name string
	// Missing (--missing-weight) is [Skip], [Geo], nothing, or the text of
	// MissingValue.
	Missing      string
	MissingValue float64
	// Decimal (--decimal) is the mark that DecimalName names.
	Decimal     number.Mark
	DecimalName string
}

// Overrides reports whether the weights that a file states go unused.
func (r *Rules) Overrides() bool { return r.Name == Geo || r.Name == One }

// Apply returns the weight of an edge for which the file states just one.
func (r *Rules) Apply(stated float64) float64 {
	switch r.Name {
	case Geo:
		return Unmeasured()
	case One:
		return 1
	}
	return stated
}

// ReplaceMissing returns the weight of an edge for which the file states none.
func (r *Rules) ReplaceMissing() (float64, error) {
	switch r.Missing {
	case "":
		return 0, message.MissingWeight.Err()
	case Skip:
		return Dropped, nil
	case Geo:
		return Unmeasured(), nil
	}
	return r.MissingValue, nil
}

// Parse reads a weight in a format that has only the decimal point.
func Parse(text string) (float64, error) {
	weight, ok := number.Parse(text)
	if !ok {
		return 0, notANumber(text)
	}
	return check(weight, text)
}

func notANumber(text string) error {
	return fmt.Errorf("the weight %s is not a number", message.Quote(text))
}

var errNaN = errors.New("the weight is NaN")

// check refuses what cannot be a length, and turns -0 into 0.
func check(weight float64, text string) (float64, error) {
	switch {
	case weight >= 0 && weight <= math.MaxFloat64:
		return math.Abs(weight), nil
	case math.IsNaN(weight):
		return 0, errNaN
	case weight < 0:
		return 0, fmt.Errorf("the weight %s is negative", message.Quote(text))
	}
	return 0, fmt.Errorf("the weight %s is infinite", message.Quote(text))
}
