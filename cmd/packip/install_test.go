//go:build linux

package main

import (
	"os/exec"
	"path/filepath"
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
