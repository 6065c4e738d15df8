package geopackage

import (
	"context"
	"database/sql"
	"encoding/binary"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/hammock/hammock/core/graphio/internal/format/layer"
	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

// Recognize reports whether a file starts as any database of SQLite does.
var Recognize = source.HasMagic("SQLite format 3\x00")

// connection is the only one to a database.
type connection struct {
	*sql.Conn
	pool *sql.DB
}

func connect(ctx context.Context, path, parameters string) (connection, error) {
	path = "/" + strings.TrimPrefix(filepath.ToSlash(path), "/") // Windows starts with a drive
	connector, err := sqlite.NewConnector((&url.URL{Scheme: "file", Path: path, RawQuery: parameters}).String())
	if err != nil {
		return connection{}, err
	}
	pool := sql.OpenDB(connector)
	conn, err := pool.Conn(ctx)
	if err != nil {
		pool.Close()
	}
	return connection{conn, pool}, err
}

func (c connection) close() error { return errors.Join(c.Close(), c.pool.Close()) }

// quote makes any text the name of a table or a column.
func quote(name string) string { return `"` + strings.ReplaceAll(name, `"`, `""`) + `"` }

// foldName compares names as SQLite does, which knows only the cases of ASCII. Any wider
// rule would let a view, or a computed column, pass for a stored one.
func foldName(name string) string {
	folded := []byte(name)
	for i, c := range folded {
		if c >= 'A' && c <= 'Z' {
			folded[i] += 'a' - 'A'
		}
	}
	return string(folded)
}

// database is a user's file. None of the SQL in it ever runs: only the stored
// columns of its ordinary tables are read, and nothing is written.
type database struct {
	connection
	ctx  context.Context
	file *source.File
	// tables has the names of the ordinary ones, by [foldName].
	tables map[string]bool
	// stored is the size of the file and of its log.
	stored int64
	// unpacked counts the bytes of all values so far, which shared pages could repeat.
	unpacked int64
}

const readOnly = "mode=ro&_defensive=1&_pragma=trusted_schema(0)&_pragma=query_only(1)&_pragma=cell_size_check(1)"

func openDatabase(ctx context.Context, f *source.File) (*database, error) {
	declared, err := declaredSize(f)
	if err != nil {
		return nil, err
	}
	// A program that has the file open keeps its latest edits beside it. SQLite
	// writes as it reads those, so it gets a copy. Otherwise it takes not even a lock.
	path, isCopy, err := f.Path("-wal")
	if err != nil {
		return nil, err
	}
	parameters := readOnly
	if !isCopy {
		parameters += "&immutable=1"
	}
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if info.Size() < declared {
		return nil, fmt.Errorf("the file is cut off: it declares %d bytes, but has %d", declared, info.Size())
	}
	db := &database{ctx: ctx, file: f, tables: map[string]bool{}}
	db.stored, err = checkSchema(path, isCopy)
	if err != nil {
		return nil, err
	}
	db.connection, err = connect(ctx, path, parameters)
	if err != nil {
		return nil, damaged(err)
	}
	if err := db.listTables(); err != nil {
		return nil, errors.Join(err, db.close())
	}
	return db, nil
}

// declaredSize returns the size that the header gives, or 0. It also refuses a file
// that a journal shows to be half written.
func declaredSize(f *source.File) (int64, error) {
	const changesOffset, pagesOffset, validOffset = 24, 28, 92
	journal, err := f.Beside(filepath.Ext(source.Uncompressed(f.Name)) + "-journal")
	if err != nil {
		return 0, err
	}
	if journal != nil {
		first, _ := journal.Bytes.ReadByte() // it is not empty
		if first != 0 {
			return 0, errors.New("the journal beside the file shows that it is half written; " +
				"open and close it in a GIS")
		}
	}
	header, err := source.Peek(f.Bytes, fileHeaderSize)
	switch {
	case err != nil:
		return 0, err
	case !Recognize(header):
		return 0, errors.New("the file does not start as a GeoPackage does")
	case len(header) < fileHeaderSize:
		return 0, source.ErrCutOff
	case !slices.Equal(header[changesOffset:][:4], header[validOffset:][:4]):
		return 0, nil
	}
	return pageSizeOf(header) * int64(binary.BigEndian.Uint32(header[pagesOffset:])), nil
}

func damaged(err error) error { return fmt.Errorf("the GeoPackage is damaged: %w", err) }

func (db *database) listTables() error {
	if _, err := sqlite.Limit(db.Conn, sqlite3.SQLITE_LIMIT_LENGTH, source.MaxToken); err != nil {
		return err
	}
	const query = `SELECT name FROM sqlite_schema WHERE type = 'table' AND rootpage > 0 AND sql LIKE 'CREATE TABLE%'`
	return db.query(query, func(values []any) error {
		db.tables[foldName(textOf(values[0]))] = true
		return nil
	})
}

// textOf spells any value but a blob, which is none.
func textOf(value any) string {
	switch value := value.(type) {
	case string:
		return value
	case int64:
		return strconv.FormatInt(value, 10)
	case float64:
		return number.Text(value)
	}
	return ""
}

// minRowSize is the least that SQLite stores for a row, in bytes. More rows than that allows
// come from pages that a damaged tree shares.
const minRowSize = 4

// query visits rows, and reuses their slice of values.
func (db *database) query(query string, visit func(values []any) error) error {
	rows, err := db.QueryContext(db.ctx, query)
	if err != nil {
		return damaged(err)
	}
	defer rows.Close()
	names, err := rows.Columns()
	if err != nil {
		return damaged(err)
	}
	values, targets := make([]any, len(names)), make([]any, len(names))
	for i := range values {
		targets[i] = &values[i]
	}
	for count := int64(1); rows.Next(); count++ {
		if count*minRowSize > db.stored {
			return damaged(errors.New("a table has more rows than the file has room for"))
		}
		if err := rows.Scan(targets...); err != nil {
			return damaged(err)
		}
		if err := db.count(values); err != nil {
			return err
		}
		if err := visit(values); err != nil {
			return err
		}
	}
	if rows.Err() != nil {
		return damaged(rows.Err())
	}
	return nil
}

func (db *database) count(values []any) error {
	for _, value := range values {
		text, _ := value.(string)
		blob, _ := value.([]byte)
		db.unpacked += int64(layer.CellSize + len(text) + len(blob))
	}
	return db.file.CheckSize(db.unpacked)
}

// column is one whose values are stored.
type column struct{ name, declaredType string }

func (db *database) columnsOf(table string) (columns []column, err error) {
	if !db.tables[foldName(table)] {
		return nil, fmt.Errorf("%s is a view or is missing, and only tables are read; "+
			"to make a table of a view, run ogr2ogr tables.gpkg FILE", message.Quote(table))
	}
	// This lists no generated column.
	err = db.query("PRAGMA table_info("+quote(table)+")", func(values []any) error {
		columns = append(columns, column{textOf(values[1]), strings.ToUpper(textOf(values[2]))})
		return nil
	})
	return columns, err
}

// scan visits some columns of a table, in its first limit rows, or in all if that is -1.
func (db *database) scan(table string, names []string, limit int, visit func(values []any) error) error {
	columns, err := db.columnsOf(table)
	if err != nil {
		return err
	}
	isStored := map[string]bool{}
	for _, c := range columns {
		isStored[foldName(c.name)] = true
	}
	selected := make([]string, len(names))
	for i, name := range names {
		if !isStored[foldName(name)] {
			return damaged(fmt.Errorf("%s has no stored column %s", message.Quote(table), message.Quote(name)))
		}
		selected[i] = "+" + quote(name) // the plus keeps the driver from parsing dates
	}
	query := fmt.Sprintf("SELECT %s FROM %s NOT INDEXED LIMIT %d", strings.Join(selected, ", "), quote(table), limit)
	return db.query(query, visit)
}
