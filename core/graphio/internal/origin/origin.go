// Package origin records the options with which a graph was read, and holds those that come with
// its prepared file against them.
package origin

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/internal/message"
)

// Setting converts to and from network.Setting.
type Setting struct{ Name, Value string }

// rule is how an option differs from most, whose value is kept as it was given, and must be the same.
type rule struct {
	// name replaces that of its field.
	name string
	// ignored options leave the graph as it is.
	ignored bool
	// isFile options are known by their content, wherever that lies.
	isFile bool
	// some of the values of a list may be given, and not only all.
	some bool
	// usual is the value that holds if none is given.
	usual string
}

var rules = map[string]rule{
	"MaxBytes":  {ignored: true},
	"Nodes":     {isFile: true},
	"TurnTable": {isFile: true},
	"Sums":      {name: "sum", some: true},
	"Ways":      {usual: "highway"},
	// This is the one name that does not split at a change from lower case to upper.
	"NumericIDs": {name: NumericIDs},
}

// NumericIDs is the name of that setting.
const NumericIDs = "numeric_ids"

// option is one that was given. A switch has the value "".
type option struct {
	rule
	values []string
}

var wordBreak = regexp.MustCompile(`([a-z])([A-Z])`)

// list walks the fields of graphio.Options, so that a new one cannot be forgotten.
func list(options any) (given []option) {
	for field, value := range reflect.ValueOf(options).Fields() {
		o := option{rule: rules[field.Name]}
		if o.ignored || value.IsZero() {
			continue
		}
		if o.name == "" {
			o.name = strings.ToLower(wordBreak.ReplaceAllString(field.Name, "${1}_$2"))
		}
		switch value := value.Interface().(type) {
		case bool:
			o.values = []string{""}
		case interface{ Items() []string }:
			o.values = slices.Compact(slices.Sorted(slices.Values(value.Items())))
		default:
			o.values = []string{fmt.Sprint(value)}
		}
		if o.isFile {
			o.values[0] = fingerprint(o.values[0])
		}
		given = append(given, o)
	}
	return given
}

// unknownContent stands for a pipe, which cannot be read again. It agrees with nothing.
const unknownContent = "(a stream)"

func fingerprint(path string) string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return unknownContent
	}
	file, err := os.Open(path)
	if err != nil {
		return unknownContent
	}
	defer file.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, file); err != nil {
		return unknownContent
	}
	return fmt.Sprintf("sha256:%x", hash.Sum(nil))
}

// Settings returns those of a graphio.Options.
func Settings(options any) (settings []Setting) {
	for _, o := range list(options) {
		for _, value := range o.values {
			settings = append(settings, Setting{o.name, value})
		}
	}
	return settings
}

// Check refuses the first of a graphio.Options that differs from the settings.
func Check(options any, settings []Setting) error {
	for _, o := range list(options) {
		var stored []string
		for _, setting := range settings {
			if setting.Name == o.name {
				stored = append(stored, setting.Value)
			}
		}
		name := message.Option(o.name)
		switch {
		case o.agrees(stored):
		case len(stored) == 0:
			return message.PreparedWithout.Err(name)
		case o.isFile:
			return message.PreparedOtherwise.Err(name, "a file with other content")
		default:
			return message.PreparedOtherwise.Err(name, message.QuoteAll(stored))
		}
	}
	return nil
}

func (o option) agrees(stored []string) bool {
	switch {
	case o.isFile && o.values[0] == unknownContent:
		return false
	case o.some:
		return !slices.ContainsFunc(o.values, func(value string) bool { return !slices.Contains(stored, value) })
	case len(stored) == 0:
		return o.usual != "" && o.values[0] == o.usual
	}
	return slices.Equal(o.values, stored)
}
