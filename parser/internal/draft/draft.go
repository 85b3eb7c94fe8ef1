// Package draft collects a program while a reader of any format finds its parts,
// with every digit and within the limit on size.
package draft

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/packip/packip/model"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/nametable"
	"github.com/packip/packip/parser/internal/numeral"
	"github.com/packip/packip/parser/internal/pile"
)

var errInfiniteSide = errors.New("this asks for a value >= +infinity or <= -infinity, since a bound or right-hand side of 1e20 or more counts as infinite; scale it down")

// Draft is a program that is being read, in any dialect.
type Draft struct {
	Program     model.Program // without its rows and columns
	Rows        pile.Pile[model.Row]
	Columns     pile.Pile[Column]
	EntryBlocks [][]model.Entry     // the columns' entries in order; no column spans two blocks
	reserved    chan []model.Column // from ReserveColumns, or nil
	RowNames    *nametable.Table
	ColumnNames *nametable.Table
	Budget      Budget
	Warnings    input.Warnings
	// CommentMaximizes tells that the file states no sense, but a comment says to maximize.
	CommentMaximizes bool
}

// Column is what a file has said of a column so far. Without its name and
// entries it is half the size of a [model.Column], and holds no pointer.
type Column struct {
	Objective, Lower, Upper float64
	EntryCount              int32 // in EntryBlocks
	Integer                 bool
	HasLower, HasUpper      bool
	Binary                  bool // listed so in CPLEX LP
}

// New returns an empty draft with room for maxNonzeros, or for 0 the default.
func New(maxNonzeros int64) *Draft {
	return &Draft{RowNames: nametable.New(), ColumnNames: nametable.New(), Budget: newBudget(maxNonzeros)}
}

// AddRow adds a row without limits. Its name is new, or empty.
func (d *Draft) AddRow(name []byte) (int, error) {
	if len(name) > input.MaxToken {
		return 0, input.ErrLongName
	}
	i, row := d.Rows.Size, model.Row{Lower: math.Inf(-1), Upper: math.Inf(1)}
	if len(name) > 0 {
		row.Name = d.RowNames.Add(name, i)
	}
	d.Rows.Push(row)
	d.Budget.Bytes += int64(RowBytes + len(name))
	return i, d.Budget.Check()
}

// AddColumn adds a continuous column from 0 up. Its name is new.
func (d *Draft) AddColumn(name []byte) (int, error) {
	if len(name) > input.MaxToken {
		return 0, input.ErrLongName
	}
	j := d.Columns.Size
	d.ColumnNames.Add(name, j)
	d.Columns.Push(Column{Upper: math.Inf(1)})
	d.Budget.Bytes += int64(ColumnBytes + len(name))
	return j, d.Budget.Check()
}

// ColumnName returns the name of column j.
func (d *Draft) ColumnName(j int) string { return d.ColumnNames.Name(j) }

// Exact returns what Keep has recorded at place, or nil. Even in an empty map a
// look-up with such a key is slow.
func (d *Draft) Exact(place model.Place) *big.Rat {
	if len(d.Program.Exact) == 0 {
		return nil
	}
	return d.Program.Exact[place]
}

// Keep records the digits of n that its float64 lacks, and returns that float64.
func (d *Draft) Keep(place model.Place, n numeral.Number) float64 {
	if n.Exact == nil {
		if old := d.Exact(place); old != nil {
			d.Budget.Bytes -= ExactSize(old)
			delete(d.Program.Exact, place)
		}
		return n.Value
	}
	if d.Program.Exact == nil {
		d.Program.Exact = map[model.Place]*big.Rat{}
	}
	d.Budget.Bytes += ExactSize(n.Exact) - ExactSize(d.Program.Exact[place])
	d.Program.Exact[place] = n.Exact
	return n.Value
}

// ExactSize returns the memory that r, which may be nil, takes of the budget.
func ExactSize(r *big.Rat) int64 {
	if r == nil {
		return 0
	}
	return int64(exactBytes + (r.Num().BitLen()+r.Denom().BitLen())/8)
}

// field returns where the number at place, which is no entry, is stored.
func (d *Draft) field(place model.Place) *float64 {
	switch place.Field {
	case model.FieldObjective:
		return &d.Columns.At(place.Column).Objective
	case model.FieldRowLower:
		return &d.Rows.At(place.Row).Lower
	case model.FieldRowUpper:
		return &d.Rows.At(place.Row).Upper
	case model.FieldColumnLower:
		return &d.Columns.At(place.Column).Lower
	case model.FieldColumnUpper:
		return &d.Columns.At(place.Column).Upper
	default:
		return &d.Program.Constant
	}
}

