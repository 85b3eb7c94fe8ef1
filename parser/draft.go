package parser

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/packip/packip/model"
)

// The memory that each part of a model takes, for the budget.
const (
	entryBytes  = 16
	rowBytes    = 80
	columnBytes = 110
	exactBytes  = 120
)

var errInfiniteSide = errors.New("a lower limit cannot be +infinity, nor an upper limit -infinity (1e20 and more is infinite)")

// draft is a program that is being read, in any dialect.
type draft struct {
	program     model.Program // without its rows and columns
	rows        pile[model.Row]
	columns     pile[draftColumn]
	entryBlocks [][]model.Entry     // the columns' entries in order; no column spans two blocks
	reserved    chan []model.Column // from reserveColumns, or nil
	rowNames    *nameTable
	columnNames *nameTable
	budget      budget
	warnings    warnings
}

// draftColumn is what a file has said of a column so far. Without its name and
// entries it is half the size of a [model.Column], and holds no pointer.
type draftColumn struct {
	Objective, Lower, Upper float64
	entryCount              int32 // in entryBlocks
	Integer                 bool
	hasLower, hasUpper      bool
	binary                  bool // listed so in CPLEX LP
}

func newDraft(limits Limits) *draft {
	return &draft{rowNames: newNameTable(), columnNames: newNameTable(), budget: budget{limits: limits}}
}

// addRow adds a row without limits. Its name is new, or empty.
func (d *draft) addRow(name []byte) (int, error) {
	if len(name) > maxToken {
		return 0, errLongName
	}
	i, row := d.rows.size, model.Row{Lower: math.Inf(-1), Upper: math.Inf(1)}
	if len(name) > 0 {
		row.Name = d.rowNames.add(name, i)
	}
	d.rows.push(row)
	d.budget.bytes += int64(rowBytes + len(name))
	return i, d.budget.check()
}

// addColumn adds a continuous column from 0 up. Its name is new.
func (d *draft) addColumn(name []byte) (int, error) {
	if len(name) > maxToken {
		return 0, errLongName
	}
	j := d.columns.size
	d.columnNames.add(name, j)
	d.columns.push(draftColumn{Upper: math.Inf(1)})
	d.budget.bytes += int64(columnBytes + len(name))
	return j, d.budget.check()
}

func (d *draft) columnName(j int) string { return d.columnNames.name(j) }

// exact returns what keep has recorded at place, or nil. Even in an empty map a
// look-up with such a key is slow.
func (d *draft) exact(place model.Place) *big.Rat {
	if len(d.program.Exact) == 0 {
		return nil
	}
	return d.program.Exact[place]
}

// keep records the digits of n that its float64 lacks, and returns that float64.
func (d *draft) keep(place model.Place, n number) float64 {
	if n.exact == nil {
		if old := d.exact(place); old != nil {
			d.budget.bytes -= exactSize(old)
			delete(d.program.Exact, place)
		}
		return n.value
	}
	if d.program.Exact == nil {
		d.program.Exact = map[model.Place]*big.Rat{}
	}
	d.budget.bytes += exactSize(n.exact) - exactSize(d.program.Exact[place])
	d.program.Exact[place] = n.exact
	return n.value
}

func exactSize(r *big.Rat) int64 {
	if r == nil {
		return 0
	}
	return int64(exactBytes + (r.Num().BitLen()+r.Denom().BitLen())/8)
}

// field returns where the number at place, which is no entry, is stored.
func (d *draft) field(place model.Place) *float64 {
	switch place.Field {
	case model.FieldObjective:
		return &d.columns.at(place.Column).Objective
	case model.FieldRowLower:
		return &d.rows.at(place.Row).Lower
	case model.FieldRowUpper:
		return &d.rows.at(place.Row).Upper
	case model.FieldColumnLower:
		return &d.columns.at(place.Column).Lower
	case model.FieldColumnUpper:
		return &d.columns.at(place.Column).Upper
	default:
		return &d.program.Constant
	}
}

func (d *draft) get(place model.Place) number {
	return number{*d.field(place), d.exact(place)}
}

