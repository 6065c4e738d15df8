package catalog

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/attach"
	"github.com/hammock/hammock/core/graphio/internal/format/gtfs"
	"github.com/hammock/hammock/core/graphio/internal/format/layer"
	"github.com/hammock/hammock/core/graphio/internal/records"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/message"
)

// Opener gets through a file's compression and archives, to content of a known format.
type Opener struct {
	Given    *Row // nil if the format is to be detected
	Choice   source.Choice
	Request  layer.Request
	MaxBytes int64
}

// Open calls use with the content and its row, which may be a refusal.
func (o Opener) Open(ctx context.Context, r io.Reader, name string, use func(*source.File, *Row) error) error {
	f, err := source.Open(ctx, r, name, o.MaxBytes)
	if err != nil {
		return err
	}
	defer f.Close()
	f.Choice = o.Choice
	return o.enter(f, use)
}

// enter calls itself for a member of an archive. The package source limits their depth.
func (o Opener) enter(f *source.File, use func(*source.File, *Row) error) error {
	row, archive, err := o.identify(f)
	switch {
	case err != nil:
		return err
	case row == nil:
		member, err := o.chooseMember(archive, f.Choice)
		if err != nil {
			return err
		}
		if err := o.enter(member, use); err != nil {
			return fmt.Errorf("in %s: %w", message.Quote(member.Name), err)
		}
		return nil
	case f.Choice.Layer != "" && row.takes&layers == 0 && row.refusal == "":
		return message.MisplacedOption.Err(f.Choice.Option, "GeoPackages, workbooks and archives", row.Name)
	case row.decode == nil:
		return use(f, row)
	}
	if err := row.decode(f, o.Request); err != nil {
		return err
	}
	return layer.InRows(use(f, row))
}

// identify returns the file's row, or else the archive that it is.
func (o Opener) identify(f *source.File) (*Row, *source.Archive, error) {
	head, err := source.Peek(f.Bytes, magicSize)
	switch {
	case err != nil:
		return nil, nil, err
	case len(head) == 0 && o.Request.Edges:
		return nil, nil, errors.New("the graph is empty: the file has no content")
	case !source.IsZip(head):
		row, err := detect(f, o.Given)
		return row, nil, err
	}
	archive, err := f.Archive()
	if err != nil {
		return nil, nil, err
	}
	return findRow(func(row *Row) bool { return row.zipped != nil && row.zipped(archive) }), archive, nil
}

// companion matches the names of files that come with data, and are none.
var companion = regexp.MustCompile(`(?i)(^|/)(readme|licen[cs]e|copying|copyright|notice|changelog)[^/]*$|` +
	`\.(dbf|shx|prj|cpg|qpj|qix|qmd|qml|sbn|sbx|cst|csvt|lyr|shp\.xml|md|pdf|html?|png|jpe?g|gpkg-\w+)$`)

// chooseMember opens the member that the user named, or else the only one that would do.
func (o Opener) chooseMember(a *source.Archive, choice source.Choice) (*source.File, error) {
	names := slices.DeleteFunc(slices.Clone(a.Names), companion.MatchString)
	if len(names) == 0 {
		return nil, errors.New("the archive has no file of data")
	}
	named, inner := findMembers(names, choice.Layer)
	stops, _ := findMembers(names, gtfs.StopsFile)
	timetable, _ := findMembers(names, "stop_times.txt")
	switch {
	case len(named) > 0:
		names = named
	case choice.Layer != "":
		holders := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !mayHaveLayers(name) })
		if len(holders) == 0 {
			return nil, message.NoSuchMember.Err(choice.Option, choice.Layer, message.QuoteAll(names))
		}
		names, inner = holders, choice.Layer
	case len(stops) > 0 && !o.Request.Edges:
		names = stops
	case len(stops) > 0 && len(timetable) > 0:
		return nil, errors.New("the file is " + gtfsRefusal)
	}
	ranks := make([]int, len(names))
	if len(names) > 1 && len(names) <= maxRanked {
		for i, name := range names {
			ranks[i] = o.rankMember(a, name)
			if o.Request.Edges && ranks[i] == layer.Likely && path.Base(name) == "link.csv" {
				ranks[i]++ // GMNS's other tables look like edges too
			}
		}
	}
	chosen, err := source.Choice{Option: choice.Option}.Pick("member", names, ranks, o.Request.Log)
	if err != nil {
		return nil, err
	}
	member, err := a.Open(names[chosen])
	if err != nil {
		return nil, fmt.Errorf("in %s: %w", message.Quote(names[chosen]), err)
	}
	member.Choice.Layer = inner
	return member, nil
}

