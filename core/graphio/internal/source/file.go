package source

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"os"
	"slices"

	"github.com/hammock/hammock/core/internal/message"
)

// File is an open input, as the reader of a format gets it. A reader takes its
// content in one way: as Bytes, as Text, by [File.Seekable] or by [File.Path].
type File struct {
	// Name is for messages and detection. It may be empty, or "-".
	Name string
	// Compression names the one that was undone, if any.
	Compression string
	// Bytes is the content, decompressed. A binary format reads this.
	Bytes *bufio.Reader
	// Text is nil until [File.Decode]. After that, only it may be read.
	Text *Text
	// Choice is what the user wants of the file.
	Choice Choice

	*origin
	// disk is the regular file that was opened, if it was one.
	disk *os.File
	// archive is the one of which this is a member, if any.
	archive *Archive
	// seekable is nil until [File.Seekable].
	seekable *io.SectionReader
}

// Choice is the user's word on a file that may hold several things.
type Choice struct {
	// Layer names a layer, a sheet or a member of an archive. Option gave it, or could.
	Layer  string
	Option message.Option
	// Encoding is that of its text, if given.
	Encoding string
}

// origin is what a file shares with all that is opened through it. The limits
// hold against the outermost file, so that nesting does not multiply them.
type origin struct {
	ctx      context.Context
	maxBytes int64
	// stored counts what has been read of the outermost file as a stream, and
	// sought is the size of what has been opened otherwise.
	stored   counter
	sought   int64
	cleanups []func()
}

// Open undoes the compression of r. Reads fail once ctx ends, or once
// [CheckSize] refuses. The caller closes the file, and r.
func Open(ctx context.Context, r io.Reader, name string, maxBytes int64) (*File, error) {
	o := &origin{ctx: ctx, maxBytes: maxBytes, stored: counter{ctx: ctx, r: r}}
	f := &File{Name: name, origin: o, disk: wholeFile(r)}
	return f, f.unpack(&o.stored)
}

// wholeFile returns r if it is a regular file, of which nothing has been read.
func wholeFile(r io.Reader) *os.File {
	file, ok := r.(*os.File)
	if !ok {
		return nil
	}
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	offset, err := file.Seek(0, io.SeekCurrent)
	if err != nil || offset != 0 {
		return nil
	}
	return file
}

// Close removes the temporary copies of the file, and of all opened through it.
func (f *File) Close() {
	for _, cleanup := range slices.Backward(f.cleanups) {
		cleanup()
	}
	f.cleanups = nil
}

// CheckSize refuses a file of which some part unpacks to too many bytes.
func (f *File) CheckSize(unpacked int64) error {
	return CheckSize(max(f.stored.bytes, f.sought), unpacked, f.maxBytes)
}

// Decode sets f.Text, as the function [Decode] finds it.
func (f *File) Decode(encoding string) (err error) {
	f.Text, err = Decode(f.Bytes, encoding)
	return err
}

// SetText sets f.Text to one that was made from the content, in UTF-8.
func (f *File) SetText(text []byte) (err error) {
	f.Text, err = Decode(bufio.NewReader(bytes.NewReader(text)), "")
	return err
}

// NoteEncoding notes any encoding but UTF-8. It is known once all is read.
func (f *File) NoteEncoding(log *message.Log) {
	if f.Text == nil {
		return
	}
	name, guessed := f.Text.Encoding()
	if guessed {
		log.Note(message.GuessedEncoding, name)
	} else if name != "" {
		log.Notef("encoding %s", message.Printable(name))
	}
}
