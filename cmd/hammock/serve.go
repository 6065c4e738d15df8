package main

import (
	"github.com/spf13/cobra"

	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/serve"
)

func newServeCommand() *cobra.Command {
	var flags serve.Flags
	command := &cobra.Command{
		Use:   "serve",
		Short: "Run the gRPC service",
		Long: `Run the gRPC service hammock.v1.HammockService, with health and reflection.

Every flag can also come from the environment: --max-jobs from HAMMOCK_MAX_JOBS,
and so on. A flag wins over its variable. HAMMOCK_NETWORK takes a list with
commas. The bearer token comes from --token-file, or from HAMMOCK_TOKEN. Except
for --max-queue, a limit of 0 is none.

On SIGTERM or Ctrl-C, health turns to not serving and running jobs get
--shutdown-grace to finish. A second signal ends the process at once.

The files of the networks, certificate, key, client CA and token are reloaded when
they change, and on SIGHUP. A server with no such file takes SIGHUP as SIGTERM.

--private is for a program that starts a server of its own. It prints one line
of JSON with its address, and ends when its standard input does.`,
		Example: `  hammock serve --network city=city.hammock
  hammock serve --listen :50051 --tls-cert server.pem --tls-key server.key --token-file token
  HAMMOCK_MAX_MEMORY=8GiB hammock serve --metrics-listen 127.0.0.1:9090`,
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(command *cobra.Command, _ []string) error {
			if err := flags.Complete(command.LocalNonPersistentFlags()); err != nil {
				return exit.With(exit.Usage, err)
			}
			if flags.Private {
				return serve.RunPrivate(command.Context(), &flags, command.InOrStdin(), command.OutOrStdout())
			}
			return serve.Run(command.Context(), &flags, command.ErrOrStderr())
		},
	}
	flags.Register(command.Flags())
	return command
}
