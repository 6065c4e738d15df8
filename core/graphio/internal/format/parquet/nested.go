package parquet

import (
	"cmp"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/hammock/hammock/core/graphio/internal/format/layer"
	"github.com/hammock/hammock/core/graphio/internal/records"
)

// field is a leaf within lists or groups, which is read a row at a time.
type field struct {
	*leaf
	// name is its own, or that of the list of which it is the items.
	name  string
	spell func(parquet.Value) string

	buffer [batchRows]parquet.Value
	ahead  []parquet.Value // what is left of the buffer
}

// wrappers are the names that writers give to the inner levels of a list.
const wrappers = "list element item array bag"

// fieldsOf lists the leaves of a column. The footer's check has bounded their depth.
func fieldsOf(c *parquet.Column, name string, r layer.Request) (fields []*field) {
	if !records.Among(wrappers, c.Name()) {
		name = c.Name()
	}
	if c.Leaf() {
		return []*field{{leaf: leafOf(c), name: name, spell: speller(c.Type(), r)}}
	}
	for _, child := range c.Columns() {
		fields = append(fields, fieldsOf(child, name, r)...)
	}
	return fields
}

// eachValue visits those of the next row, which last only for the call. A value's level of
// repetition says in which list it starts a new item: 0 is the row itself.
func (f *field) eachValue(t *table, visit func(parquet.Value)) error {
	for started := false; ; started = true {
		if len(f.ahead) == 0 {
			n, err := f.reader.ReadValues(f.buffer[:])
			if n == 0 && started && errors.Is(err, io.EOF) {
				return nil
			}
			if n == 0 || err != nil && !errors.Is(err, io.EOF) {
				return damaged(cmp.Or(err, io.ErrNoProgress))
			}
			f.ahead = f.buffer[:n]
		}
		value := f.ahead[0]
		if started && value.RepetitionLevel() == 0 {
			return nil
		}
		size := layer.CellSize
		if value.Kind() == parquet.ByteArray || value.Kind() == parquet.FixedLenByteArray {
			size += len(value.ByteArray())
		}
		if err := t.count(size + len(f.name)); err != nil {
			return err
		}
		visit(value)
		f.ahead = f.ahead[1:]
	}
}

// nested is a column of lists, maps or groups, whose cells are spelled much as JSON.
type nested struct {
	place  int // among the cells
	fields []*field
}

func newNested(c *parquet.Column, place int, r layer.Request) *nested {
	return &nested{place: place, fields: fieldsOf(c, "", r)}
}

// member is a plain value in an item of a list.
type member struct{ name, text string }

// readCell gives a list as ["a","b"], and a map as {"k":"v"}. Any other item becomes an object
// of all the plain values in it, whose names may repeat.
func (n *nested) readCell(t *table) (string, error) {
	var items [][]member
	for _, f := range n.fields {
		item := -1
		err := f.eachValue(t, func(value parquet.Value) {
			if value.RepetitionLevel() <= 1 {
				item++
			}
			for !value.IsNull() && len(items) <= item {
				items = append(items, nil)
			}
			if !value.IsNull() {
				items[item] = append(items[item], member{f.name, f.spell(value)})
			}
		})
		if err != nil {
			return "", err
		}
	}
	isMap := len(n.fields) == 2 && n.fields[0].name == "key" && n.fields[1].name == "value"
	var texts []string
	for _, item := range items {
		switch {
		case isMap && len(item) == 2:
			texts = append(texts, spellMembers([]member{{item[0].text, item[1].text}}))
		case isMap || len(item) == 0:
		case len(n.fields) == 1:
			texts = append(texts, strconv.Quote(item[0].text))
		default:
			texts = append(texts, "{"+spellMembers(item)+"}")
		}
	}
	switch {
	case len(texts) == 0:
		return "", nil
	case isMap:
		return "{" + strings.Join(texts, ",") + "}", nil
	}
	return "[" + strings.Join(texts, ",") + "]", nil
}

func spellMembers(members []member) string {
	texts := make([]string, len(members))
	for i, m := range members {
		texts[i] = strconv.Quote(m.name) + ":" + strconv.Quote(m.text)
	}
	return strings.Join(texts, ",")
}
