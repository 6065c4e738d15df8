package pipeline

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/console"
	"github.com/hammock/hammock/cmd/hammock/internal/output"
)

// Shell is what any command that writes files has round its work: the console,
// and outputs that appear whole or not at all.
type Shell struct {
	Command *cobra.Command
	// Console and Outputs are set by [Shell.Supervise].
	Console *console.Console
	Outputs *output.Set
	quiet   bool
}

// AddQuietFlag also binds the shell to its command.
func (s *Shell) AddQuietFlag(command *cobra.Command) {
	s.Command = command
	cli.AddFlags(command, cli.OutputGroup, func(flags cli.Group) {
		flags.BoolVarP(&s.quiet, "quiet", "q", false, "print only warnings and errors on standard error")
	})
}

// Supervise does the work, and removes whatever that did not commit. After a
// signal it does not wait for the work, which may be blocked on a pipe.
func (s *Shell) Supervise(work func(context.Context) error) error {
	ctx := s.Command.Context()
	stdout, stderr := s.Command.OutOrStdout(), s.Command.ErrOrStderr()
	s.Console = console.New(stderr, s.quiet)
	s.Outputs = output.NewSet(stdout, stderr)
	defer s.Console.Close()
	defer s.Outputs.Discard()
	done := make(chan error, 1)
	go func() {
		defer s.Outputs.Discard() // in case of a panic
		done <- work(ctx)
	}()
	select {
	case err := <-done:
		if err == nil || ctx.Err() == nil {
			return err
		}
	case <-ctx.Done():
	}
	return context.Cause(ctx)
}

// AddOutput plans the file that a flag names. It returns nil for no name.
func (s *Shell) AddOutput(flag, name string) (*output.File, error) {
	if name == "" {
		return nil, nil
	}
	return s.Outputs.Add(flag, name)
}

// MakeWayFor leaves the screen to a file that is about to be written, if it may be
// going there. The file may be nil.
func (s *Shell) MakeWayFor(file *output.File) {
	if file != nil && file.MayBeShown() {
		s.Console.EndProgress()
	}
}

// Publish writes the contents, and puts all the outputs in place. Only then does
// it summarize, so that no failure follows a claim of success.
func (s *Shell) Publish(summarize func(), contents ...output.Content) error {
	s.Console.Watch(func() string { return fmt.Sprintf("writing, %.1f MB", float64(s.Outputs.Written())/1e6) })
	for _, content := range contents {
		s.MakeWayFor(content.File)
	}
	err := output.WriteAll(contents...)
	if err == nil {
		err = s.Outputs.Commit()
	}
	s.Console.EndProgress()
	if err == nil || errors.Is(err, output.ErrClosedPipe) {
		summarize()
	}
	return err
}
