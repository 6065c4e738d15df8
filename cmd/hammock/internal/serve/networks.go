package serve

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hammock/hammock/cmd/hammock/internal/exit"
	"github.com/hammock/hammock/server"
)

const networkFlag = "network"

type networkFile struct{ name, path string }

// networkFiles is a flag that takes NAME=FILE, and may repeat.
type networkFiles []networkFile

func (n *networkFiles) Set(text string) error {
	name, path, _ := strings.Cut(text, "=")
	switch {
	case name == "" || path == "" || !utf8.ValidString(name):
		return errors.New("it must be NAME=FILE, such as city=city.hammock")
	case slices.ContainsFunc(*n, func(f networkFile) bool { return f.name == name }):
		return fmt.Errorf("two networks have the name %q", name)
	}
	*n = append(*n, networkFile{name, path})
	return nil
}

func (n *networkFiles) String() string {
	settings := make([]string, len(*n))
	for i, f := range *n {
		settings[i] = f.name + "=" + f.path
	}
	return strings.Join(settings, ",")
}

func (*networkFiles) Type() string { return "NAME=FILE" }

func (n networkFiles) addTo(service *server.Server) error {
	for _, f := range n {
		if err := service.AddNetworkFile(f.name, f.path); err != nil {
			return exit.With(exit.Usage, err)
		}
	}
	return nil
}

// blameFile gives an error of loading its exit code.
func blameFile(err error) error {
	if errors.Is(err, server.ErrNoRoom) {
		return exit.With(exit.Service, err)
	}
	return exit.With(exit.Input, err)
}
