package report

import (
	"fmt"
	"strings"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers"
)

// namedChanges is the most variables that one cell names.
const namedChanges = 6

// Alternatives lists the solutions by how each differs from the best. It returns
// nil if there are none.
func Alternatives(p *model.Program, solutions []solvers.Alternative, proven bool) *Section {
	if len(solutions) == 0 {
		return nil
	}
	t := &table{Head: []cell{
		numberCell("Solution"), numberCell("Objective"), numberCell("Variables changed"), textCell("Raised"), textCell("Lowered"),
	}}
	for k, s := range solutions[:min(len(solutions), tableRows)] {
		var raised, lowered []string
		for j, best := range solutions[0].Solution {
			if value := s.Solution[j]; value > best {
				raised = append(raised, name(p.Columns[j].Name, j)+" = "+number(value))
			} else if value < best {
				lowered = append(lowered, name(p.Columns[j].Name, j)+" = "+number(value))
			}
		}
		t.Rows = append(t.Rows, []cell{
			numberCell(count(k + 1)), numberCell(number(s.Objective)), numberCell(count(len(raised) + len(lowered))),
			listCell(raised), listCell(lowered),
		})
	}
	note := "These are not proven to be the best solutions."
	if proven {
		note = "These are proven to be the best solutions."
	}
	note += " Changes are from the first."
	if len(solutions) > tableRows {
		note += fmt.Sprintf(" Only %d of %s are shown.", tableRows, count(len(solutions)))
	}
	return &Section{Title: "Alternative solutions", Note: note, Table: t, Wide: true}
}

func listCell(items []string) cell {
	text := strings.Join(items[:min(len(items), namedChanges)], ", ")
	if more := len(items) - namedChanges; more > 0 {
		text += " and " + count(more) + " more"
	}
	return textCell(text)
}

// Conflict lists the constraints that make p infeasible. It returns nil if there are none.
func Conflict(p *model.Program, rows []int) *Section {
	if len(rows) == 0 {
		return nil
	}
	t := &table{Head: []cell{textCell("Constraint"), numberCell("At least"), numberCell("At most")}}
	for _, i := range rows[:min(len(rows), tableRows)] {
		row := p.Rows[i]
		t.Rows = append(t.Rows, []cell{textCell(name(row.Name, i)), numberCell(number(row.Lower)), numberCell(number(row.Upper))})
	}
	note := "No solution within the variables' bounds meets all of these. Loosen or remove at least one of them."
	if len(rows) > tableRows {
		note += fmt.Sprintf(" Only %d of %s are shown.", tableRows, count(len(rows)))
	}
	return &Section{Title: "Conflicting constraints", Note: note, Table: t, Wide: true}
}
