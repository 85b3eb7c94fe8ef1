//go:build unix

package peers

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/packip/packip/cli/internal/standings"
	"github.com/packip/packip/parser"
	"github.com/packip/packip/solvers"
)

// knapsack has the optimum 109, at a = 1 and c = 1.
const knapsack = "max: 5a + 3b + 4c + 100; weight: 3a + 2b + 2c <= 5; bin a, b, c;"

var patient = Limits{Time: time.Minute, Threads: 1}

func trialOf(t *testing.T, text string) *Trial {
	t.Helper()
	p, _, err := parser.ReadModel(t.Context(), strings.NewReader(text), "test.lp", parser.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	trial, err := NewTrial(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := trial.Close(); err != nil {
			t.Error(err)
		}
	})
	return trial
}

// fake returns a Cbc that is a shell script, in which $out is the solution file.
func fake(t *testing.T, script string) Peer {
	t.Helper()
	path := filepath.Join(t.TempDir(), "fake")
	if err := os.WriteFile(path, []byte("#!/bin/sh\nfor out; do :; done\n"+script), 0o700); err != nil {
		t.Fatal(err)
	}
	peer, err := lookUp("cbc=" + path)
	if err != nil {
		t.Fatal(err)
	}
	return peer
}

func TestRealSolvers(t *testing.T) {
	for _, name := range Names() {
		t.Run(name, func(t *testing.T) {
			peer, err := lookUp(name)
			if err != nil {
				t.Skip(err)
			}
			for text, want := range map[string]string{
				knapsack: "optimal 109 109",
				"min: -x - y; c: x + y <= 3.5; d: x - y <= 1;":      "optimal -3.5 -3.5",
				"max: 3x + y; c: x + y = 2.5; int x;":               "optimal 6.5 6.5",
				"max: x; c: x + y >= 3; x <= 1; y <= 1; int x, y;":  "infeasible NaN NaN",
				"max: x; c: 2x - 2y = 1; x <= 9; y <= 9; int x, y;": "infeasible NaN NaN",
			} {
				row := trialOf(t, text).Run(t.Context(), peer, patient)
				if got := fmt.Sprint(row.Status, " ", row.Objective, " ", row.Bound); got != want {
					t.Errorf("%s: got %s (%s), want %s", text, got, row.Note, want)
				}
			}
		})
	}
}

func TestFakeSolvers(t *testing.T) {
	says := func(text string) string { return fmt.Sprintf("printf '%s\\n' > $out\n", text) }
	none := math.NaN()
	for _, c := range []struct {
		name, script     string
		status           solvers.Status
		objective, bound float64
		note             string
	}{
		{"stopped", says(`Stopped on time - objective value -105\n0 x1 1 0`) + "echo Lower bound: -110.5", solvers.Feasible, 105, 110.5, ""},
		{"empty-handed", says(`Stopped on time (no integer solution - continuous used) - objective value -110`) + "echo Lower bound: -111", solvers.Unknown, none, 111, ""},
		{"overfull", says(`Optimal - objective value -112\n0 x1 1 0\n1 x2 1 0\n2 x3 1 0`), standings.Wrong, none, none, "constraint weight is violated by 2"},
		{"fractional", says(`Optimal - objective value -102.5\n0 x1 0.5 0`), standings.Wrong, none, none, "integer variable a is 0.5 from a whole number"},
		{"boastful", says(`Optimal - objective value -200\n0 x1 1 0`), standings.Wrong, 105, none, "states the objective 200"},
		{"garbled", says(`Optimal - objective value -1\n0 nobody 1 0`), standings.Failed, none, none, "cannot be read: solution.txt:2"},
		{"silent", "", standings.Failed, none, none, "no solution file"},
		{"unlicensed", "echo no licence >&2; exit 3", standings.Failed, none, none, "exit status 3: no licence"},
		{"crashing", says(`Optimal - objective value -105\n0 x1 1 0`) + "kill -KILL $$", standings.Failed, none, none, "signal"},
		{"flooding", "yes | head -c 3000000; exit 1", standings.Failed, none, none, "exit status 1: y"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := trialOf(t, knapsack).Run(t.Context(), fake(t, c.script), patient)
			if got.Status != c.status || fmt.Sprint(got.Objective, got.Bound) != fmt.Sprint(c.objective, c.bound) || !strings.Contains(got.Note, c.note) {
				t.Errorf("got %+v", got)
			}
		})
	}
}

