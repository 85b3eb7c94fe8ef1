package report

import (
	"fmt"
	"math"

	"github.com/packip/packip/cli/internal/standings"
)

// comparedModels is the most models that get a table of their own.
const comparedModels = 100

// Comparison sets the solvers side by side: summed up if there are several
// models, and then on each.
func Comparison(tables []standings.Table) (sections []*Section) {
	if len(tables) > 1 {
		sections = append(sections, totals(tables))
	}
	for _, t := range tables[:min(len(tables), comparedModels)] {
		sections = append(sections, standing(t))
	}
	return sections
}

func totals(tables []standings.Table) *Section {
	t := &table{Head: []cell{
		textCell("Solver"), textCell("Best on"), numberCell("With a solution"), numberCell("Proven"),
		numberCell("Faults"), numberCell("Mean behind best"), numberCell("Seconds"),
	}}
	for _, total := range standings.Totals(tables) {
		t.Rows = append(t.Rows, []cell{
			textCell(clip(total.Solver, nameLength)),
			barCell(float64(total.Best)/float64(total.Models), count(total.Best)+" of "+count(total.Models)),
			numberCell(count(total.Solved)), numberCell(count(total.Proven)), numberCell(count(total.Faults)),
			numberCell(gapText(total.MeanGap)), numberCell(fmt.Sprintf("%.2f", total.Elapsed.Seconds())),
		})
	}
	note := "The mean distance is to each model's best solution, not to a bound, over the models on which the solver has a solution. A fault is a wrong answer, a crash or an overrun."
	if len(tables) > comparedModels {
		note += fmt.Sprintf(" Only the first %d models are shown below.", comparedModels)
	}
	return &Section{Title: "All " + count(len(tables)) + " models", Note: note, Table: t, Wide: true}
}

func standing(s standings.Table) *Section {
	section := &Section{Title: clip(s.Model, textLength), Note: clip(s.Error, textLength), Wide: true}
	if s.Error != "" {
		return section
	}
	section.Note = "Less is better."
	if s.Maximize {
		section.Note = "More is better."
	}
	section.Note += " Each solver is measured against the best solution that passed the exact check."
	section.Table = &table{Head: []cell{
		textCell("Solver"), textCell("Behind best"), numberCell("Objective"), numberCell("Bound"),
		numberCell("Proven"), numberCell("Seconds"), textCell(""),
	}}
	widest := 0.0
	for _, row := range s.Rows {
		if row.Gap > widest {
			widest = row.Gap
		}
	}
	for _, row := range s.Rows {
		section.Table.Rows = append(section.Table.Rows, standingRow(row, widest))
	}
	return section
}

// standingRow shows a row's gap as a share of the widest on its model.
func standingRow(row standings.Row, widest float64) []cell {
	solver, remark := textCell(clip(row.Solver, nameLength)), textCell(clip(row.Remark(number), 2*nameLength))
	bar, proven := barCell(row.Gap/widest, gapText(row.Gap)), ""
	switch {
	case math.IsNaN(row.Gap):
		bar = cell{}
	case row.Kind != standings.Solver:
		bar.Kind = "bar muted"
	}
	if row.Faulty() {
		solver.Kind, remark.Kind = "bad", "bad"
	} else if row.Gap == 0 {
		solver.Kind = "good"
	}
	if row.Proven() {
		proven = "yes"
	}
	return []cell{
		solver, bar, numberCell(number(row.Objective)), numberCell(number(row.Bound)),
		numberCell(proven), numberCell(fmt.Sprintf("%.2f", row.Elapsed.Seconds())), remark,
	}
}

func gapText(gap float64) string {
	if math.IsNaN(gap) {
		return number(gap)
	}
	return estimate(100*gap) + "%"
}
