// Package cli has what the commands' flags share: the headings of the help, the
// kinds of value, and their completion.
package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/graphio"
)

// The headings of a command's flags in its help, in order.
const (
	MainGroup      = "Flags"
	OutputGroup    = "Output"
	InputGroup     = "Reading the graph (needed only where a message asks)"
	TerminalsGroup = "Reading the terminals"
	ServerGroup    = "Using a server"
)

const groupAnnotation = "group"

// Group adds flags to a command, under one heading of its help.
type Group struct {
	*pflag.FlagSet
	Command *cobra.Command
}

// AddFlags puts the flags that define adds under a heading.
func AddFlags(command *cobra.Command, heading string, define func(Group)) {
	command.Flags().SortFlags = false
	define(Group{command.Flags(), command})
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Annotations[groupAnnotation] != nil {
			return
		}
		_ = command.Flags().SetAnnotation(flag.Name, groupAnnotation, []string{heading}) // the flag exists
		if _, isFile := flag.Value.(*fileName); !isFile && flag.NoOptDefVal == "" {
			_ = command.RegisterFlagCompletionFunc(flag.Name, cobra.NoFileCompletions) // unless it has values to offer
		}
	})
}

// FlagsByGroup is the part of a command's help that lists its flags.
func FlagsByGroup(command *cobra.Command) string {
	var sections []string
	for _, heading := range []string{MainGroup, OutputGroup, InputGroup, TerminalsGroup, ServerGroup} {
		group := &pflag.FlagSet{}
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			headings := flag.Annotations[groupAnnotation]
			if slices.Contains(headings, heading) || headings == nil && heading == MainGroup {
				group.AddFlag(flag)
			}
		})
		if group.HasAvailableFlags() {
			sections = append(sections, heading+":\n"+group.FlagUsagesWrapped(100))
		}
	}
	return strings.Join(sections, "\n")
}

// File adds a flag that names a file. The value that name has is its default.
func (g Group) File(name *string, flag, usage string) { g.Var((*fileName)(name), flag, usage) }

// Single adds a flag that refuses a second value, where people may expect to get both.
func (g Group) Single(value *string, flag, usage string) { g.Var(&single{value: value}, flag, usage) }

// Repeated adds a flag that may repeat, and keeps its values in a list.
func (g Group) Repeated(list *graphio.List, flag, usage string) {
	g.Func(flag, usage, func(item string) error {
		*list = graphio.NewList(append(list.Items(), item)...)
		return nil
	})
}

// InGroup reports whether a flag is under a heading.
func InGroup(flag *pflag.Flag, heading string) bool {
	return slices.Contains(flag.Annotations[groupAnnotation], heading)
}

// Suggest gives the shell some values to complete a flag with.
func (g Group) Suggest(flag string, values ...string) {
	// The flag exists.
	_ = g.Command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}

// Choice adds a flag that takes one of some values, and lists them in its help.
func (g Group) Choice(value *string, flag, usage string, values ...string) {
	g.Var(&choice{value, values}, flag, usage+": "+words.Either(values))
	g.Suggest(flag, values...)
}

// Number adds a flag that takes a finite number, of which allowed must hold.
func (g Group) Number(value *float64, flag, usage, rule string, allowed func(float64) bool) {
	g.Var(&number{value, rule, allowed}, flag, usage)
}

// RequiredLength adds a flag that must be given, and be positive.
func (g Group) RequiredLength(value *float64, flag, usage string) {
	g.Number(value, flag, usage+" (required)", "positive", func(x float64) bool { return x > 0 })
	_ = g.Command.MarkFlagRequired(flag) // the flag exists
}

// OneArgument accepts exactly the argument that the usage line names.
func OneArgument(name string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		switch len(args) {
		case 0:
			return fmt.Errorf("%s is missing", name)
		case 1:
			return nil
		}
		return fmt.Errorf("there is one %s, so %q is one argument too many", name, args[1])
	}
}

// Strings converts named strings, such as formats, for a flag's values.
func Strings[Text ~string](values []Text) []string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = string(value)
	}
	return texts
}
