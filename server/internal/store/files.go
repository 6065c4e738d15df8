package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"github.com/hammock/hammock/core/network"
)

// A file is where a network comes from.
type file struct {
	name, path string
	loaded     bool
	// seen is the file at the latest look, and tried is the one that was last read.
	seen, tried stamp
	// logged says that the one that was tried has been refused aloud.
	logged bool
}

// A stamp tells the versions of a file apart without reading it. It is empty if the
// file cannot be seen.
type stamp struct{ info fs.FileInfo }

func (a stamp) equal(b stamp) bool {
	if a.info == nil || b.info == nil {
		return a.info == nil && b.info == nil
	}
	return os.SameFile(a.info, b.info) && a.info.Size() == b.info.Size() && a.info.ModTime().Equal(b.info.ModTime())
}

func (f *file) look() error {
	info, err := os.Stat(f.path)
	f.seen = stamp{info}
	return err
}

// AddFile names a file for [Store.Load] to read.
func (s *Store) AddFile(name, path string) error {
	if err := s.claim(name, nil); err != nil {
		return err
	}
	s.loading.Lock()
	defer s.loading.Unlock()
	s.files = append(s.files, &file{name: name, path: path})
	return nil
}

// Load reads the files that were never loaded, and stops at the first that is bad.
func (s *Store) Load(ctx context.Context) error {
	s.loading.Lock()
	defer s.loading.Unlock()
	for _, f := range s.files {
		if f.loaded {
			continue
		}
		if err := s.load(ctx, f, "network loaded"); err != nil {
			return fmt.Errorf("the network %q: %w", f.name, err)
		}
	}
	return nil
}

// Poll loads the files that have changed, and then stayed the same since the last poll.
// It logs each bad version once, and leaves the old network in place.
func (s *Store) Poll(ctx context.Context) { s.reload(ctx, false) }

// Reload is Poll for every file, changed or not, with no wait.
func (s *Store) Reload(ctx context.Context) { s.reload(ctx, true) }

func (s *Store) reload(ctx context.Context, atOnce bool) {
	s.loading.Lock()
	defer s.loading.Unlock()
	for _, f := range s.files {
		before := f.seen
		_ = f.look() // load tells why
		if !f.seen.equal(before) {
			f.logged = false
		}
		due := f.seen.equal(before) && !f.seen.equal(f.tried)
		if !f.loaded || !due && !atOnce {
			continue
		}
		err := s.load(ctx, f, "network reloaded")
		if err != nil && ctx.Err() == nil && (atOnce || !f.logged) {
			s.logger.Error("network not reloaded; the old one stays",
				"network", f.name, "file", f.path, "cause", err.Error())
			f.logged = true
		}
	}
}

func (s *Store) load(ctx context.Context, f *file, message string) error {
	start, before, retiring := time.Now(), f.tried, s.retired.Load() > 0
	lease, err := s.read(ctx, f)
	if errors.Is(err, ErrNoRoom) && retiring {
		f.tried = before // there may be room once calls let go of an older version
	}
	if err != nil {
		return err
	}
	f.loaded = true
	s.replace(f.name, lease)
	g := lease.Network.Graph()
	s.logger.Info(message, "network", f.name, "file", f.path, "digest", lease.Network.Digest(),
		"vertices", g.NumVertices(), "edges", g.NumEdges(), "bytes", lease.Bytes,
		"took", time.Since(start).Round(time.Millisecond).String())
	return nil
}

func (s *Store) read(ctx context.Context, f *file) (*Lease, error) {
	err := f.look()
	f.tried = f.seen
	if err != nil {
		return nil, err
	}
	if !f.seen.info.Mode().IsRegular() { // to open a pipe would block
		return nil, fmt.Errorf("%s is not a regular file", f.path)
	}
	// A network is at least as large as its file, so one that cannot fit is not read.
	size := f.seen.info.Size()
	if err := s.hold(size); err != nil {
		return nil, err
	}
	n, err := network.Open(ctx, f.path)
	if err == nil {
		err = n.Warm(ctx)
	}
	_ = s.memory.Hold(-size)
	if err != nil {
		return nil, err
	}
	return s.charge(n)
}
