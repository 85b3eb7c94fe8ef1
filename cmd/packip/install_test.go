//go:build linux

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

// TestWheel installs the wheel, offline, in a new virtual environment, and solves through PuLP.
func TestWheel(t *testing.T) {
	t.Parallel()
	const python = "/usr/bin/python3" // the one that sees Debian's python3-pulp
	if _, err := exec.LookPath("zip"); err != nil || exec.CommandContext(t.Context(), python, "-c", "import ensurepip, pulp").Run() != nil {
		t.Skip("make test installs what this needs: zip, python3-venv and python3-pulp")
	}
	folder := t.TempDir()
	program, environment := filepath.Join(folder, "packip"), filepath.Join(folder, "venv")
	run(t, root, []string{"CGO_ENABLED=0"}, "go", "build", "-buildvcs=false", "-o", program, "./cmd/packip")
	run(t, root, nil, "scripts/wheel", program, "1.2.3", "linux/"+runtime.GOARCH, folder, "LICENSE")
	run(t, root, nil, python, "-m", "venv", "--system-site-packages", environment)
	bin := filepath.Join(environment, "bin")
	run(t, root, nil, bin+"/pip", "--isolated", "install", "--no-index", "--ignore-installed", "--find-links", folder, "packip==1.2.3")
	output := run(t, root, []string{"PATH=" + bin, "TMPDIR=" + folder}, bin+"/python", "-B", "examples/knapsack.py")
	if !strings.HasPrefix(output, "Optimal Solution Found 21.0") {
		t.Errorf("the example prints %q", output)
	}
}

// TestReadmeRecipeForGo follows the README from an empty module: its "go get", and
// then its first snippet, which must print what its last comment says. The module
// comes from this checkout, and its dependencies from the module cache.
func TestReadmeRecipeForGo(t *testing.T) {
	t.Parallel()
	readme, err := os.ReadFile(filepath.Join(root, "README.md"))
	if err != nil {
		t.Fatal(err)
	}
	recipe := regexp.MustCompile("(?s)go get ([^\\s`]+).*?```go\n(.*?// ([^\n]*)\n}?\n?)```").FindStringSubmatch(string(readme))
	if recipe == nil {
		t.Fatal(`the README has no "go get" with a snippet after it that ends in its output`)
	}
	checkout, err := filepath.Abs(root)
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "main.go"), []byte(asProgram(recipe[2])), 0o666); err != nil {
		t.Fatal(err)
	}
	cache := strings.TrimSpace(run(t, root, nil, "go", "env", "GOMODCACHE"))
	offline := []string{"GOPROXY=file://" + cache + "/cache/download", "GOSUMDB=off", "GOFLAGS=", "GOWORK=off"}
	run(t, folder, offline, "go", "mod", "init", "example")
	run(t, folder, offline, "go", "mod", "edit", "-replace", strings.TrimSuffix(module, "/")+"="+checkout)
	run(t, folder, offline, "go", "get", recipe[1])
	if got := strings.TrimSpace(run(t, folder, offline, "go", "run", ".")); got != recipe[3] {
		t.Errorf("the snippet prints %q, but the README says %q", got, recipe[3])
	}
}

// asProgram puts a snippet into a main function, with the imports that it uses.
func asProgram(snippet string) string {
	if strings.HasPrefix(snippet, "package ") {
		return snippet
	}
	var imports strings.Builder
	for _, path := range []string{"fmt", "log", "time", module + "model", module + "parser", module + "solvers", module + "reductions"} {
		if regexp.MustCompile(`\b` + filepath.Base(path) + `\.[A-Z]`).MatchString(snippet) {
			fmt.Fprintf(&imports, "import %q\n", path)
		}
	}
	return fmt.Sprintf("package main\nimport \"context\"\n%svar ctx = context.Background()\nfunc main() {\n%s}\n", &imports, snippet)
}

// run returns what a command prints, and ends the test if it fails.
func run(t *testing.T, folder string, environment []string, program string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir = folder
	command.Env = append(command.Environ(), environment...)
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command.Args, err, output)
	}
	return string(output)
}
