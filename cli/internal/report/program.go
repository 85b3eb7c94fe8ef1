package report

import (
	"cmp"
	"fmt"
	"math"

	"github.com/packip/packip/model"
)

// TightestRows lists the rows that the solution x brings nearest to a limit, with
// their prices, which may be nil. It returns nil if there is no solution or no row.
func TightestRows(p *model.Program, x, prices []float64) *Section {
	if x == nil || len(p.Rows) == 0 {
		return nil
	}
	activity := make([]float64, len(p.Rows))
	for j, value := range x {
		if value != 0 {
			for _, entry := range p.Columns[j].Entries {
				activity[entry.Row] += entry.Value * value
			}
		}
	}
	tight, full := make([]float64, len(p.Rows)), 0
	for i, row := range p.Rows {
		if tight[i] = max(tightness(activity[i], row.Lower), tightness(activity[i], row.Upper)); tight[i] == 1 {
			full++
		}
	}
	price := func(i int) float64 {
		if prices == nil {
			return math.NaN()
		}
		return prices[i]
	}
	t := &table{Head: []cell{textCell("Constraint"), textCell("Tightness"), numberCell("Activity"), numberCell("Limit")}}
	note := fmt.Sprintf("Binding constraints: %s of %s.", count(full), count(len(p.Rows)))
	if prices != nil {
		t.Head = append(t.Head, numberCell("Dual value"))
		note += " A dual value (shadow price) estimates the gain from loosening the limit by one unit."
	}
	for _, i := range top(len(p.Rows), tableRows, func(a, b int) int {
		return cmp.Or(cmp.Compare(tight[b], tight[a]), cmp.Compare(price(b), price(a)))
	}) {
		t.Rows = append(t.Rows, []cell{
			textCell(name(p.Rows[i].Name, i)), barCell(tight[i], share(tight[i])),
			numberCell(number(activity[i])), numberCell(nearerLimit(p.Rows[i], activity[i])), numberCell(estimate(price(i))),
		}[:len(t.Head)])
	}
	return &Section{Title: "Tightest constraints", Table: t, Note: note}
}

// tightness falls from 1 at the limit to 0 where the slack is as large as the
// limit or the activity. For a capacity it is the share in use.
func tightness(activity, limit float64) float64 {
	slack, size := math.Abs(limit-activity), max(math.Abs(limit), math.Abs(activity))
	switch {
	case math.IsInf(limit, 0):
		return 0
	case slack <= roundoff*size:
		return 1
	}
	return max(0, 1-slack/size)
}

func nearerLimit(row model.Row, activity float64) string {
	switch {
	case math.IsInf(row.Lower, -1) && math.IsInf(row.Upper, 1):
		return number(row.Upper)
	case row.Lower == row.Upper:
		return "= " + number(row.Upper)
	case activity-row.Lower < row.Upper-activity:
		return "≥ " + number(row.Lower)
	}
	return "≤ " + number(row.Upper)
}

// LargestColumns lists the columns that add most to the objective of x. It
// returns nil if x is nil or 0.
func LargestColumns(p *model.Program, x []float64) *Section {
	var used []int
	for j, value := range x {
		if value != 0 {
			used = append(used, j)
		}
	}
	if used == nil {
		return nil
	}
	term := func(k int) float64 { return p.Columns[used[k]].Objective * x[used[k]] }
	largest := top(len(used), tableRows, func(a, b int) int { return cmp.Compare(math.Abs(term(b)), math.Abs(term(a))) })
	t := &table{Head: []cell{textCell("Variable"), numberCell("Value"), {}, numberCell("Contribution")}}
	for _, k := range largest {
		j := used[k]
		t.Rows = append(t.Rows, []cell{
			textCell(name(p.Columns[j].Name, j)), numberCell(number(x[j])),
			barCell(math.Abs(term(k)/term(largest[0])), ""), numberCell(number(term(k))),
		})
	}
	return &Section{
		Title: "Largest contributions", Table: t,
		Note: fmt.Sprintf("Nonzero variables: %s of %s.", count(len(used)), count(len(x))),
	}
}
