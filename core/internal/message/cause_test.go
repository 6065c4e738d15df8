package message

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hammock/hammock/core/graph"
)

func TestUsersTextIsNoOption(t *testing.T) {
	inner := NoSuchColumn.Err(Option("edge_id"), "{weight} --sum %s", "column", "the file has none")
	err := Refuse("graph", fmt.Errorf("line 1: %w (x)", NoEdgeIDs.Err(inner)))
	refusal, _ := errors.AsType[*graph.InputError](err)
	const form = `line 1: %s "{weight} --sum %%s": there is no such column; the file has none; ` +
		`%s numbers the edges from 1 (x)`
	if want := fmt.Sprintf(form, "--edge-id", "--edge-id row"); err.Error() != want {
		t.Errorf("got %s, want %s", err, want)
	}
	got := refusal.Finding.Word(func(r graph.Remedy) string { return r.Option + "=" + r.Value })
	if want := fmt.Sprintf(form, "edge_id=", "edge_id=row"); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if want := []graph.Remedy{{Option: "edge_id", Value: "row"}}; !slices.Equal(refusal.Finding.Remedies, want) {
		t.Errorf("the remedies are %v, want %v", refusal.Finding.Remedies, want)
	}
}

// go vet cannot check the formats of causes, so this does.
func TestEveryCauseGetsItsArguments(t *testing.T) {
	verbs := map[string]int{}
	used := map[string][]int{}
	err := filepath.WalkDir("../..", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			if spec, ok := node.(*ast.ValueSpec); ok && file.Name.Name == "message" && isCause(spec) {
				verbs[spec.Names[0].Name] = countVerbs(spec)
			} else if name, args := causeOfCall(node); name != "" {
				used[name] = append(used[name], args)
			}
		}
		return nil
	})
	if err != nil || len(verbs) == 0 {
		t.Fatalf("found %d causes: %v", len(verbs), err)
	}
	for name, want := range verbs {
		if slices.ContainsFunc(used[name], func(args int) bool { return args != want }) {
			t.Errorf("%s has %d verbs, but its calls have %v arguments", name, want, used[name])
		}
	}
}

func isCause(spec *ast.ValueSpec) bool {
	if len(spec.Values) != 1 {
		return false
	}
	literal, ok := spec.Values[0].(*ast.CompositeLit)
	return ok && fmt.Sprint(literal.Type) == "Cause"
}

func countVerbs(spec *ast.ValueSpec) (count int) {
	for node := range ast.Preorder(spec) {
		if text, ok := node.(*ast.BasicLit); ok {
			count += strings.Count(strings.ReplaceAll(text.Value, "%%", ""), "%")
		}
	}
	return count
}

// causeOfCall returns the name of the cause that a call words, if it does, and how many arguments that gets.
func causeOfCall(node ast.Node) (name string, args int) {
	call, ok := node.(*ast.CallExpr)
	if !ok || call.Ellipsis.IsValid() {
		return "", 0
	}
	method, ok := call.Fun.(*ast.SelectorExpr)
	switch {
	case !ok:
	case method.Sel.Name == "Err":
		return causeOf(method.X), len(call.Args)
	case method.Sel.Name == "Count" && len(call.Args) > 0:
		return causeOf(call.Args[0]), 1
	case (method.Sel.Name == "Warn" || method.Sel.Name == "Note") && len(call.Args) > 0:
		return causeOf(call.Args[0]), len(call.Args) - 1
	}
	return "", 0
}

func causeOf(expression ast.Expr) string {
	if selector, ok := expression.(*ast.SelectorExpr); ok && fmt.Sprint(selector.X) == "message" {
		return selector.Sel.Name
	}
	return ""
}
