package serve

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"runtime"
	"syscall"
	"time"

	"github.com/hammock/hammock/server"
)

const (
	// parentPoll trades how long an orphan lives against waking an idle process.
	parentPoll = 250 * time.Millisecond
	// lastWords is how long cancelled jobs get to send their statuses. It is short, since an idle
	// client may not answer the goodbye, and the parent waits for this process.
	lastWords = 100 * time.Millisecond
)

// portableSocket matches the paths that every system can bind (macOS takes 103 bytes), and
// that every gRPC library reads the same way in an address.
var portableSocket = regexp.MustCompile(`^/[\w./-]{1,100}$`)

// An invitation tells the parent how to call.
type invitation struct {
	Address string `json:"address"`
	Token   string `json:"token,omitempty"`
}

// RunPrivate serves the parent process alone. It writes one line to stdout when it is
// ready, and ends with stdin, with the parent, or with ctx.
func RunPrivate(ctx context.Context, flags *Flags, stdin io.Reader, stdout io.Writer) error {
	// A terminal sends these to the whole group. If the parent ends on one, so does this process.
	signal.Ignore(os.Interrupt, syscall.SIGQUIT, syscall.SIGHUP)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		_, _ = io.Copy(io.Discard, stdin) // an error is an end too
		cancel()
	}()
	go watchParent(ctx, os.Getppid(), cancel)

	listener, invite, remove, err := listenPrivately(socketFolders())
	if err != nil {
		return err
	}
	defer remove()
	service, err := server.NewPrivate(invite.Token)
	if err != nil {
		return err
	}
	if err := flags.networks.addTo(service); err != nil {
		return err
	}
	if err := service.LoadNetworks(ctx); err != nil {
		if ctx.Err() != nil {
			return nil
		}
		return blameFile(err)
	}
	if err := json.NewEncoder(stdout).Encode(invite); err != nil {
		return fmt.Errorf("telling the parent the address: %w", err)
	}
	served := make(chan error, 1)
	go func() { served <- service.Serve(listener) }()
	select {
	case err := <-served:
		return err
	case <-ctx.Done():
	}
	go func() { _ = service.Shutdown(ctx) }() // it reports only that jobs were cut
	select {
	case err := <-served:
		return err
	case <-time.After(lastWords):
		return nil
	}
}

// watchParent sees a death that standard input does not show: a process that the parent
// forked, such as a worker of a pool, holds the pipe open too.
func watchParent(ctx context.Context, parent int, died func()) {
	polls := time.Tick(parentPoll)
	for os.Getppid() == parent {
		select {
		case <-polls:
		case <-ctx.Done():
			return
		}
	}
	died()
}

// socketFolders are the places to try for a socket. On Windows, modes do not guard a
// folder, and not every gRPC library can call a socket.
func socketFolders() []string {
	if runtime.GOOS == "windows" {
		return nil
	}
	return []string{os.TempDir(), "/tmp"}
}

// listenPrivately takes a socket under the first of the folders that can have one, or else
// a port of loopback, which needs a token.
func listenPrivately(folders []string) (listener net.Listener, invite invitation, remove func(), err error) {
	for _, parent := range folders {
		folder, err := os.MkdirTemp(parent, "hammock-") // of mode 0700
		if err != nil {
			continue
		}
		path := filepath.Join(folder, "socket")
		if portableSocket.MatchString(path) {
			listener, err = net.Listen("unix", path)
			if err == nil {
				return listener, invitation{Address: "unix:" + path}, func() { _ = os.RemoveAll(folder) }, nil
			}
		}
		_ = os.Remove(folder) // at worst an empty folder stays
	}
	listener, err = net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, invitation{}, nil, err
	}
	return listener, invitation{Address: listener.Addr().String(), Token: rand.Text()}, func() {}, nil
}
