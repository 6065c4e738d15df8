// Package netfile reads and writes the file of a prepared network. Files are stored data: a change
// to what they hold needs a new version, and every earlier one must still be read.
//
// All numbers are little-endian. In every version, a file starts with
//
//	12 bytes  the magic "\x89HAMMOCK\r\n\x1a\n", which a transfer as text would spoil
//	 4 bytes  the version
//	 8 bytes  the size of the whole file
//	 8 bytes  the CRC-32C of those 24
//
// In version 1, the body that [Contents.transfer] lists follows, and then
//
//	32 bytes  the digest: the SHA-256 of all before it
//	 4 bytes  the CRC-32C of all before it
//
// A reader checks the CRC and takes the digest as stated, which is several times faster.
package netfile

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
)

// Version is that of the files that are written.
const Version = 1

const (
	magic = "\x89HAMMOCK\r\n\x1a\n"
	// These are places in the header.
	versionAt, sizeAt, headerSumAt, headerSize = 12, 16, 24, 32
	trailerSize                                = sha256.Size + crc32.Size
	// chunkSize is small enough to stay in the cache between its read and its checksum.
	chunkSize = 256 << 10
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// The causes for which a file is refused.
var (
	ErrNotPrepared  = errors.New("the file is not a prepared network")
	ErrCutShort     = errors.New("the prepared network is cut short")
	ErrDamaged      = errors.New("the prepared network is damaged")
	ErrLaterVersion = errors.New("the prepared network is from a later version of Hammock")
)

// Recognize is true also of a start that is cut short or a little damaged, so that the refusal
// names that cause.
func Recognize(head []byte) bool {
	const mostChanged = 2
	if len(head) < len(magic) {
		return len(head) > 0 && bytes.HasPrefix([]byte(magic), head)
	}
	changed := 0
	for i := range len(magic) {
		if head[i] != magic[i] {
			changed++
		}
	}
	const name = len("\x89HAMMOCK")
	return changed <= mostChanged || string(head[:name]) == magic[:name]
}

// Write returns the file's digest. The same contents give the same bytes.
func Write(ctx context.Context, w io.Writer, contents *Contents) (digest string, err error) {
	contents.ids = newIDTable(contents.Graph)
	var body counter
	dry := &codec{out: &body}
	if contents.transfer(dry); dry.err != nil {
		return "", fmt.Errorf("the network cannot be written: %w", dry.err)
	}
	header := binary.LittleEndian.AppendUint32([]byte(magic), Version)
	header = binary.LittleEndian.AppendUint64(header, uint64(headerSize+body+trailerSize))
	header = binary.LittleEndian.AppendUint64(header, uint64(crc32.Checksum(header, castagnoli)))

	hash, checksum := sha256.New(), crc32.New(castagnoli)
	out := bufio.NewWriterSize(io.MultiWriter(watcher{ctx}, w, hash, checksum), chunkSize)
	out.Write(header)
	contents.transfer(&codec{out: out})
	if err := out.Flush(); err != nil {
		return "", err
	}
	trailer := hash.Sum(nil)
	digest = hex.EncodeToString(trailer)
	_, err = w.Write(binary.LittleEndian.AppendUint32(trailer, crc32.Update(checksum.Sum32(), castagnoli, trailer)))
	return digest, err
}

type counter int64

func (c *counter) Write(p []byte) (int, error) {
	*c += counter(len(p))
	return len(p), nil
}

// watcher fails once its context has ended.
type watcher struct{ ctx context.Context }

func (w watcher) Write(p []byte) (int, error) { return len(p), w.ctx.Err() }

// Read returns the contents of a file of that size, and its digest. Its arrays lie in one copy of
// the file: if that were mapped instead, whoever wrote over the file would crash the process.
// That they fit each other is for the caller to check, who must also call [Contents.Finish].
func Read(ctx context.Context, r io.ReaderAt, size int64) (contents *Contents, digest string, err error) {
	if err := checkHeader(r, size); err != nil {
		return nil, "", err
	}
	data, err := readChecked(ctx, r, size)
	if err != nil {
		return nil, "", err
	}
	body, trailer := data[headerSize:size-trailerSize], data[size-trailerSize:]
	c := &codec{in: body}
	contents = &Contents{}
	contents.transfer(c)
	if len(c.in) > 0 {
		c.fail(errors.New("it has data that is of no part"))
	}
	if c.err != nil {
		return nil, "", Damaged(c.err)
	}
	contents.unfinished = c.later
	return contents, hex.EncodeToString(trailer[:sha256.Size]), nil
}

// Damaged returns [ErrDamaged], with the fault that shows it.
func Damaged(fault error) error { return fmt.Errorf("%w: %s", ErrDamaged, fault.Error()) }

func checkHeader(r io.ReaderAt, size int64) error {
	header := make([]byte, min(max(size, 0), headerSize))
	if err := readAt(r, header, 0); err != nil {
		return err
	}
	switch {
	case len(header) == 0:
		return fmt.Errorf("%w: the file is empty", ErrCutShort)
	case !Recognize(header):
		return ErrNotPrepared
	case len(header) < headerSize:
		return fmt.Errorf("%w: the file ends within its header", ErrCutShort)
	}
	version, stated := binary.LittleEndian.Uint32(header[versionAt:]), binary.LittleEndian.Uint64(header[sizeAt:])
	sum := crc32.Checksum(header[:headerSumAt], castagnoli)
	isWhole := binary.LittleEndian.Uint64(header[headerSumAt:]) == uint64(sum)
	switch {
	case version > Version && isWhole:
		return fmt.Errorf("%w: its format is version %d, and this one reads up to %d",
			ErrLaterVersion, version, Version)
	case version > Version && string(header[:versionAt]) == magic:
		return fmt.Errorf("%w, or from a later version: its header says version %d, but fails its checksum",
			ErrDamaged, version)
	case !isWhole || version == 0 || string(header[:versionAt]) != magic || stated < headerSize+trailerSize:
		return Damaged(errors.New("its header fails its checksum"))
	case uint64(size) < stated:
		return fmt.Errorf("%w: the file has %d of its %d bytes", ErrCutShort, size, stated)
	case uint64(size) > stated:
		return Damaged(fmt.Errorf("the file has %d bytes, and should have %d", size, stated))
	case size > math.MaxInt-wordSize:
		return fmt.Errorf("the prepared network has %d bytes, more than this machine can hold", size)
	}
	return nil
}

func readChecked(ctx context.Context, r io.ReaderAt, size int64) ([]byte, error) {
	data := bytesOf(make([]uint64, (size+wordSize-1)/wordSize))[:size] // aligned for any array
	preferHugePages(data)
	checked := size - crc32.Size
	var checksum uint32
	for at := int64(0); at < size; at += chunkSize {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := readAt(r, data[at:min(at+chunkSize, size)], at); err != nil {
			return nil, err
		}
		checksum = crc32.Update(checksum, castagnoli, data[min(at, checked):min(at+chunkSize, checked)])
	}
	if checksum != binary.LittleEndian.Uint32(data[checked:]) {
		return nil, Damaged(errors.New("its checksum does not match"))
	}
	return data, nil
}

func readAt(r io.ReaderAt, p []byte, at int64) error {
	read, err := r.ReadAt(p, at)
	switch {
	case read == len(p):
		return nil
	case errors.Is(err, io.EOF):
		return fmt.Errorf("%w: the file shrank while it was read", ErrCutShort)
	}
	return err
}
