package message

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graph"
)

// Cause is something that a reader finds, and that an option bears on. errors.go and
// warnings.go list them all. The statement and the advice are formats, as of fmt, in which
//
//   - {missing_weight}, {weight geo} and {where %q} name an option, and perhaps its value;
//   - %q is [Quote];
//   - an argument that is an [Option] or an error brings its own options with it.
type Cause struct{ name, statement, advice string }

// Option names an option, as graph.Remedy does, where a message is about any of several.
type Option string

// flag is the one place that spells an option as the command does.
func (o Option) flag() string { return "--" + strings.ReplaceAll(string(o), "_", "-") }

// causeError is a finding, and the errors that it was made of.
type causeError struct {
	finding graph.Finding
	wrapped []error
}

func (e *causeError) Error() string { return e.finding.String() }

func (e *causeError) Unwrap() []error { return e.wrapped }

// Err returns the cause as an error, which may also be an argument of another cause.
func (c Cause) Err(args ...any) error {
	e := &causeError{finding: c.find(args)}
	for _, arg := range args {
		if err, ok := arg.(error); ok {
			e.wrapped = append(e.wrapped, err)
		}
	}
	return e
}

// Warn adds a warning.
func (l *Log) Warn(c Cause, args ...any) { l.Warnings = append(l.Warnings, l.record(c, args)) }

// Note adds a note.
func (l *Log) Note(c Cause, args ...any) { l.Notes = append(l.Notes, l.record(c, args)) }

// Count adds a note whose one argument is a count of things, if there are any.
func (l *Log) Count(c Cause, count int, thing string) {
	if count > 0 {
		l.Note(c, Plural(count, thing))
	}
}

func (l *Log) record(c Cause, args []any) string {
	finding := c.find(args)
	l.Findings = append(l.Findings, finding)
	return finding.String()
}

// Explain returns any error as a finding. What was put round a cause, such as its
// line, becomes plain words.
func Explain(err error) graph.Finding {
	text := err.Error()
	var inner graph.Finding
	if e, ok := errors.AsType[*causeError](err); ok {
		inner = e.finding
	} else if e, ok := errors.AsType[*graph.InputError](err); ok && e.Finding != nil {
		inner = *e.Finding
	}
	before, after, found := strings.Cut(text, inner.String())
	if !found || len(inner.Phrases) == 0 {
		return graph.Finding{Cause: inner.Cause, Remedies: inner.Remedies, Phrases: []graph.Phrase{{Text: text}}}
	}
	phrases := slices.Concat([]graph.Phrase{{Text: before}}, inner.Phrases, []graph.Phrase{{Text: after}})
	inner.Phrases = slices.DeleteFunc(phrases, func(p graph.Phrase) bool { return p.Text == "" })
	return inner
}

// HasRemedy reports whether an error advises an option.
func HasRemedy(err error) bool { return err != nil && len(Explain(err).Remedies) > 0 }

// Refuse returns an error as the library's, about a field. Where no option is advised,
// the remedy is to change the last that the error names.
func Refuse(field string, err error) error {
	finding := Explain(err)
	for _, phrase := range slices.Backward(finding.Phrases) {
		if len(finding.Remedies) == 0 && phrase.Names.Option != "" {
			finding.Remedies = []graph.Remedy{{Option: phrase.Names.Option}}
		}
	}
	return &graph.InputError{Field: field, Index: -1, Reason: err.Error(), Finding: &finding}
}

// placeholder matches an option with its value, or else a verb.
var placeholder = regexp.MustCompile(`\{([a-z_]+) ?([^}]*)\}|%[^a-z%]*[a-z%]`)

// wording is a finding that is being made, and the arguments that are left.
type wording struct {
	graph.Finding
	args   []any
	advice bool
}

func (c Cause) find(args []any) graph.Finding {
	w := wording{Finding: graph.Finding{Cause: c.name}, args: args}
	w.addFormat(c.statement)
	w.advice = true
	w.addFormat(c.advice)
	if len(w.args) > 0 {
		w.addWords(fmt.Sprintf("%%!(EXTRA %v)", w.args))
	}
	return w.Finding
}

// addFormat looks for options in the format alone, so users' text can never pass for one.
func (w *wording) addFormat(format string) {
	done := 0
	for _, match := range placeholder.FindAllStringSubmatchIndex(format, -1) {
		w.addWords(format[done:match[0]])
		done = match[1]
		if match[2] >= 0 {
			w.addOption(Option(format[match[2]:match[3]]), format[match[4]:match[5]])
		} else {
			w.addArgument(format[match[0]:match[1]])
		}
	}
	w.addWords(format[done:])
}

func (w *wording) addWords(text string) {
	if text != "" {
		w.Phrases = append(w.Phrases, graph.Phrase{Text: text, Advice: w.advice})
	}
}

// addOption takes a value that is empty, plain words or one verb.
func (w *wording) addOption(option Option, value string) {
	shown := value
	if strings.HasPrefix(value, "%") {
		arg := w.next()
		value, shown = fmt.Sprint(arg), format(value, arg)
	}
	remedy := graph.Remedy{Option: string(option), Value: value}
	text := option.flag()
	if shown != "" {
		text += " " + shown
	}
	w.Phrases = append(w.Phrases, graph.Phrase{Text: text, Names: remedy, Advice: w.advice})
	if w.advice {
		w.Remedies = append(w.Remedies, remedy)
	}
}

func (w *wording) addArgument(verb string) {
	if verb == "%%" {
		w.addWords("%")
		return
	}
	switch arg := w.next().(type) {
	case nil: // a clause that does not apply
	case Option:
		w.addOption(arg, "")
	case error:
		inner := Explain(arg)
		w.Cause = cmp.Or(w.Cause, inner.Cause)
		w.Remedies = append(w.Remedies, inner.Remedies...)
		for _, phrase := range inner.Phrases {
			phrase.Advice = phrase.Advice || w.advice
			w.Phrases = append(w.Phrases, phrase)
		}
	default:
		w.addWords(format(verb, arg))
	}
}

func (w *wording) next() (arg any) {
	if len(w.args) == 0 {
		return "%!(MISSING)"
	}
	arg, w.args = w.args[0], w.args[1:]
	return arg
}

func format(verb string, arg any) string {
	if verb == "%q" {
		return Quote(fmt.Sprint(arg))
	}
	return fmt.Sprintf(verb, arg)
}