// set stores n at place, which is no entry, if n is in range there.
func (d *draft) set(place model.Place, n number) error {
	var err error
	switch place.Field {
	case model.FieldRowLower, model.FieldColumnLower:
		if n = n.asLimit(); !(n.value < infinity.value) {
			err = errInfiniteSide
		}
	case model.FieldRowUpper, model.FieldColumnUpper:
		if n = n.asLimit(); !(n.value > -infinity.value) {
			err = errInfiniteSide
		}
	default:
		err = n.checkCoefficient()
	}
	if err == nil {
		err = n.checkTiny()
	}
	if err != nil {
		return err
	}
	*d.field(place) = d.keep(place, n)
	return d.budget.check()
}

// relation says which sides of a row or column a number limits.
type relation uint8

const (
	atLeast relation = 1 << iota
	atMost
	equalTo = atLeast | atMost
)

func (d *draft) limitRow(i int, r relation, n number) error {
	return d.limit(rowLower(i), rowUpper(i), r, n)
}

func (d *draft) limitColumn(j int, r relation, n number) error {
	column := d.columns.at(j)
	column.hasLower = column.hasLower || r&atLeast != 0
	column.hasUpper = column.hasUpper || r&atMost != 0
	return d.limit(columnLower(j), columnUpper(j), r, n)
}

func (d *draft) limit(lower, upper model.Place, r relation, n number) error {
	if r&atLeast != 0 {
		if err := d.set(lower, n); err != nil {
			return err
		}
	}
	if r&atMost != 0 {
		return d.set(upper, n)
	}
	return nil
}

// boundColumn sets both bounds of column j.
func (d *draft) boundColumn(j int, lower, upper number) error {
	return cmp.Or(d.limitColumn(j, atLeast, lower), d.limitColumn(j, atMost, upper))
}

// reserveColumns has another goroutine fetch the memory for the program's
// columns, once their number is likely to be final. Its page faults take a
// tenth of the time for reading.
func (d *draft) reserveColumns() {
	reserved, count := make(chan []model.Column, 1), d.columns.size
	d.reserved = reserved
	go func() {
		columns := make([]model.Column, count)
		for part := range slices.Chunk(columns, 1<<10) { // one long clear would hold up the collector
			clear(part)
		}
		reserved <- columns
	}()
}

// finish returns the program. The draft is of no more use.
func (d *draft) finish() *model.Program {
	d.rowNames, d.columnNames.slots = nil, nil
	p := d.program
	p.Rows = d.rows.slice()
	if d.reserved != nil {
		p.Columns = <-d.reserved
	}
	if p.Columns == nil || len(p.Columns) != d.columns.size {
		p.Columns = make([]model.Column, d.columns.size)
	}
	var block []model.Entry
	for j := range p.Columns {
		from, to := d.columns.at(j), &p.Columns[j]
		to.Name, to.Objective, to.Integer = d.columnName(j), from.Objective, from.Integer
		to.Lower, to.Upper = from.Lower, from.Upper
		if count := from.entryCount; count > 0 {
			if len(block) == 0 {
				block, d.entryBlocks = d.entryBlocks[0], d.entryBlocks[1:]
			}
			to.Entries, block = block[:count:count], block[count:]
		}
	}
	if len(p.Exact) == 0 {
		p.Exact = nil
	}
	return &p
}

var constantPlace = model.Place{Field: model.FieldConstant}

func objectivePlace(j int) model.Place { return model.Place{Field: model.FieldObjective, Column: j} }
func entryPlace(i, j int) model.Place  { return model.Place{Field: model.FieldEntry, Row: i, Column: j} }
func rowLower(i int) model.Place       { return model.Place{Field: model.FieldRowLower, Row: i} }
func rowUpper(i int) model.Place       { return model.Place{Field: model.FieldRowUpper, Row: i} }
func columnLower(j int) model.Place    { return model.Place{Field: model.FieldColumnLower, Column: j} }
func columnUpper(j int) model.Place    { return model.Place{Field: model.FieldColumnUpper, Column: j} }
