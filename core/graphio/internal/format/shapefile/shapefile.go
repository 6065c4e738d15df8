// Package shapefile reads ESRI's shapefiles, by its technical description of July
// 1998: the shapes of the .shp, in the order of the .shx, with the attributes of the
// .dbf, the system of the .prj and the code page of the .cpg.
package shapefile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/format/layer"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/geo"
	"github.com/hammock/hammock/core/internal/message"
)

// Recognize reports whether a file starts as a .shp or a .shx does.
var Recognize = source.HasMagic("\x00\x00\x27\x0a")

// Rank says how well a shapefile that starts so would do.
func Rank(head []byte, r layer.Request) int {
	if len(head) < headerSize {
		return layer.Unfit
	}
	kind := kindOf(head[typeOffset:])
	return r.RankShapes(kind == polyLine, kind == point || kind == multiPoint)
}

// Open is a [layer.Open].
func Open(_ context.Context, f *source.File, r layer.Request, use func(*layer.Layer) error) error {
	if source.Extension(f.Name) == ".shx" {
		return errors.New("the file is a shapefile's index; give the .shp")
	}
	shapes, err := openShapes(f)
	if err != nil {
		return err
	}
	if r.Edges && shapes.kind != polyLine && shapes.kind != null {
		return fmt.Errorf("the shapefile has %s, but a network needs lines", kindNames[shapes.kind])
	}
	crs, err := readSystem(f, r.Log)
	if err != nil {
		return err
	}
	attributes, err := openTable(f, r)
	if err != nil {
		return fmt.Errorf("the .dbf: %w", err)
	}
	l := &layer.Layer{HasShapes: true, CRS: crs}
	if attributes == nil {
		r.Log.Warnf("no .dbf was found beside the shapefile, so it has no attributes, and deleted records count")
	} else {
		l.Names = attributes.names
	}
	l.Each = func(visit func(*layer.Feature) error) error { return each(shapes, attributes, r.Log, visit) }
	return use(l)
}

// each pairs shapes with their attributes, of which there may be none.
func each(shapes *shapeFile, attributes *table, log *message.Log, visit func(*layer.Feature) error) error {
	var feature layer.Feature
	deleted := 0
	for shapes.more() {
		feature.Number++
		content, err := shapes.next(feature.Number)
		if err != nil {
			return fmt.Errorf("record %d: %w", feature.Number, err)
		}
		if attributes != nil {
			feature.Cells, err = attributes.next(feature.Number)
			if errors.Is(err, errDeleted) {
				deleted++
				continue
			}
			if err != nil {
				return fmt.Errorf("the .dbf: %w", err)
			}
		}
		feature.Shape, err = parseShape(content)
		if err != nil {
			return fmt.Errorf("record %d: %w", feature.Number, err)
		}
		if err := visit(&feature); err != nil {
			return err
		}
	}
	if attributes == nil {
		return nil
	}
	if attributes.count != feature.Number {
		return fmt.Errorf("the .dbf has %s for %s, so it is not this shapefile's",
			message.Plural(attributes.count, "record"), message.Plural(feature.Number, "shape"))
	}
	log.Skipped(deleted, "deleted record", "")
	attributes.decoder.note(log)
	return nil
}

func readSystem(f *source.File, log *message.Log) (string, error) {
	text, err := readSmall(f, ".prj")
	crs := geo.CRSOfWKT(text)
	switch {
	case err != nil:
		return "", err
	case text == "":
		log.Notef("no .prj states the coordinate system")
	case crs == "":
		log.Warnf("the .prj is not well-known text, so the coordinate system is unknown")
	}
	return crs, nil
}

// maxSmall is the longest .prj or .cpg. Real ones have a few thousand bytes at most.
const maxSmall = 64 << 10

// readSmall returns the text of a file beside the shapefile, or nothing.
func readSmall(f *source.File, extension string) (string, error) {
	small, err := f.Beside(extension)
	if small != nil {
		err = small.Decode("")
	}
	var text []byte
	if small != nil && err == nil {
		text, err = io.ReadAll(io.LimitReader(small.Text, maxSmall+1))
	}
	if err != nil {
		return "", fmt.Errorf("the %s: %w", extension, err)
	}
	if len(text) > maxSmall {
		return "", fmt.Errorf("the %s is longer than the limit of %d KiB", extension, maxSmall>>10)
	}
	return strings.TrimSpace(string(text)), nil
}

// readFull is io.ReadFull with our error for a short file.
func readFull(r io.Reader, buffer []byte) error {
	_, err := io.ReadFull(r, buffer)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return source.ErrCutOff
	}
	return err
}
