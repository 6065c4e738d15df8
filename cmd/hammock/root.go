package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/experiment"
)

func init() {
	cobra.EnableCommandSorting = false
	cobra.AddTemplateFunc("flagsByGroup", cli.FlagsByGroup)
}

func newRootCommand(stdin io.Reader, stdout, stderr io.Writer) *cobra.Command {
	root := &cobra.Command{
		Use:   "hammock",
		Short: "Shrink a weighted graph to its terminals",
		Long: `Hammock shrinks a weighted graph to a minor on a few of its vertices, the
terminals, and keeps the distances between them as well as it can.

Results go to standard output unless --out names a file. The summary and the
progress go to standard error. Files appear whole or not at all.

` + exit.Help,
		Example: `  hammock generate random --out graph.csv --terminals-out graph.terminals
  hammock reduce graph.csv --terminals graph.terminals --out minor.csv`,
		Version:       buildVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)
	root.SetVersionTemplate("hammock {{.Version}}\n")
	root.SetUsageTemplate(strings.Replace(root.UsageTemplate(), "Flags:\n{{.LocalFlags.FlagUsages", "{{flagsByGroup .",
		1))
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error { return exit.With(exit.Usage, err) })
	root.AddCommand(
		newReduceCommand(), newVerifyCommand(), newDistancesCommand(), newRoutesCommand(), newPrepareCommand(),
		newEdgesCommand(), newNetworksCommand(), newCheckCommand(), newDecomposeCommand(),
		newChopCommand(), newPartitionCommand(), newGenerateCommand(), experiment.NewCommand(),
		newServeCommand(), newVersionCommand(),
	)
	for _, command := range root.Commands() {
		exit.MarkFailures(command)
	}
	addBuiltIns(root)
	return root
}

// addBuiltIns adds cobra's own commands, which would let an unknown command or
// shell pass for success.
func addBuiltIns(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, command := range root.Commands() {
		switch command.Name() {
		case "help":
			command.Example = "  hammock help reduce"
			command.Args = func(_ *cobra.Command, args []string) error {
				topic, _, _ := root.Find(args)
				if topic == root && len(args) > 0 {
					return fmt.Errorf("unknown command %q", args[0])
				}
				return nil
			}
		case "completion":
			command.Example = "  source <(hammock completion bash)"
			command.RunE = func(*cobra.Command, []string) error {
				return exit.Usagef("name a shell: bash, zsh, fish or powershell")
			}
		}
	}
}