func TestRunningOutOfTimeIsNoFault(t *testing.T) {
	for kind, script := range map[string]string{
		"highs": "echo 'ERROR:   Parser reached timeout'; echo Error loading file; exit 255",
		"scip":  `printf 'solution status: time limit reached\nno solution available\n' > solution.txt; echo 'Dual Bound : -1e+20'`,
	} {
		peer, err := lookUp(kind + "=" + fake(t, script).path)
		if err != nil {
			t.Fatal(err)
		}
		if got := trialOf(t, knapsack).Run(t.Context(), peer, patient); got.Status != solvers.Unknown || !math.IsNaN(got.Bound) {
			t.Errorf("%s: got %+v", kind, got)
		}
	}
}

func TestSCIPIsUnderstood(t *testing.T) {
	script := `printf 'solution status: time limit reached\nobjective value: -105\nx1 1 \t(obj:-5)\n' > solution.txt; echo 'Dual Bound  : -1.1e+02'`
	peer, err := lookUp("scip=" + fake(t, script).path)
	if err != nil {
		t.Fatal(err)
	}
	if got := trialOf(t, knapsack).Run(t.Context(), peer, patient); got.Status != solvers.Feasible || got.Objective != 105 || got.Bound != 110 {
		t.Errorf("got %+v", got)
	}
}

func TestOptimalWithinAGapIsNoProof(t *testing.T) {
	peer := fake(t, `printf 'Optimal (within gap tolerance) - objective value -105\n0 x1 1 0\n' > $out`)
	if got := trialOf(t, knapsack).Run(t.Context(), peer, Limits{Time: time.Minute, Gap: 0.1}); got.Status != solvers.Feasible {
		t.Errorf("got %+v", got)
	}
}

// The hanging solver's child holds a pipe open, whose end shows that it is dead.
func TestHangingSolverIsKilledWithItsChildren(t *testing.T) {
	for want, limit := range map[solvers.Status]time.Duration{standings.Overran: time.Second, solvers.Unknown: time.Hour} {
		pipe := filepath.Join(t.TempDir(), "pipe")
		if err := syscall.Mkfifo(pipe, 0o600); err != nil {
			t.Fatal(err)
		}
		ctx, interrupt := context.WithCancel(t.Context())
		closed := make(chan error)
		go func() {
			file, err := os.Open(pipe)
			if err == nil {
				if want == solvers.Unknown {
					interrupt()
				}
				_, err = io.Copy(io.Discard, file)
				file.Close()
			}
			closed <- err
		}()
		peer := fake(t, "trap '' INT TERM; sleep 600 > '"+pipe+"' & wait")
		if got := trialOf(t, knapsack).Run(ctx, peer, Limits{Time: limit}); got.Status != want {
			t.Errorf("got %+v, want %s", got, want)
		}
		select {
		case err := <-closed:
			if err != nil {
				t.Error(err)
			}
		case <-time.After(time.Minute):
			t.Error("the solver's child is still running")
		}
		interrupt()
	}
}

func TestFind(t *testing.T) {
	folder := t.TempDir()
	for _, name := range []string{"cbc", "highs-1.9", "highs-2", "other"} {
		if err := os.WriteFile(filepath.Join(folder, name), nil, 0o700); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", folder)
	for named, want := range map[string]string{
		"":                       "cbc:cbc ",
		"cbc cbc":                "cbc:cbc ",
		"cbc=other":              "cbc:other ",
		"glpsol=other highs-1.9": "highs:highs-1.9 cbc:cbc glpsol:other ",
		"highs-1.9 highs-2":      "highs-1.9:highs-1.9 highs-2:highs-2 cbc:cbc ",
		"glpsol":                 "cannot run the solver glpsol",
		"other":                  "cannot tell which solver",
	} {
		found, err := Find(strings.Fields(named))
		got := ""
		for _, peer := range found {
			got += peer.Name + ":" + filepath.Base(peer.path) + " "
		}
		if got != want && !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("%q: got %q, %v; want %q", named, got, err, want)
		}
	}
}
