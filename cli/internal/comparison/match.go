package comparison

import (
	"cmp"
	"context"
	"runtime"
	"strings"
	"time"

	"github.com/packip/packip/cli/internal/files"
	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/cli/internal/models"
	"github.com/packip/packip/cli/internal/peers"
	"github.com/packip/packip/cli/internal/standings"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

// compareOn returns the table for the model at path, as far as it gets before a signal.
func (c *comparison) compareOn(path string) (standings.Table, error) {
	began := time.Now()
	p, err := models.Read(c.Job, path)
	if err != nil {
		return standings.Table{}, err
	}
	m := &match{comparison: c, name: files.Name(path), program: p, reading: time.Since(began)}
	inspection, err := solvers.Inspect(c.Ctx, p)
	if err != nil {
		return standings.Table{}, err
	}
	others := c.peers
	if inspection.Delegated { // lp_solve must stay out of this process
		c.Warnf("packip hands %s to lp_solve, and no theorem applies: %s", m.name, inspection.Reason)
		if child, err := peers.Own(packipRow, "solve"); err == nil && c.wants(packipRow) {
			others = append([]peers.Peer{child}, others...)
		}
	} else {
		if inspection.SideRows == nil {
			m.runRoundings(inspection.Guarantees)
		}
		if m.wants(packipRow) {
			m.run(packipRow, standings.Solver, solvers.Solve)
		}
	}
	m.runPeers(others)
	return standings.Judge(m.name, p, m.rows), nil
}

// match is the comparison on one model.
type match struct {
	*comparison
	name    string
	program *model.Program
	// reading is charged to each of packip's rows, since the peers read too.
	reading time.Duration
	rows    []standings.Row
}

// runRoundings adds the rows of the relaxation and the theorems.
func (m *match) runRoundings(guarantees []solvers.Guarantee) {
	if m.wants(relaxationRow) {
		m.run(relaxationRow, standings.Relaxation, solvers.Relax)
	}
	if len(guarantees) > 0 {
		guarantees = append(guarantees, solvers.Guarantee{Method: solvers.Random})
	}
	for _, g := range guarantees {
		if g.Reason == "" && m.wants(theoremRows) {
			m.run(string(g.Method), standings.Theorem, func(ctx context.Context, p *model.Program, o solvers.Options) (*solvers.Result, error) {
				return solvers.Round(ctx, p, solvers.RoundOptions{Options: o, Method: g.Method})
			})
		}
	}
}

func (m *match) run(name string, kind standings.Kind, solve models.Solver) {
	m.Progress.Enter(m.name + ": " + name)
	options := m.FlagOptions()
	if m.each > 0 {
		options.Time = max(m.each-m.reading, time.Nanosecond)
	}
	if kind != standings.Solver {
		options.Gap = 0 // --gap is the solvers', and these keep their default
	}
	row, began := standings.NewRow(name, kind), time.Now()
	result, err := solve(m.Ctx, m.program, options)
	row.Elapsed = m.reading + time.Since(began)
	if err != nil {
		row.Mark(standings.Failed, "%v", err)
	} else {
		row.Status, row.Objective, row.Bound = result.Status, result.Objective, result.Bound
		row.Note = strings.Join(result.Warnings, "; ")
		if theorem := result.Theorem; kind == standings.Theorem && theorem != nil {
			row.Promise, row.Own = theorem.Promise, theorem.Objective
		}
		if result.Stopped == solvers.StopInterrupt {
			row.Note = job.StopRemarks[result.Stopped]
		}
	}
	m.rows = append(m.rows, row)
}

// runPeers adds the rows that are made in child processes.
func (m *match) runPeers(others []peers.Peer) {
	if len(others) == 0 || m.Ctx.Err() != nil {
		return
	}
	m.Progress.Enter(m.name + ": writing the model")
	trial, err := peers.NewTrial(m.Ctx, m.program)
	if err == nil {
		defer trial.Close()
	}
	options := m.FlagOptions()
	limits := peers.Limits{Time: cmp.Or(m.each, job.DefaultTime), Gap: options.Gap, Threads: cmp.Or(options.Threads, runtime.GOMAXPROCS(0)), Literal: m.program.Literal}
	for _, peer := range others {
		if m.Ctx.Err() != nil {
			return
		}
		row := standings.NewRow(peer.Name, standings.Solver)
		if m.Progress.Enter(m.name + ": " + peer.Name); err == nil {
			row = trial.Run(m.Ctx, peer, limits)
		} else {
			row.Mark(standings.Skipped, "the model cannot be written for it: %v", err)
		}
		m.rows = append(m.rows, row)
	}
}
