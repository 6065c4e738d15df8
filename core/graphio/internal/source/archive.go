package source

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/hammock/hammock/core/internal/message"
)

// These bound the work on an archive that is made to be endless. A zip of zipped
// workbooks is three deep; the other is a round number above real use.
const (
	MaxArchiveDepth = 3
	MaxMembers      = 10_000
)

const memberMagic = "PK\x03\x04"

// IsZip reports whether a file starts as a zip archive does, even an empty one.
var IsZip = HasMagic(memberMagic, "PK\x05\x06", "PK\x07\x08PK")

// zipMethods are those beyond store and deflate, by their numbers in zip.
var zipMethods = map[uint16]func(io.Reader) (io.Reader, error){12: openBzip2, 93: openZstd, 95: openXZ}

// Archive is a zip file. Its members are only ever read as streams, so their
// names are never paths on the disk.
type Archive struct {
	// Names lists the members that are files, but for those that a system hides.
	Names []string

	file    *File
	members map[string]*zip.File
	depth   int
}

// Archive opens the file as a zip archive.
func (f *File) Archive() (*Archive, error) {
	a := &Archive{file: f, members: map[string]*zip.File{}, depth: 1}
	if f.archive != nil {
		a.depth = f.archive.depth + 1
	}
	if a.depth > MaxArchiveDepth {
		return nil, fmt.Errorf("archives are nested deeper than the limit of %d", MaxArchiveDepth)
	}
	content, err := f.Seekable()
	if err != nil {
		return nil, err
	}
	index, err := zip.NewReader(content, content.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) || !listsFirstMember(index, content) {
		return nil, errors.New("the zip archive is cut off or damaged: the list of its members cannot be read")
	}
	if len(index.File) > MaxMembers {
		return nil, fmt.Errorf("the archive has %d members, which passes the limit of %d", len(index.File), MaxMembers)
	}
	for method, open := range zipMethods {
		index.RegisterDecompressor(method, decompressor(open))
	}
	for _, member := range index.File {
		name := memberName(member)
		if strings.HasSuffix(name, "/") || strings.HasPrefix(path.Base(name), ".") ||
			strings.Contains(name, "__MACOSX/") {
			continue
		}
		if a.members[name] != nil {
			return nil, fmt.Errorf("the archive has two members named %s", message.Quote(name))
		}
		a.members[name] = member
		a.Names = append(a.Names, name)
	}
	return a, nil
}

// listsFirstMember is false of an archive that is cut off after a member that is itself
// an archive, whose list would otherwise pass for the outer one's.
func listsFirstMember(index *zip.Reader, content io.ReaderAt) bool {
	const headerSize, nameSizeOffset, extraSizeOffset = 30, 26, 28
	header := make([]byte, headerSize)
	_, err := content.ReadAt(header, 0)
	if err != nil || !bytes.HasPrefix(header, []byte(memberMagic)) {
		return true
	}
	nameSize := int64(binary.LittleEndian.Uint16(header[nameSizeOffset:]))
	extraSize := int64(binary.LittleEndian.Uint16(header[extraSizeOffset:]))
	return slices.ContainsFunc(index.File, func(member *zip.File) bool {
		offset, _ := member.DataOffset()
		return offset == headerSize+nameSize+extraSize
	})
}

func decompressor(open func(io.Reader) (io.Reader, error)) zip.Decompressor {
	return func(packed io.Reader) io.ReadCloser {
		r, err := open(packed)
		if err != nil {
			r = failingReader{err}
		}
		return io.NopCloser(r)
	}
}

type failingReader struct{ err error }

func (r failingReader) Read([]byte) (int, error) { return 0, r.err }

// memberName undoes the habits of Windows: backslashes, and its old code page.
func memberName(member *zip.File) string {
	name := member.Name
	if !utf8.ValidString(name) {
		name, _ = charmap.CodePage437.NewDecoder().String(name) // every byte has a meaning
	}
	return strings.ReplaceAll(name, `\`, "/")
}

// Find returns the name of a member, in the archive's own case, or nothing.
func (a *Archive) Find(wanted string) string {
	if a.members[wanted] != nil {
		return wanted
	}
	for _, name := range a.Names {
		if strings.EqualFold(Uncompressed(name), wanted) {
			return name
		}
	}
	return ""
}

func (a *Archive) openAlike(wanted string) (*File, error) {
	name := a.Find(wanted)
	if name == "" {
		return nil, nil
	}
	return a.Open(name)
}

// Open opens one of the members, and undoes any compression of its own.
func (a *Archive) Open(name string) (*File, error) {
	member := a.members[name]
	const encrypted = 1
	switch {
	case member == nil:
		return nil, fmt.Errorf("the archive lacks %s", message.Quote(name))
	case member.Flags&encrypted != 0:
		return nil, errors.New("the archive has a password; unpack it first")
	}
	// The reader refuses a member that is longer than it says.
	if err := a.file.CheckSize(int64(min(member.UncompressedSize64, math.MaxInt64))); err != nil {
		return nil, err
	}
	r, err := member.Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return nil, fmt.Errorf("the archive uses zip's method %d, which cannot be read; unpack it first", member.Method)
	}
	if err != nil {
		return nil, fmt.Errorf("the zip data is damaged: %w", err)
	}
	f := &File{Name: name, Choice: a.file.Choice, origin: a.file.origin, archive: a}
	return f, f.unpack(f.limit(r, "zip"))
}