// Get returns the number at place, which is no entry.
func (d *Draft) Get(place model.Place) numeral.Number {
	return numeral.Number{Value: *d.field(place), Exact: d.Exact(place)}
}

// Set stores n at place, which is no entry, if n is in range there.
func (d *Draft) Set(place model.Place, n numeral.Number) error {
	var err error
	switch place.Field {
	case model.FieldRowLower, model.FieldColumnLower:
		if n = n.AsLimit(); !(n.Value < numeral.Infinity.Value) {
			err = errInfiniteSide
		}
	case model.FieldRowUpper, model.FieldColumnUpper:
		if n = n.AsLimit(); !(n.Value > -numeral.Infinity.Value) {
			err = errInfiniteSide
		}
	default:
		err = n.CheckCoefficient()
	}
	if err == nil {
		err = n.CheckTiny()
	}
	if err != nil {
		return err
	}
	*d.field(place) = d.Keep(place, n)
	return d.Budget.Check()
}

// Relation says which sides of a row or column a number limits.
type Relation uint8

// The relations >=, <= and =.
const (
	AtLeast Relation = 1 << iota
	AtMost
	EqualTo = AtLeast | AtMost
)

// LimitRow sets the limits of row i that r names.
func (d *Draft) LimitRow(i int, r Relation, n numeral.Number) error {
	return d.limit(RowLower(i), RowUpper(i), r, n)
}

// LimitColumn sets the bounds of column j that r names.
func (d *Draft) LimitColumn(j int, r Relation, n numeral.Number) error {
	column := d.Columns.At(j)
	column.HasLower = column.HasLower || r&AtLeast != 0
	column.HasUpper = column.HasUpper || r&AtMost != 0
	return d.limit(ColumnLower(j), ColumnUpper(j), r, n)
}

func (d *Draft) limit(lower, upper model.Place, r Relation, n numeral.Number) error {
	if r&AtLeast != 0 {
		if err := d.Set(lower, n); err != nil {
			return err
		}
	}
	if r&AtMost != 0 {
		return d.Set(upper, n)
	}
	return nil
}

// BoundColumn sets both bounds of column j.
func (d *Draft) BoundColumn(j int, lower, upper numeral.Number) error {
	return cmp.Or(d.LimitColumn(j, AtLeast, lower), d.LimitColumn(j, AtMost, upper))
}

// ReserveColumns has another goroutine fetch the memory for the program's
// columns, once their number is likely to be final. Its page faults take a
// tenth of the time for reading.
func (d *Draft) ReserveColumns() {
	reserved, count := make(chan []model.Column, 1), d.Columns.Size
	d.reserved = reserved
	go func() {
		columns := make([]model.Column, count)
		for part := range slices.Chunk(columns, 1<<10) { // one long clear would hold up the collector
			clear(part)
		}
		reserved <- columns
	}()
}

// Finish returns the program. The draft is of no more use.
func (d *Draft) Finish() *model.Program {
	d.RowNames = nil
	d.ColumnNames.Release()
	p := d.Program
	p.Rows = d.Rows.Slice()
	if d.reserved != nil {
		p.Columns = <-d.reserved
	}
	if p.Columns == nil || len(p.Columns) != d.Columns.Size {
		p.Columns = make([]model.Column, d.Columns.Size)
	}
	var block []model.Entry
	for j := range p.Columns {
		from, to := d.Columns.At(j), &p.Columns[j]
		to.Name, to.Objective, to.Integer = d.ColumnName(j), from.Objective, from.Integer
		to.Lower, to.Upper = from.Lower, from.Upper
		if count := from.EntryCount; count > 0 {
			if len(block) == 0 {
				block, d.EntryBlocks = d.EntryBlocks[0], d.EntryBlocks[1:]
			}
			to.Entries, block = block[:count:count], block[count:]
		}
	}
	if len(p.Exact) == 0 {
		p.Exact = nil
	}
	return &p
}

// ParseSense reads the words for the objective's sense in any dialect.
func ParseSense(word []byte) (maximize, ok bool) {
	if len(word) > len("maximize") {
		return false, false
	}
	switch strings.ToLower(string(word)) {
	case "max", "maximize", "maximise", "maximum":
		return true, true
	case "min", "minimize", "minimise", "minimum":
		return false, true
	}
	return false, false
}

// Mirrored returns the relation with its two sides swapped.
func (r Relation) Mirrored() Relation { return r&AtLeast<<1 | r&AtMost>>1 }
