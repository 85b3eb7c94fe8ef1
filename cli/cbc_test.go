package cli

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestFromCbcLine(t *testing.T) {
	for line, want := range map[string]string{
		// PuLP 2.6
		"m.mps max mips m.mst sec 5 ratio 0.1 allow 2 threads 2 timeMode elapsed branch printingOptions all solution m.sol": "" +
			"--maximize --start=m.mst --time=5 --gap=0.1 --absolute-gap=2 --threads=2 --integer --printing=all --out=m.sol " +
			"--ignored= -- m.mps",
		// later versions
		"m.mps -max -sec 5 -gomory on knapsack on -solve -printingOptions all -solution m.sol": "" +
			"--maximize --time=5 --integer --printing=all --out=m.sol --ignored=-gomory on knapsack on -- m.mps",
		"-import m.lp -DIRECTION min -seconds=2 -initialSolve -solu max -quit": "" +
			"--minimize --time=2 --relaxed --out=max --ignored= -- m.lp",
		// A longer word that starts like a known one is another setting.
		"max.mps maxNodes 10 solve": "--integer --ignored=maxNodes 10 -- max.mps",
	} {
		args := strings.Fields(line)
		if got := strings.Join(fromCbcLine(args)[1:], " "); !isCbcLine(args) || got != want {
			t.Errorf("%s\n got: %s\nwant: %s", line, got, want)
		}
	}
	for _, line := range []string{"", "m.mps", "slove m.mps", "--json solve m.mps", "-q solve m.mps", "-h solve"} {
		if isCbcLine(strings.Fields(line)) {
			t.Errorf("%q is taken for Cbc's command line", line)
		}
	}
}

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
