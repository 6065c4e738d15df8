package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// maxInMemory is the largest stream that is made seekable in memory. It trades
// memory for needing no temporary file, and is a round number.
const maxInMemory = 16 << 20

// Seekable returns the whole content, for a format that is not read in order. A
// large stream is copied to a temporary file.
func (f *File) Seekable() (content *io.SectionReader, err error) {
	if f.seekable == nil {
		f.seekable, err = f.makeSeekable()
	}
	return f.seekable, err
}

func (f *File) makeSeekable() (*io.SectionReader, error) {
	if f.disk != nil && f.Compression == "" {
		info, err := f.disk.Stat()
		if err != nil {
			return nil, err
		}
		f.sought += info.Size()
		return io.NewSectionReader(f.disk, 0, info.Size()), f.CheckSize(info.Size())
	}
	start, err := io.ReadAll(io.LimitReader(f.Bytes, maxInMemory))
	if err != nil || len(start) < maxInMemory {
		return io.NewSectionReader(bytes.NewReader(start), 0, int64(len(start))), err
	}
	file, err := os.CreateTemp("", "hammock-")
	if err != nil {
		return nil, fmt.Errorf("cannot make a temporary copy: %w", err)
	}
	// Where an open file can lose its name, not even a kill leaves it behind.
	isNamed := os.Remove(file.Name()) != nil
	f.cleanups = append(f.cleanups, func() {
		file.Close()
		if isNamed {
			os.Remove(file.Name())
		}
	})
	size, err := io.Copy(file, io.MultiReader(bytes.NewReader(start), f.Bytes))
	return io.NewSectionReader(file, 0, size), err
}

// Path returns the path of a file with the content, for a library that opens
// files itself. If it needs to be, or if companions lie beside it under its name
// and one of these suffixes, it is a temporary copy, with copies of those.
func (f *File) Path(suffixes ...string) (path string, isCopy bool, err error) {
	parts := map[string]*File{}
	for _, suffix := range suffixes {
		companion, err := f.beside(func(name string) string { return name + suffix })
		if err != nil {
			return "", false, err
		}
		if companion != nil {
			parts[suffix] = companion
		}
	}
	if len(parts) == 0 && f.Compression == "" && f.diskPath() != "" {
		_, err := f.Seekable()
		return f.diskPath(), false, err
	}
	folder, err := os.MkdirTemp("", "hammock-")
	if err != nil {
		return "", false, fmt.Errorf("cannot make a temporary copy: %w", err)
	}
	f.cleanups = append(f.cleanups, func() { os.RemoveAll(folder) })
	path = filepath.Join(folder, "copy")
	parts[""] = f
	for suffix, part := range parts {
		if err := save(path+suffix, part.Bytes); err != nil {
			return "", false, err
		}
	}
	return path, true, nil
}

func save(path string, content io.Reader) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, content)
	return errors.Join(err, file.Close())
}

// diskPath is empty unless the file was opened by a path that still leads to it.
func (f *File) diskPath() string {
	if f.disk == nil || f.disk == os.Stdin || strings.HasPrefix(f.disk.Name(), "/dev/fd/") {
		return ""
	}
	path, err := filepath.Abs(f.disk.Name())
	if err != nil {
		return ""
	}
	opened, openedErr := f.disk.Stat()
	named, namedErr := os.Stat(path)
	if openedErr != nil || namedErr != nil || !os.SameFile(opened, named) {
		return ""
	}
	return path
}

// Beside opens the file that differs from f only in having this extension, in
// f's folder or archive. It returns nil if there is none, or it is empty.
func (f *File) Beside(extension string) (*File, error) {
	return f.beside(func(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) + extension })
}

// Sibling is as [File.Beside], for a file of another name.
func (f *File) Sibling(name string) (*File, error) {
	return f.beside(func(own string) string { return own[:strings.LastIndexAny(own, `/\`)+1] + name })
}

func (f *File) beside(rename func(name string) string) (companion *File, err error) {
	switch {
	case f.archive != nil:
		companion, err = f.archive.openAlike(rename(Uncompressed(f.Name)))
	case f.diskPath() != "":
		companion, err = f.openAlike(rename(Uncompressed(f.diskPath())))
	}
	if companion == nil || err != nil {
		return nil, err
	}
	head, err := Peek(companion.Bytes, 1)
	if len(head) == 0 {
		return nil, err
	}
	return companion, nil
}

// openAlike opens a path, or else one that differs only in case or compression.
func (f *File) openAlike(path string) (*File, error) {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		folder, wanted := filepath.Split(path)
		entries, _ := os.ReadDir(folder) // a folder that cannot be listed has no other
		for _, entry := range entries {
			if strings.EqualFold(Uncompressed(entry.Name()), wanted) {
				path = folder + entry.Name()
				info, err = os.Stat(path)
				break
			}
		}
	}
	if err != nil || !info.Mode().IsRegular() {
		return nil, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	f.cleanups = append(f.cleanups, func() { file.Close() })
	f.sought = max(f.sought, f.stored.bytes) + info.Size()
	companion := &File{Name: filepath.Base(path), origin: f.origin}
	return companion, companion.unpack(file)
}
