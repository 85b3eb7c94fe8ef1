package cli

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

func inspectCommand() *cli.Command {
	return &cli.Command{
		Name:      "inspect",
		Usage:     "show a model's class, its sizes and what each theorem promises",
		ArgsUsage: "MODEL",
		Flags:     slices.Concat(untimedFlags(), modelFlags()),
		Action:    actionWithin(0, inspect),
	}
}

// inspection is what inspect reports.
type inspection struct {
	*solvers.Inspection
	program *model.Program
}

func inspect(j *job) (err error) {
	var in inspection
	if in.program, err = j.readModel(j.flags.Args().First()); err == nil {
		in.Inspection, err = watch(j, func() (*solvers.Inspection, error) { return solvers.Inspect(j.ctx, in.program) })
	}
	if stoppedEarly(err) {
		return j.deliver(answer{Outcome: j.unknownOutcome()}, nil)
	}
	if err != nil {
		return err
	}
	done := answer{Outcome: j.unknownOutcome(), members: in.members}
	done.Stopped, done.Elapsed = solvers.StopDone, time.Since(processStart)
	return j.print(in.lines, func(o *object) { j.answerMembers(o, done) })
}

var classNames = map[model.Class]string{
	model.ZeroOne:          "0/1 packing",
	model.ColumnRestricted: "column-restricted packing",
	model.General:          "general packing",
}

func (in inspection) lines(s *summary) {
	s.line("model", "%s, %s", in.sense(), sizeText(in.Written))
	if in.Class == "" {
		s.line("class", "%s", in.Reason)
		return
	}
	s.line("class", "%s", classNames[in.Class])
	if in.Packed != in.Written {
		s.line("packing form", "%s", sizeText(in.Packed))
	}
	if in.Packed.Nonzeros > 0 {
		s.line("d", "%d (the most entries in a column)", in.Sparsity)
		s.line("B", "%.6g (the least ratio of a capacity to an entry)", in.Width)
	}
	for _, g := range in.Guarantees {
		if g.Reason != "" {
			s.line(string(g.Method), "does not apply: %s", g.Reason)
		} else {
			s.line(string(g.Method), "keeps at least %s of the relaxation", percent(g.Ratio))
		}
	}
}

func (in inspection) members(o *object) {
	o.set("sense", in.sense())
	setSize(o, in.Written)
	o.set("class", orNull(string(in.Class)))
	o.set("reason", orNull(in.Reason))
	if in.Class == "" {
		o.set("packing_form", nil)
	} else {
		o.nest("packing_form", func(form *object) { setSize(form, in.Packed) })
	}
	entries := in.Packed.Nonzeros > 0
	o.set("d", known(entries, float64(in.Sparsity)))
	o.set("B", known(entries, in.Width))
	o.list("theorems", len(in.Guarantees), func(i int, item *object) {
		g := in.Guarantees[i]
		item.set("method", g.Method)
		item.set("ratio", known(g.Reason == "", g.Ratio))
		item.set("reason", orNull(g.Reason))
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
	return fmt.Sprintf("%s, %s, %s", plural(size.Rows, "row"), plural(size.Columns, "column"), plural(size.Nonzeros, "nonzero"))
}

func setSize(o *object, size solvers.Size) {
	o.set("rows", size.Rows)
	o.set("columns", size.Columns)
	o.set("nonzeros", size.Nonzeros)
}
