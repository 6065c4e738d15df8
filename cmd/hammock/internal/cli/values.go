package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/pflag"

	"github.com/hammock/hammock/cmd/hammock/internal/words"
)

// fileName refuses the empty name that an unset shell variable leaves.
type fileName string

func (f *fileName) Type() string   { return "FILE" }
func (f *fileName) String() string { return string(*f) }

func (f *fileName) Set(name string) error {
	if name == "" {
		return errors.New("the name is empty")
	}
	*f = fileName(name)
	return nil
}

type single struct {
	value *string
	given bool
}

func (s *single) Type() string   { return "string" }
func (s *single) String() string { return *s.value }

func (s *single) Set(text string) error {
	if s.given && text != *s.value {
		return fmt.Errorf("it takes one value, and already has %s", words.Quoted(*s.value))
	}
	*s.value, s.given = text, true
	return nil
}

type choice struct {
	value  *string
	values []string
}

func (c *choice) Type() string   { return "string" }
func (c *choice) String() string { return *c.value }

func (c *choice) Set(text string) error {
	if !slices.Contains(c.values, text) {
		return fmt.Errorf("it must be %s", words.Either(c.values))
	}
	*c.value = text
	return nil
}

type number struct {
	value   *float64
	rule    string
	allowed func(float64) bool
}

func (n *number) Type() string   { return "number" }
func (n *number) String() string { return strconv.FormatFloat(*n.value, 'g', -1, 64) }

func (n *number) Set(text string) error {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsInf(value, 0) || !n.allowed(value) {
		return fmt.Errorf("it must be a finite number that is %s", n.rule)
	}
	*n.value = value
	return nil
}

// whole is a flag's number that is not negative. Unlike pflag's own, it takes
// 1e6, and does not take 010 for 8.
type whole[N int | int64 | uint64] struct{ value *N }

// Whole returns a flag for a count or a seed.
func Whole[N int | int64 | uint64](value *N) pflag.Value { return whole[N]{value} }

func (w whole[N]) Type() string   { return "int" }
func (w whole[N]) String() string { return fmt.Sprint(*w.value) }

func (w whole[N]) Set(text string) error {
	value, err := strconv.ParseUint(text, 10, 64)
	short, floatErr := strconv.ParseFloat(text, 64)
	isExact := floatErr == nil && short >= 0 && short < 1<<53 && short == math.Trunc(short)
	if err != nil && isExact {
		value, err = uint64(short), nil
	}
	if err != nil || N(value) < 0 || uint64(N(value)) != value {
		return errors.New("it must be a whole number that is neither negative nor huge")
	}
	*w.value = N(value)
	return nil
}

// Duration takes a bare number for seconds.
type Duration time.Duration

// Type names the value in the help.
func (d *Duration) Type() string { return "duration" }

func (d *Duration) String() string {
	if *d == 0 {
		return "0"
	}
	return time.Duration(*d).String()
}

// Set parses the flag's text.
func (d *Duration) Set(text string) error {
	seconds, err := strconv.ParseFloat(text, 64)
	if err == nil {
		text = strconv.FormatFloat(seconds, 'f', -1, 64) + "s"
	}
	value, err := time.ParseDuration(text)
	if err != nil || value < 0 {
		return errors.New("it must be a time such as 500ms, 30s or 5m")
	}
	*d = Duration(value)
	return nil
}
