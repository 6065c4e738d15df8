package graph

import "strings"

// Finding is an error, a warning or a note as values, so that each program can word
// it in its own terms. Its released text names the flags of the hammock command.
type Finding struct {
	// Cause is a stable name for what was found, such as "ambiguous_weight". It is
	// empty for a fault of the input that no option bears on.
	Cause string
	// Remedies are the settings that would settle the matter, best first. Some go
	// together, as the two ends of an edge do.
	Remedies []Remedy
	// Phrases make up the text, in order.
	Phrases []Phrase
}

// Remedy is an option, and a value for it.
type Remedy struct {
	// Option is named as [InputError.Field] is, such as "missing_weight".
	Option string
	// Value is empty if the option takes none, or if the user must choose it.
	Value string
}

// Phrase is a run of a finding's text.
type Phrase struct {
	Text string
	// Names is the option that Text spells as a flag. It is zero for plain words.
	Names Remedy
	// Advice is true if the phrase says what to do, and not what was found.
	Advice bool
}

// String returns the text, with flags.
func (f Finding) String() string { return f.Word(nil) }

// Word returns the text, with each option as spell has it. A nil spell gives flags.
func (f Finding) Word(spell func(Remedy) string) string {
	var text strings.Builder
	for _, phrase := range f.Phrases {
		if spell != nil && phrase.Names.Option != "" {
			text.WriteString(spell(phrase.Names))
		} else {
			text.WriteString(phrase.Text)
		}
	}
	return text.String()
}

// WithoutAdvice returns what was found, for a program whose users can set no option.
func (f Finding) WithoutAdvice() Finding {
	bare := Finding{Cause: f.Cause}
	for _, phrase := range f.Phrases {
		if !phrase.Advice {
			bare.Phrases = append(bare.Phrases, phrase)
		}
	}
	return bare
}
