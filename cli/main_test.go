package cli

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/packip/packip/solvers"
)

// TestMain puts the test binary on the PATH as packip, for every test here.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"packip": func() { os.Exit(Main(os.Args[1:])) }})
}

// TestScripts runs testdata/script/*.txtar. Beside testscript's own words, a
// script may use:
//
//	exits N PROGRAM ARG...  like exec, but the exit code must be N
//	hardmodel FILE          write a model that no solver proves in seconds
//	[lpsolve]               the condition that the lp_solve library is installed
//	$EXAMPLES, $TESTDATA    the repository's examples and testdata folders
func TestScripts(t *testing.T) {
	root := repository(t)
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("EXAMPLES", filepath.Join(root, "examples"))
			env.Setenv("TESTDATA", filepath.Join(root, "testdata"))
			env.Setenv("PACKIP_LPSOLVE", os.Getenv("PACKIP_LPSOLVE"))
			return nil
		},
		Condition: func(condition string) (bool, error) {
			if condition != "lpsolve" {
				return false, errors.New("unknown condition " + condition)
			}
			return haveLPSolve(), nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits,
			"hardmodel": func(ts *testscript.TestScript, _ bool, args []string) {
				ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(hardModel()), 0o666))
			},
		},
	})
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits N PROGRAM ARG...")
	}
	if err := ts.Exec(args[1], args[2:]...); strconv.Itoa(exitCode(err)) != args[0] {
		ts.Fatalf("the exit code is not %s: %v", args[0], err)
	}
}

// exitCode returns the code of a command that ended with err, or -1 if it did not exit.
func exitCode(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	}
	if err != nil {
		return -1
	}
	return 0
}

// hardModel returns a random set packing model as MPS.
func hardModel() string {
	const rows, columns, entries = 400, 1000, 8
	random := rand.New(rand.NewPCG(1, 2))
	var names, matrix, capacities, bounds strings.Builder
	for i := range rows {
		fmt.Fprintf(&names, " L r%d\n", i)
		fmt.Fprintf(&capacities, " rhs r%d 1\n", i)
	}
	for j := range columns {
		fmt.Fprintf(&matrix, " x%d profit %d\n", j, 50+random.IntN(50))
		for _, i := range random.Perm(rows)[:entries] {
			fmt.Fprintf(&matrix, " x%d r%d 1\n", j, i)
		}
		fmt.Fprintf(&bounds, " BV set x%d\n", j)
	}
	return fmt.Sprintf("NAME hard\nOBJSENSE MAX\nROWS\n N profit\n%sCOLUMNS\n%sRHS\n%sBOUNDS\n%sENDATA\n",
		&names, &matrix, &capacities, &bounds)
}

func haveLPSolve() bool {
	_, _, err := solvers.LPSolveVersion()
	return err == nil
}

// repository returns the root of the repository.
func repository(t *testing.T) string {
	t.Helper()
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	return root
}
