package cli

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/job"
	"github.com/packip/packip/cli/internal/jsonout"
	"github.com/packip/packip/cli/internal/models"
	"github.com/packip/packip/cli/internal/plain"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

func inspectCommand() *cli.Command {
	return &cli.Command{
		Name:      "inspect",
		Usage:     "show a model's class, its sizes and what each rounding theorem guarantees",
		ArgsUsage: "MODEL",
		Flags:     slices.Concat(job.UntimedFlags(), models.Flags()),
		Action:    job.ActionWithin(0, inspect),
	}
}

// inspection is what inspect reports.
type inspection struct {
	*solvers.Inspection
	program *model.Program
}

func inspect(j *job.Job) (err error) {
	var in inspection
	if in.program, err = models.Read(j, j.Flags.Args().First()); err == nil {
		in.Inspection, err = job.Watch(j, func() (*solvers.Inspection, error) { return solvers.Inspect(j.Ctx, in.program) })
	}
	if job.StoppedEarly(err) {
		return j.Deliver(job.Answer{Outcome: j.UnknownOutcome()}, nil)
	}
	if err != nil {
		return err
	}
	done := job.Answer{Outcome: j.UnknownOutcome(), Members: in.members}
	done.Stopped, done.Elapsed = solvers.StopDone, time.Since(job.ProcessStart)
	return j.Print(in.lines, func(o *jsonout.Object) { j.AnswerMembers(o, done) })
}

var classNames = map[model.Class]string{
	model.ZeroOne:          "0/1 packing",
	model.ColumnRestricted: "column-restricted packing",
	model.General:          "general packing",
}

var sideRowMeanings = map[string]string{
	"choice":      "exactly one of a group",
	"quota":       "at least or exactly so much",
	"implication": "x only with y, or with one of several",
	"switch":      "a capacity that a variable opens",
	"balance":     "an equality or a range with mixed signs",
	"general":     "any other linear constraint",
}

func (in inspection) lines(s *plain.Summary) {
	s.Line("model", "%s, %s", in.sense(), sizeText(in.Written))
	if in.SideRows != nil {
		s.Line("class", "packing with side rows (side constraints): packip solves it, with no rounding guarantee")
		label := "side rows"
		for _, kind := range in.SideRows {
			s.Line(label, "%s: %d (%s)", kind.Kind, kind.Count, sideRowMeanings[kind.Kind])
			label = ""
		}
		return
	}
	if in.Class == "" {
		s.Line("class", "%s", in.Reason)
		if in.Delegated {
			s.Line("solver", "lp_solve")
		}
		return
	}
	if isCovering(in.program) {
		s.Line("class", "covering, solved as a %s of the units that are left out", classNames[in.Class])
	} else {
		s.Line("class", "%s", classNames[in.Class])
	}
	if in.Packed != in.Written {
		s.Line("packing form", "%s", sizeText(in.Packed))
	}
	if in.Packed.Nonzeros > 0 {
		s.Line("d", "%d (the most constraints that one variable is in)", in.Sparsity)
		s.Line("B", "%.6g (the least ratio of a capacity to a coefficient)", in.Width)
	}
	if base := in.baseline(); base != 0 {
		s.Line("baseline", "%s (the objective when nothing is packed)", plain.Brief(base))
	}
	for _, g := range in.Guarantees {
		s.Line(string(g.Method), "%s", in.guaranteeText(g))
	}
}

// isCovering reports whether p has constraints, and raising a variable only helps to meet them.
func isCovering(p *model.Program) (covers bool) {
	for j := range p.Columns {
		for _, entry := range p.Columns[j].Entries {
			row := p.Rows[entry.Row]
			below, above := !math.IsInf(row.Lower, -1), !math.IsInf(row.Upper, 1)
			if entry.Value > 0 && above || entry.Value < 0 && below {
				return false
			}
			covers = covers || entry.Value != 0 && (below || above)
		}
	}
	return covers
}

// baseline is the objective from which the theorems' ratios count.
func (in inspection) baseline() float64 {
	for _, g := range in.Guarantees {
		if g.Method == solvers.Alteration { // it always applies
			return g.Least
		}
	}
	return 0
}

func (in inspection) guaranteeText(g solvers.Guarantee) string {
	if g.Reason != "" {
		return "does not apply: " + g.Reason
	}
	text := "guarantees " + plain.Percent(g.Ratio) + " of the LP relaxation"
	if in.baseline() != 0 {
		text += "'s gain over the baseline"
	}
	if g.Grouped {
		text += ", counting each group of alternatives as one choice"
	}
	differs := func(other solvers.Guarantee) bool { return other.Reason == "" && other.Least != g.Least }
	if g.Method == solvers.FKG && slices.ContainsFunc(in.Guarantees, differs) {
		side := "at most"
		if in.program.Maximize {
			side = "at least"
		}
		text += fmt.Sprintf(", and %s %s (the best single variable)", side, plain.Brief(g.Least))
	}
	return text
}

func (in inspection) members(o *jsonout.Object) {
	o.Set("sense", in.sense())
	setSize(o, in.Written)
	o.Set("class", jsonout.OrNull(string(in.Class)))
	if in.SideRows == nil {
		o.Set("reason", jsonout.OrNull(in.Reason))
	} else {
		o.Set("reason", in.Reason+"; packip solves it as a packing with side rows")
	}
	o.Set("delegated", in.Delegated)
	if in.SideRows == nil {
		o.Set("side_rows", nil)
	} else {
		o.List("side_rows", len(in.SideRows), func(k int, item *jsonout.Object) {
			item.Set("kind", in.SideRows[k].Kind)
			item.Set("count", in.SideRows[k].Count)
		})
	}
	if in.Class == "" {
		o.Set("packing_form", nil)
	} else {
		o.Nest("packing_form", func(form *jsonout.Object) { setSize(form, in.Packed) })
	}
	entries := in.Packed.Nonzeros > 0
	o.Set("d", known(entries, float64(in.Sparsity)))
	o.Set("B", known(entries, in.Width))
	o.List("theorems", len(in.Guarantees), func(i int, item *jsonout.Object) {
		g := in.Guarantees[i]
		item.Set("method", g.Method)
		item.Set("ratio", known(g.Reason == "", g.Ratio))
		item.Set("reason", jsonout.OrNull(g.Reason))
		item.Set("least", known(g.Reason == "", g.Least))
		item.Set("grouped", g.Grouped)
	})
}

func (in inspection) sense() string {
	if in.program.Maximize {
		return "maximize"
	}
	return "minimize"
}

// known returns v if ok, and else the NaN that stands for no value.
func known(ok bool, v float64) float64 {
	if ok {
		return v
	}
	return math.NaN()
}

func sizeText(size solvers.Size) string {
	return fmt.Sprintf("%s, %s, %s", plain.Plural(size.Rows, "constraint"), plain.Plural(size.Columns, "variable"), plain.Plural(size.Nonzeros, "nonzero"))
}

func setSize(o *jsonout.Object, size solvers.Size) {
	o.Set("rows", size.Rows)
	o.Set("columns", size.Columns)
	o.Set("nonzeros", size.Nonzeros)
}