// findMembers returns those that go by a name, which may lack their folder or their
// extension. If a slash and more follow a member's name, it returns that rest too.
func findMembers(names []string, wanted string) (found []string, rest string) {
	if slices.Contains(names, wanted) {
		return []string{wanted}, ""
	}
	matching := func(wanted string) []string {
		return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
			plain := source.Uncompressed(name)
			forms := []string{name, plain, strings.TrimSuffix(plain, path.Ext(plain))}
			return !slices.ContainsFunc(forms, func(form string) bool {
				return strings.EqualFold(form, wanted) || strings.EqualFold(path.Base(form), wanted)
			})
		})
	}
	found = matching(wanted)
	if len(found) > 0 {
		return found, ""
	}
	member, rest := path.Split(wanted)
	return matching(strings.TrimSuffix(member, "/")), rest
}

func mayHaveLayers(name string) bool {
	row := RowOfExtension(source.Extension(name))
	return source.Extension(name) == ".zip" || row != nil && row.takes&layers != 0
}

// maxRanked is how many members are looked into. Among more, the user must choose. It
// is a round number that keeps the looking under a second.
const maxRanked = 200

var cellBreak = regexp.MustCompile(`[,;\t|]`)

// rankMember leaves a member's faults for when it is read. One that cannot be opened
// is likely, so that another is not taken in its place unseen.
func (o Opener) rankMember(a *source.Archive, name string) int {
	f, err := a.Open(name)
	if err != nil {
		return layer.Likely
	}
	head, err := source.Peek(f.Bytes, magicSize)
	if err != nil || source.IsZip(head) {
		return layer.Likely
	}
	row, err := detect(f, nil)
	switch {
	case err != nil, row.refusal != "":
		return layer.Unfit
	case row.rank != nil:
		return row.rank(head, o.Request)
	case row.records != nil:
		return layer.Likely
	case f.Text == nil:
		return o.Request.RankShapes(true, false)
	}
	head, _ = source.Peek(f.Text.Reader, signatureSize)
	hasLines, hasPoints := bytes.Contains(head, []byte("LineString")), bytes.Contains(head, []byte(`Point"`))
	switch {
	case row.Name == CSV:
		header, _, _ := strings.Cut(string(head), "\n")
		return o.Request.RankHeader(cellBreak.Split(header, records.MaxAttributes))
	case row.unlisted && (hasLines || hasPoints || bytes.Contains(head, []byte(`Polygon"`))):
		return o.Request.RankShapes(hasLines, hasPoints)
	case row.unlisted && !bytes.Contains(head, []byte(`"nodes"`)) && !bytes.Contains(head, []byte(`"source"`)):
		return layer.Possible
	}
	return o.Request.RankShapes(true, false)
}

// Rows is a file of terminals or nodes.
type Rows struct {
	Content attach.Content
	// isBinary is true if it has rows, rather than lines.
	isBinary bool
}

// Reword makes an error about the content name a row, if the file has no lines.
func (r Rows) Reword(err error) error {
	if r.isBinary {
		return layer.InRows(err)
	}
	return err
}

// ReadRows reads a file of terminals or nodes, in any format that can hold them.
func (o Opener) ReadRows(ctx context.Context, r io.Reader, name string) (found Rows, err error) {
	err = o.Open(ctx, r, name, func(f *source.File, row *Row) (err error) {
		found.isBinary = row.binary
		switch {
		case row.records != nil:
			t, err := row.records(ctx, f, o.Request)
			found.Content.Table = &t
			return err
		case row.refusal != "":
			return row.Refuse()
		case f.Text == nil:
			return fmt.Errorf("the file is %s, which cannot be read as a table of points or ids", row.Title)
		}
		found.Content.Text, err = source.ReadAll(f.Text)
		f.NoteEncoding(o.Request.Log)
		return err
	})
	return found, err
}
