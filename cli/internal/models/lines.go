package models

import (
	"fmt"
	"strings"

	"github.com/packip/packip/cli/internal/plain"
)

const (
	// textWidth keeps a line with a list within 80 columns.
	textWidth = 68
	// shownSolutions and shownConflict keep plain output on one screen.
	shownSolutions = 10
	shownConflict  = 20
)

func (r Result) guaranteeLine(s *plain.Summary) {
	if t := r.Theorem; t != nil {
		s.Line("guarantee", "%s (%s rounding)", plain.Brief(t.Promise), t.Method)
	}
}

// Explain adds the lines that say why there is no solution, and what became of the start.
func (r Result) Explain(s *plain.Summary) {
	r.reasonLines(s)
	r.startLine(s)
}

func (r Result) startLine(s *plain.Summary) {
	if r.StartAccepted {
		s.Line("start", "accepted")
	} else if r.started {
		s.Line("start", "not accepted")
	}
}

func (r Result) reasonLines(s *plain.Summary) {
	if r.Reason != "" {
		s.Line("reason", "%s", r.reason())
	}
	names := r.conflictNames()
	if names == nil {
		return
	}
	s.Line("conflict", "%s cannot hold within the variables' bounds:", plain.Plural(len(names), "constraint"))
	text := strings.Join(names[:min(len(names), shownConflict)], ", ")
	if more := len(names) - shownConflict; more > 0 {
		text += fmt.Sprintf(" and %d more; --json lists them all", more)
	}
	s.Line("", "%s", text)
}

// solutionLines shows each solution if it fits on a line, and else its size.
func (r Result) solutionLines(s *plain.Summary) {
	if r.Solution == nil {
		return
	}
	if r.Solutions == nil {
		text, whole := r.describe(r.Solution)
		if !whole && r.saved == "" {
			text += "; --out FILE saves it"
		}
		s.Line("solution", "%s", text)
		return
	}
	if r.SolutionsProven {
		s.Line("solutions", "%d, proven to be the best", len(r.Solutions))
	} else {
		s.Line("solutions", "%d, not proven to be the best", len(r.Solutions))
	}
	complete := len(r.Solutions) <= shownSolutions
	for k, alternative := range r.Solutions[:min(len(r.Solutions), shownSolutions)] {
		text, whole := r.describe(alternative.Solution)
		s.Line("", "#%d  %s  %s", k+1, plain.Exact(alternative.Objective), text)
		complete = complete && whole
	}
	if more := len(r.Solutions) - shownSolutions; more > 0 {
		s.Line("", "and %d more", more)
	}
	if !complete && r.saved == "" {
		s.Line("", "--out FILE.csv saves them")
	}
}

// describe lists the nonzero variables of x if they fit on a line, and else counts them.
func (r Result) describe(x []float64) (text string, whole bool) {
	used := 0
	for j, value := range x {
		if value == 0 {
			continue
		}
		if used++; len(text) <= textWidth {
			text += " " + r.Program.Columns[j].Name + "=" + plain.Brief(value)
		}
	}
	switch {
	case used == 0:
		return "every variable is 0", true
	case len(text) <= textWidth:
		return text[1:], true
	}
	return fmt.Sprintf("uses %d of %s", used, plain.Plural(len(x), "variable")), false
}
