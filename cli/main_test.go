package cli

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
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
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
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
