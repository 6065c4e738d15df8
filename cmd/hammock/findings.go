package main

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hammock/hammock/core/graph"
)

// phrase is a [graph.Phrase] as a program that calls the command reads it.
type phrase struct {
	Text   string `json:"text"`
	Option string `json:"option,omitempty"`
	Value  string `json:"value,omitempty"`
	// Switch is true if the option takes no value.
	Switch bool `json:"switch,omitempty"`
}

// addFindingsFlag lets the Python client word the remedies in its own terms. With --findings, the
// command ends by printing a line of JSON for each warning or error that names an option.
func addFindingsFlag(command *cobra.Command, soFar func() []graph.Finding) {
	wanted := command.Flags().Bool("findings", false, "print the remedies as lines of JSON")
	_ = command.Flags().MarkHidden("findings") // the flag exists
	work := command.RunE
	command.RunE = func(cmd *cobra.Command, args []string) error {
		err := work(cmd, args)
		if !*wanted {
			return err
		}
		findings := slices.Clone(soFar())
		if refusal, ok := errors.AsType[*graph.InputError](err); ok && refusal.Finding != nil {
			findings = append(findings, *refusal.Finding)
		}
		for _, finding := range findings {
			line := map[string]any{"cause": finding.Cause, "phrases": phrasesOf(cmd, finding)}
			_ = json.NewEncoder(cmd.OutOrStdout()).Encode(line) // the messages themselves are on standard error
		}
		return err
	}
}

func phrasesOf(command *cobra.Command, finding graph.Finding) []phrase {
	phrases := make([]phrase, len(finding.Phrases))
	for i, p := range finding.Phrases {
		flag := command.Flags().Lookup(strings.ReplaceAll(p.Names.Option, "_", "-"))
		phrases[i] = phrase{p.Text, p.Names.Option, p.Names.Value, flag != nil && flag.NoOptDefVal != ""}
	}
	return phrases
}
