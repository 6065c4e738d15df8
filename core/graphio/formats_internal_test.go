package graphio

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestRowsAreWhole(t *testing.T) {
	owner := map[string]Format{}
	for i, row := range formats {
		if (row.read == nil) == (row.refusal == "") {
			t.Errorf("row %d needs either a reader or a refusal", i)
		}
		if row.magic == nil && row.zipped == nil && row.signature == nil && row.xmlRoot == "" &&
			len(row.extensions) == 0 {
			t.Errorf("row %d cannot be detected", i)
		}
		if row.read == nil || row.unlisted {
			continue
		}
		if row.name == "" || row.title == "" || row.write != nil && len(row.extensions) == 0 {
			t.Errorf("row %d lacks a name, a title, or an extension to write", i)
		}
		for _, name := range append(append([]string{string(row.name)}, row.aliases...), row.extensions...) {
			name = strings.TrimPrefix(name, ".")
			if other, ok := owner[name]; ok && other != row.name {
				t.Errorf("%s and %s both go by %q", other, row.name, name)
			}
			owner[name] = row.name
		}
	}
}

// Only the package message spells a flag, so that other programs can word options their own way.
func TestNoReaderSpellsAFlag(t *testing.T) {
	flag := regexp.MustCompile(`(^|[^-\w])--([a-z][a-z-]*|")`)
	foreign := regexp.MustCompile(`--(matsim-output|single-line)`)
	checked := 0
	visit := func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") ||
			filepath.ToSlash(path) == "../internal/message/cause.go" {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			if text, ok := node.(*ast.BasicLit); ok && text.Kind == token.STRING {
				checked++
				if flag.MatchString(foreign.ReplaceAllString(text.Value, "")) {
					t.Errorf("%s: %s needs a message.Cause", path, text.Value)
				}
			}
		}
		return nil
	}
	for _, root := range []string{".", "../internal/geo", "../internal/message"} {
		if err := filepath.WalkDir(root, visit); err != nil || checked == 0 {
			t.Fatalf("checked %d texts: %v", checked, err)
		}
	}
}
