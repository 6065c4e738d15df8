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
