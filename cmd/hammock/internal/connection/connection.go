// Package connection reaches the service, on a server or in this process, and puts
// its errors into the user's terms.
package connection

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	client "github.com/hammock/hammock/clients/go"
	"github.com/hammock/hammock/cmd/hammock/internal/cli"
	"github.com/hammock/hammock/cmd/hammock/internal/credential"
	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/cmd/hammock/internal/output"
	"github.com/hammock/hammock/cmd/hammock/internal/words"
	"github.com/hammock/hammock/core/network"
	"github.com/hammock/hammock/server"
)

// Flags say how to reach the service.
type Flags struct {
	address   string
	tokenFile string
	options   client.Options
}

// Add adds the flags to a command.
func (f *Flags) Add(flags cli.Group) {
	o := &f.options
	flags.StringVar(&f.address, "server", "", "run the job on the server at `HOST:PORT`, and not in this process")
	flags.BoolVar(&o.TLS, "tls", false, "use TLS; each --tls-* flag implies it")
	flags.File(&o.CAFile, "tls-ca", "the authorities to trust in place of the system's, in PEM")
	flags.File(&o.CertFile, "tls-cert", "this client's certificate for mutual TLS, in PEM")
	flags.File(&o.KeyFile, "tls-key", "that certificate's key, in PEM")
	flags.StringVar(&o.ServerName, "tls-server-name", "",
		"the `NAME` in the server's certificate, if that is not its host")
	flags.File(&f.tokenFile, "token-file",
		"the bearer token, which can also be in $"+credential.TokenVariable+" or in the file $"+
			credential.TokenVariable+
			"_FILE")
	flags.BoolVar(&o.TokenWithoutTLS, "token-without-tls", false, "let the token go beyond loopback in plain text")
}

// Plan checks the flags, reads the token, and keeps the outputs off the credentials.
func (f *Flags) Plan(command *cobra.Command, outputs *output.Set) (err error) {
	if f.address == "" {
		for _, flag := range []string{
			"tls", "tls-ca", "tls-cert", "tls-key", "tls-server-name", "token-file", "token-without-tls",
		} {
			if command.Flags().Changed(flag) {
				return exit.Usagef("--%s needs --server", flag)
			}
		}
		return nil
	}
	if strings.HasPrefix(f.address, "http://") || strings.HasPrefix(f.address, "https://") {
		return exit.Usagef("--server takes HOST:PORT, not the URL %s; for TLS, add --tls", f.address)
	}
	f.tokenFile = cmp.Or(f.tokenFile, os.Getenv(credential.TokenVariable+"_FILE"))
	for _, name := range []string{f.tokenFile, f.options.CAFile, f.options.CertFile, f.options.KeyFile} {
		info, err := os.Stat(name)
		if err == nil {
			outputs.Protect("a credential", info)
		}
	}
	f.options.Token, err = credential.Token(f.tokenFile)
	if err != nil {
		return exit.With(exit.Usage, err)
	}
	return nil
}

// Open makes no call yet. Without an address, it starts the service in this
// process.
func (f *Flags) Open() (_ *client.Client, disconnect func(), err error) {
	if f.address == "" {
		return Host(nil)
	}
	remote, err := client.Dial(f.address, f.options)
	if err != nil {
		return nil, nil, exit.With(exit.Usage, err)
	}
	return remote, func() { _ = remote.Close() }, nil // the job's outcome is known by then
}

// Host starts the service in this process, with some networks.
func Host(networks map[string]*network.Network) (_ *client.Client, disconnect func(), err error) {
	conn, stop, err := server.InProcessWith(networks)
	if err != nil {
		return nil, nil, err
	}
	return client.New(conn), stop, nil
}

// IsRemote reports whether the flags name a server.
func (f *Flags) IsRemote() bool { return f.address != "" }

// NotSeriesParallel is the service's refusal to decompose or chop a graph.
type NotSeriesParallel struct{ branches []string }

func (e *NotSeriesParallel) Error() string {
	return fmt.Sprintf("the graph is not series-parallel: it has a clawed cycle with the branch vertices %s; "+
		"'hammock check --report' gives the whole witness, and reduce and partition take any graph",
		words.QuotedList(e.branches))
}

// Explain turns the error of a call into one for the user.
func (f *Flags) Explain(err error) error {
	state := status.Convert(err)
	message, code, request := state.Message(), exit.Input, ""
	for _, detail := range state.Details() {
		switch detail := detail.(type) {
		case *errdetails.PreconditionFailure:
			refusal := &NotSeriesParallel{}
			for _, violation := range detail.GetViolations() {
				refusal.branches = append(refusal.branches, violation.GetSubject())
			}
			return refusal
		case *errdetails.BadRequest:
			violations := detail.GetFieldViolations()
			if len(violations) > 0 && strings.HasPrefix(violations[0].GetField(), "options.") {
				code = exit.Usage
			}
		case *errdetails.RequestInfo:
			request = fmt.Sprintf(" (request %s)", detail.GetRequestId()) // to find it in the server's log
		case *errdetails.RetryInfo:
			message += fmt.Sprintf("; try again in %v", detail.GetRetryDelay().AsDuration().Round(time.Second))
		}
	}
	switch {
	case state.Code() == codes.InvalidArgument || state.Code() == codes.NotFound:
		return exit.With(code, errors.New(message))
	case f.address == "":
		return fmt.Errorf("the job failed: %s", message)
	case state.Code() == codes.Unimplemented && strings.HasPrefix(message, "unknown method"):
		message += "; it needs a newer version of Hammock"
	case state.Code() == codes.Unauthenticated:
		message += "; see --token-file, and --tls-cert with --tls-key"
	case strings.Contains(message, "server preface"):
		message += "; if the server uses TLS, give --tls or --tls-ca"
	}
	return fmt.Errorf("the server at %s: %v: %s%s", f.address, state.Code(), message, request)
}
