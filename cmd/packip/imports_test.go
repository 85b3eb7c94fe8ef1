package main

import (
	"go/build"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	module = "github.com/packip/packip/"
	root   = "../.."
)

// below lists, for each top folder, the others that its packages may import.
var below = map[string][]string{
	"model":      {},
	"internal":   {"model"},
	"parser":     {"model", "internal"},
	"solvers":    {"model", "internal"},
	"reductions": {"model", "internal", "solvers"},
	"cli":        {"model", "internal", "parser", "solvers", "reductions"},
	"cmd":        {"cli"},
}

// commandOnly are the packages for flags, signals and logs, which no library needs.
var commandOnly = []string{"flag", "log", "log/slog", "os/signal", "github.com/urfave/cli/v2"}

func TestImportsRunOneWay(t *testing.T) {
	for top, allowed := range below {
		for folder, imports := range importsUnder(t, top) {
			for _, path := range imports {
				inner, ours := strings.CutPrefix(path, module)
				target, _, _ := strings.Cut(inner, "/")
				if ours && target != top && !slices.Contains(allowed, target) || top != "cli" && slices.Contains(commandOnly, path) {
					t.Errorf("%s imports %s", folder, path)
				}
			}
		}
	}
}

// importsUnder returns what each package in a top folder imports, its tests aside.
func importsUnder(t *testing.T, top string) map[string][]string {
	t.Helper()
	imports := map[string][]string{}
	err := fs.WalkDir(os.DirFS(root), top, func(folder string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		if p, err := build.ImportDir(filepath.Join(root, folder), 0); err == nil {
			imports[folder] = p.Imports
		}
		return nil
	})
	if err != nil || len(imports) == 0 {
		t.Fatalf("found %d packages in %s (error: %v)", len(imports), top, err)
	}
	return imports
}
