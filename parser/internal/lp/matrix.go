package lp

import (
	"strconv"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser/internal/draft"
	"github.com/packip/packip/parser/internal/numeral"
	"github.com/packip/packip/parser/internal/pile"
)

type lpEntry struct {
	row, column int32
	value       float64
}

// addEntry adds n to the coefficient of column j in the open row.
func (r *reader) addEntry(j int, n numeral.Number) error {
	last, place := &r.lastEntry[j], draft.EntryPlace(r.Rows.Size, j)
	if int(*last) <= r.rowStart {
		r.entries.Push(lpEntry{row: int32(place.Row), column: int32(j)})
		*last = int32(r.entries.Size)
		r.Budget.Nonzeros++
	} else {
		n = n.Plus(r.coefficient(int(*last) - 1))
	}
	r.entries.At(int(*last) - 1).value = r.Keep(place, n)
	if err := n.CheckCoefficient(); err != nil {
		return err
	}
	return r.Budget.Check()
}

func (r *reader) subtractEntry(j int, n numeral.Number) error { return r.addEntry(j, n.Negated()) }

func (r *reader) coefficient(k int) numeral.Number {
	entry := r.entries.At(k)
	return numeral.Number{Value: entry.value, Exact: r.Exact(draft.EntryPlace(int(entry.row), int(entry.column)))}
}

// dropRow forgets the entries of the open row.
func (r *reader) dropRow() {
	for ; r.entries.Size > r.rowStart; r.entries.Size-- {
		j := int(r.entries.At(r.entries.Size - 1).column)
		r.lastEntry[j] = 0
		r.Keep(draft.EntryPlace(r.Rows.Size, j), numeral.Number{})
		r.Budget.Nonzeros--
	}
}

// nameRows calls a row without a label R and its number, as lp_solve does.
func (r *reader) nameRows() {
	var name []byte
	for i := range r.Rows.Size {
		if row := r.Rows.At(i); row.Name == "" {
			name = strconv.AppendInt(append(name[:0], 'R'), int64(i+1), 10)
			for r.RowNames.Has(name) {
				name = append(name, '_')
			}
			row.Name = r.RowNames.Add(name, i)
		}
	}
}

// transpose hands the entries other than 0 to their columns.
func (r *reader) transpose() {
	ends := make([]int32, r.Columns.Size+1)
	for k := range r.entries.Size {
		if entry := r.entries.At(k); entry.value != 0 {
			ends[entry.column+1]++
		}
	}
	for j := range r.Columns.Size {
		r.Columns.At(j).EntryCount = ends[j+1]
		ends[j+1] += ends[j]
	}
	all := make([]model.Entry, ends[r.Columns.Size])
	for k := range r.entries.Size {
		if entry := r.entries.At(k); entry.value != 0 {
			all[ends[entry.column]] = model.Entry{Row: int(entry.row), Value: entry.value}
			ends[entry.column]++
		}
	}
	r.entries, r.EntryBlocks = pile.Pile[lpEntry]{}, [][]model.Entry{all}
}
