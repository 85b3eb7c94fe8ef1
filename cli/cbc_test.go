package cli

import (
	"os"
	"os/exec"
	"testing"
)

func TestPuLP(t *testing.T) {
	t.Parallel()
	python := pythonWithPuLP(t)
	if !haveLPSolve() {
		t.Skip("lp_solve is not installed")
	}
	command := exec.CommandContext(t.Context(), python, "-B", "testdata/pulp_test.py")
	command.Env = append(os.Environ(), "TMPDIR="+t.TempDir())
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
}

// pythonWithPuLP tries Debian's own Python first, which sees python3-pulp.
func pythonWithPuLP(t *testing.T) string {
	t.Helper()
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if exec.CommandContext(t.Context(), python, "-c", "import pulp").Run() == nil {
			return python
		}
	}
	t.Skip("PuLP is not installed")
	return ""
}
