// Package comparison runs packip and other solvers on the same models, and
// presents the standings.
package comparison

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/packip/packip/cli/internal/files"
	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/cli/internal/peers"
	"github.com/packip/packip/cli/internal/plain"
	"github.com/packip/packip/cli/internal/standings"
)

// The names of the rows that are always there, and of the theorems as a group.
const (
	relaxationRow = "relaxation"
	theoremRows   = "theorems"
	packipRow     = "packip"
	lpSolveRow    = "lp_solve"
)

// LpSolveCommandName is the command in which compare runs lp_solve as a child.
// Its name and flags are not for users.
const LpSolveCommandName = "as-lp-solve"

// RowNames returns the names that --without takes.
func RowNames() []string {
	return append([]string{relaxationRow, theoremRows, packipRow, lpSolveRow}, peers.Names()...)
}

// comparison is a job of compare.
type comparison struct {
	*job.Job
	// each is the time for one solver on one model, or 0 if only --work limits packip.
	each   time.Duration
	peers  []peers.Peer
	tables []standings.Table
}

// Run compares the solvers on each model that is an argument of the job.
func Run(j *job.Job) error {
	c := &comparison{Job: j, each: j.Limit}
	j.Limit = 0
	if err := c.prepare(); err != nil {
		return err
	}
	out, err := j.Output("out")
	if err != nil {
		return err
	}
	var unread []error
	for _, path := range j.Flags.Args().Slice() {
		table, err := c.compareOn(path)
		if job.StoppedEarly(err) {
			break
		}
		if err != nil && j.Flags.NArg() == 1 {
			return err
		}
		if err != nil {
			table, unread = standings.Table{Model: files.Name(path), Best: math.NaN(), Error: err.Error()}, append(unread, err)
		}
		if err := c.add(table); err != nil {
			return err
		}
	}
	if err := c.finish(out); err != nil || len(unread) == 0 {
		return err
	}
	return fmt.Errorf("%s could not be compared; the first error: %w", plain.Plural(len(unread), "model"), unread[0])
}

// prepare finds the solvers, and refuses what would otherwise fail after a long wait.
func (c *comparison) prepare() error {
	if c.Flags.Bool("csv") && c.Flags.Bool("json") {
		return errors.New("--csv and --json exclude each other")
	}
	for _, name := range c.Flags.StringSlice("without") {
		if !slices.Contains(RowNames(), name) {
			return fmt.Errorf("--without takes %s, and was given %q", strings.Join(RowNames(), ", "), name)
		}
	}
	for _, path := range c.Flags.Args().Slice() {
		if _, err := os.Stat(path); err != nil && path != files.Standard {
			return fmt.Errorf("cannot read %s: %w", path, files.Cause(err))
		}
	}
	lpSolve, err := peers.Own(lpSolveRow, LpSolveCommandName)
	if err != nil {
		return err
	}
	others, err := peers.Find(slices.DeleteFunc(c.Flags.StringSlice("with"), func(name string) bool { return name == lpSolveRow }))
	c.peers = slices.DeleteFunc(append([]peers.Peer{lpSolve}, others...), func(p peers.Peer) bool { return !c.wants(p.Name) })
	return err
}

// wants reports whether the rows of that name are still to be made.
func (c *comparison) wants(name string) bool {
	return c.Ctx.Err() == nil && !slices.Contains(c.Flags.StringSlice("without"), name)
}
