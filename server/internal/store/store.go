// Package store holds a server's prepared networks, knows which calls use each, and
// loads a file again when it is replaced.
package store

import (
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/hammock/hammock/core/network"
)

// Memory is the account that networks are charged to.
type Memory interface {
	// Hold takes bytes, or gives them back if they are negative, which cannot fail.
	Hold(bytes int64) error
}

// Store holds networks by name. Goroutines may share it.
type Store struct {
	memory Memory
	logger *slog.Logger

	mutex sync.RWMutex
	// current has each name, with nil until its file is first loaded.
	current map[string]*Lease

	// loading is held while files are looked at, so that calls never wait for a disk.
	loading sync.Mutex
	files   []*file

	// retired counts the versions that were replaced, and that calls still use.
	retired atomic.Int64
}

// A Lease is one version of a network. It stays charged until it has been replaced,
// and all who acquired it have released it.
type Lease struct {
	Network *network.Network
	// Bytes is what it is charged.
	Bytes int64
	store *Store
	users atomic.Int64 // the store is one, while this version is current
}

// Release ends one use.
func (l *Lease) Release() {
	if l.users.Add(-1) == 0 {
		_ = l.store.memory.Hold(-l.Bytes)
		l.store.retired.Add(-1)
	}
}

// retire ends the store's own use.
func (l *Lease) retire() {
	l.store.retired.Add(1)
	l.Release()
}

// ErrLoading refuses a call that comes before its network is ready.
var ErrLoading = errors.New("the server is still loading the network")

// ErrNoRoom refuses a network that the memory cannot hold.
var ErrNoRoom = errors.New("it does not fit in memory")

// UnknownError refuses a name that no network has.
type UnknownError struct {
	Name  string
	Known []string
}

func (e *UnknownError) Error() string {
	if len(e.Known) == 0 {
		return fmt.Sprintf("there is no network %.100q: the server has none", e.Name)
	}
	return fmt.Sprintf("there is no network %.100q: the server has %q", e.Name, e.Known)
}

// New returns an empty store.
func New(memory Memory, logger *slog.Logger) *Store {
	return &Store{memory: memory, logger: logger, current: map[string]*Lease{}}
}

// Add serves a network that is in memory.
func (s *Store) Add(name string, n *network.Network) error {
	if n == nil {
		return fmt.Errorf("the network %q is nil", name)
	}
	lease, err := s.charge(n)
	if err != nil {
		return fmt.Errorf("the network %q: %w", name, err)
	}
	if err := s.claim(name, lease); err != nil {
		lease.retire()
		return err
	}
	return nil
}

// claim takes a name for a lease, which may be nil.
func (s *Store) claim(name string, lease *Lease) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if name == "" || !utf8.ValidString(name) {
		return fmt.Errorf("a network needs a name in UTF-8, not %q", name)
	}
	if _, taken := s.current[name]; taken {
		return fmt.Errorf("two networks have the name %q", name)
	}
	s.current[name] = lease
	return nil
}

func (s *Store) charge(n *network.Network) (*Lease, error) {
	lease := &Lease{Network: n, store: s, Bytes: n.Bytes()}
	lease.users.Store(1)
	return lease, s.hold(lease.Bytes)
}

func (s *Store) hold(bytes int64) error {
	if err := s.memory.Hold(bytes); err != nil {
		return fmt.Errorf("%w: %w", ErrNoRoom, err)
	}
	return nil
}

// replace makes a lease the current one. Calls under way keep the old.
func (s *Store) replace(name string, lease *Lease) {
	s.mutex.Lock()
	old := s.current[name]
	s.current[name] = lease
	s.mutex.Unlock()
	if old != nil {
		old.retire()
	}
}

// Acquire returns the current version of a network, which the caller must release.
func (s *Store) Acquire(name string) (*Lease, error) {
	s.mutex.RLock()
	defer s.mutex.RUnlock()
	lease, known := s.current[name]
	switch {
	case !known:
		return nil, &UnknownError{Name: name, Known: slices.Sorted(maps.Keys(s.current))}
	case lease == nil:
		return nil, fmt.Errorf("%w %q", ErrLoading, name)
	}
	lease.users.Add(1)
	return lease, nil
}

// Names returns those of all networks, in order.
func (s *Store) Names() []string {
	s.mutex.RLock()
	defer s.mutex.RUnlock()
	return slices.Sorted(maps.Keys(s.current))
}
