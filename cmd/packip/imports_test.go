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
	"model":      {"internal"},
	"internal":   {"model"},
	"parser":     {"model", "internal"},
	"solvers":    {"model", "internal"},
	"reductions": {"model", "internal", "solvers"},
	"cli":        {"model", "internal", "parser", "solvers", "reductions"},
	"cmd":        {"cli"},
}

// commandOnly are the packages for flags, signals and logs, which no library needs.
var commandOnly = []string{"flag", "log", "log/slog", "os/signal", "github.com/urfave/cli/v2"}

// families are the packages of parser/internal that each read one family of formats.
var families = []string{"mps", "lp", "solution", "network", "routes"}

// rules say which imports are forbidden. Packages of this module go by their folder.
var rules = map[string]func(from, to string) bool{
	"imports between top folders run one way": func(from, to string) bool {
		_, ours := below[top(to)]
		return ours && top(to) != top(from) && !slices.Contains(below[top(from)], top(to))
	},
	"only cli knows of flags, signals and logs": func(from, to string) bool {
		return top(from) != "cli" && slices.Contains(commandOnly, to)
	},
	"an internal package does not know the package that it serves": func(from, to string) bool {
		return strings.HasPrefix(from, to+"/internal/") && !isOracle(from)
	},
	"only parser itself knows a family of formats": func(from, to string) bool {
		return family(to) != "" && from != "parser" && family(from) != family(to)
	},
	"only tests use the test oracles": func(from, to string) bool {
		return isOracle(to) && !isOracle(from)
	},
}

func top(folder string) string {
	first, _, _ := strings.Cut(folder, "/")
	return first
}

func family(folder string) string {
	if inner, ok := strings.CutPrefix(folder, "parser/internal/"); ok && slices.Contains(families, top(inner)) {
		return top(inner)
	}
	return ""
}

func isOracle(folder string) bool { return strings.HasSuffix(folder, "test") || folder == "testing" }

func TestImportsKeepTheRules(t *testing.T) {
	for folder, imports := range importsByFolder(t) {
		if _, known := below[top(folder)]; !known {
			t.Errorf("%s is in a top folder that has no place in the order of imports", folder)
		}
		for _, path := range imports {
			for rule, forbids := range rules {
				if forbids(folder, strings.TrimPrefix(path, module)) {
					t.Errorf("%s imports %s, but %s", folder, path, rule)
				}
			}
		}
	}
}

// importsByFolder returns what each package of the module imports, its tests aside.
func importsByFolder(t *testing.T) map[string][]string {
	t.Helper()
	imports := map[string][]string{}
	err := fs.WalkDir(os.DirFS(root), ".", func(folder string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		if slices.Contains([]string{".git", "lab", "testdata"}, entry.Name()) {
			return fs.SkipDir
		}
		if p, err := build.ImportDir(filepath.Join(root, folder), 0); err == nil {
			imports[folder] = p.Imports
		}
		return nil
	})
	if err != nil || len(imports) < len(below) {
		t.Fatalf("found %d packages (error: %v)", len(imports), err)
	}
	return imports
}
