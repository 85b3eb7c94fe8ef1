package rounding

import (
	"fmt"
	"math"
	"slices"

	"github.com/packip/packip/model"
)

const (
	// maxWidth caps B, which is infinite where no row counts. Every theorem
	// holds for a smaller B as well, and at this one nothing is lost.
	maxWidth = 1e15
	// sizeTolerance is the share of a row's capacity by which two entries may
	// differ and still be the same. The form's own rounding stays below it.
	sizeTolerance = 0x1p-46
)

// role is the part that a row plays in the theorems.
type role uint8

const (
	counted role = iota // a row of (D2)
	choice              // a group's own row, which is (D1)
	implied             // a row that is empty, or that (D1) keeps within capacity
)

// Names gives the names of a form's rows and columns, for messages.
type Names struct{ Row, Column func(index int) string }

// Program is a packing program with the parameters that the theorems ask about.
// It is never changed once built.
type Program struct {
	*model.Packing
	// RowCount is m and Sparsity is d, both at least 1, and Width is B.
	RowCount, Sparsity int
	Width              float64
	// Imbalance tells why the program is not balanced, and is nil if it is:
	// column-restricted, with no entry above the least capacity (17).
	Imbalance error

	names     Names
	unit      []float64 // what 1 in each row is as written
	roles     []role
	choiceRow []int32 // of each column's group, or −1; nil without groups
	least     int32   // the counted row of least capacity as written, or −1
	narrowest int32   // a row at which Width is reached
	topColumn int     // a column of the largest profit
	topProfit float64
	multiple  bool // whether some column can exceed 1
}

// New measures the inner packing of form. If groups is not nil it has a number
// for each column of the form; see findGroups.
func New(form *model.Form, groups []int, names Names) (*Program, error) {
	p := &Program{Packing: form.Inner, names: names, unit: form.RowUnit, roles: make([]role, len(form.RowUnit)), least: -1}
	for i := range p.roles {
		if rows, _ := p.Rows.Line(i); len(rows) == 0 {
			p.roles[i] = implied
		}
	}
	if err := p.findGroups(groups); err != nil {
		return nil, err
	}
	largest := p.measureRows()
	p.measureColumns()
	if p.least >= 0 && (form.Class == model.General || largest > p.writtenCapacity(p.least)) {
		p.findImbalance()
	}
	return p, nil
}

// measureRows also returns the largest entry, as written, of a counted row.
func (p *Program) measureRows() (largest float64) {
	p.Width = maxWidth
	for i, role := range p.roles {
		if role != counted {
			continue
		}
		p.RowCount++
		if p.least < 0 || p.writtenCapacity(int32(i)) < p.writtenCapacity(p.least) {
			p.least = int32(i)
		}
		_, values := p.Rows.Line(i)
		entry := float64(slices.Max(values))
		if width := float64(p.Capacity[i]) / entry; width < p.Width {
			p.Width, p.narrowest = width, int32(i)
		}
		largest = max(largest, entry*p.unit[i])
	}
	p.RowCount = max(p.RowCount, 1)
	return largest
}

func (p *Program) measureColumns() {
	p.Sparsity = 1
	for j, profit := range p.Profit {
		if float64(profit) > p.topProfit {
			p.topColumn, p.topProfit = j, float64(profit)
		}
		p.multiple = p.multiple || p.Upper[j] > 1
		if rows, _ := p.Columns.Line(j); len(rows) > p.Sparsity {
			count := 0
			for _, i := range rows {
				if p.roles[i] == counted {
					count++
				}
			}
			p.Sparsity = max(p.Sparsity, count)
		}
	}
}

func (p *Program) findImbalance() {
	for j := 0; j < len(p.Profit) && p.Imbalance == nil; j++ {
		p.Imbalance = p.checkBalance(j)
	}
}

func (p *Program) checkBalance(j int) error {
	size := p.size(j)
	rows, values := p.Columns.Line(j)
	for e, i := range rows {
		if entry := float64(values[e]) * p.unit[i]; p.roles[i] == counted && entry > size+sizeTolerance*p.writtenCapacity(i) {
			return fmt.Errorf("variable %s has the different coefficients %.12g and %.12g", p.names.Column(j), size, entry)
		}
	}
	if least := p.writtenCapacity(p.least); size > least*(1+sizeTolerance) {
		return fmt.Errorf("variable %s has the coefficient %.12g, more than the right-hand side %.12g of constraint %s",
			p.names.Column(j), size, least, p.names.Row(int(p.least)))
	}
	return nil
}

// size returns the least entry of column j as written, which in a balanced
// program is its demand ρ. It is 0 for a column in no counted row.
func (p *Program) size(j int) float64 {
	size := math.Inf(1)
	rows, values := p.Columns.Line(j)
	for e, i := range rows {
		if p.roles[i] == counted {
			size = min(size, float64(values[e])*p.unit[i])
		}
	}
	if math.IsInf(size, 1) {
		return 0
	}
	return size
}

func (p *Program) writtenCapacity(i int32) float64 { return float64(p.Capacity[i]) * p.unit[i] }

// needBalance is the hypothesis of Theorem 5.1. The paper assumes (17) there
// without saying so, and the theorem fails without it.
func (p *Program) needBalance() error {
	if p.Imbalance != nil {
		return fmt.Errorf("the model is not balanced: %w", p.Imbalance)
	}
	return nil
}

// needWidth is the hypothesis B > 1.
func (p *Program) needWidth() error {
	if p.Width <= 1 {
		return fmt.Errorf("one variable alone fills constraint %s, so B is 1", p.names.Row(int(p.narrowest)))
	}
	return nil
}

// halved returns what is left of a ratio by Corollary 5.1, where values can exceed 1.
func (p *Program) halved(ratio float64) float64 {
	if p.multiple {
		return ratio / 2
	}
	return ratio
}
