package integer

import (
	"fmt"
	"math"

	"github.com/packip/packip/internal/numeric"
)

const (
	// looseRange is the range of a column from which better bounds are sought.
	looseRange = 1 << 20
	// derivePasses limits the derivation to so many passes over the matrix, plus
	// deriveFloor entries.
	derivePasses, deriveFloor = 30, 1 << 20
)

// deriver finds bounds for the loose columns, by activity-based bound tightening
// and dual bound strengthening (Achterberg, Bixby, Gu, Rothberg and Weninger,
// "Presolve reductions in mixed integer programming", 2020). It works in floating
// point, and rounds every bound outward by more than its error.
type deriver struct {
	*builder
	loose       []bool
	least, most []extreme // of each row's activity, when it was last visited
	queue       []int
	queued      []bool
	budget      int
}

// extreme is the least or the most that a row's activity can be.
type extreme struct {
	sum, slop float64 // of the finite terms, and a bound on its error
	infinite  int     // how many terms are not
}

func (e *extreme) add(term float64) {
	if math.IsInf(term, 0) {
		e.infinite++
	} else {
		e.sum, e.slop = e.sum+term, e.slop+math.Abs(term)
	}
}

// reaches returns the value at which a column with entry a brings the row to
// limit while the others are at this extreme, with its error. In the extreme the
// column itself stands at own.
func (e extreme) reaches(limit, a, own float64) (value, slop float64, ok bool) {
	if math.IsInf(own, 0) {
		e.infinite--
	} else {
		e.sum -= a * own
	}
	value = (limit - e.sum) / a
	return value, (e.slop + 4*numeric.Roundoff*math.Abs(limit)) / math.Abs(a), e.infinite == 0 && !math.IsInf(value, 0)
}

func (b *builder) deriveBounds() error {
	d := deriver{builder: b, loose: make([]bool, len(b.lower)), budget: derivePasses*len(b.index) + deriveFloor}
	for j := range d.loose {
		d.loose[j] = b.program.Columns[j].Integer && b.upper[j]-b.lower[j] >= looseRange
	}
	columns, rows := marked(d.loose), len(b.program.Rows)
	if len(columns) == 0 {
		return nil
	}
	d.least, d.most, d.queued = make([]extreme, rows), make([]extreme, rows), make([]bool, rows)
	for _, j := range columns {
		d.enqueue(j)
	}
	for first := true; first || len(d.queue) > 0 && d.budget > 0; first = false {
		if err := d.propagate(); err != nil {
			return err
		}
		// Each row is as it was last visited, so the bounds must not change midway.
		lower, upper := make([]float64, len(columns)), make([]float64, len(columns))
		for k, j := range columns {
			lower[k], upper[k] = d.needed(j)
		}
		for k, j := range columns {
			d.tighten(j, lower[k], upper[k])
		}
	}
	return nil
}

func (d *deriver) enqueue(j int) {
	for _, entry := range d.program.Columns[j].Entries {
		if !d.queued[entry.Row] {
			d.queue, d.queued[entry.Row] = append(d.queue, entry.Row), true
		}
	}
}

// tighten gives column j the bounds if they are better by enough to matter: that
// keeps two rows from trading tiny steps for ever.
func (d *deriver) tighten(j int, lower, upper float64) (changed bool) {
	was := d.upper[j] - d.lower[j]
	lower, upper = max(lower, d.lower[j]), min(upper, d.upper[j])
	closes := math.IsInf(d.lower[j], 0) != math.IsInf(lower, 0) || math.IsInf(d.upper[j], 0) != math.IsInf(upper, 0)
	if !closes && !(upper-lower < 0.9*was) {
		return false
	}
	d.lower[j], d.upper[j] = lower+0, upper+0
	d.enqueue(j)
	return true
}

// propagate tightens bounds to what the rows in the queue imply, and measures
// those rows.
func (d *deriver) propagate() error {
	for ; len(d.queue) > 0; d.queue = d.queue[1:] {
		i := d.queue[0]
		d.queued[i] = false
		d.measure(i)
		columns, values := d.row(i)
		if d.budget -= len(columns) + 1; d.budget < 0 {
			continue
		}
		for e, j := range columns {
			if !d.loose[j] {
				continue
			}
			if lower, upper := d.implied(i, int(j), values[e]); d.tighten(int(j), lower, upper) {
				d.implying[i] = true
			}
			if d.lower[j] > d.upper[j] {
				return d.infeasible(fmt.Sprintf("no value of variable %s meets constraint %s", d.columnName(int(j)), d.rowName(i)))
			}
		}
	}
	return nil
}

func (d *deriver) measure(i int) {
	var least, most extreme
	columns, values := d.row(i)
	for e, j := range columns {
		low, high := d.ends(int(j), values[e])
		least.add(values[e] * low)
		most.add(values[e] * high)
	}
	share := float64(len(columns)+8) * numeric.Roundoff
	least.slop, most.slop = least.slop*share, most.slop*share
	d.least[i], d.most[i] = least, most
}

// ends returns the values at which column j adds least and most to a row where
// it has the entry a.
func (d *deriver) ends(j int, a float64) (low, high float64) {
	if a > 0 {
		return d.lower[j], d.upper[j]
	}
	return d.upper[j], d.lower[j]
}

// implied returns the bounds that row i sets on column j, whose entry there is a.
func (d *deriver) implied(i, j int, a float64) (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	low, high := d.ends(j, a)
	bound := func(others extreme, limit, own float64, above bool) {
		switch value, slop, ok := others.reaches(limit, a, own); {
		case !ok:
		case above:
			upper = math.Floor(value + slop)
		default:
			lower = math.Ceil(value - slop)
		}
	}
	bound(d.least[i], d.program.Rows[i].Upper, low, a > 0)
	bound(d.most[i], d.program.Rows[i].Lower, high, a < 0)
	return lower, upper
}

// needed returns bounds on column j that keep an optimum. If raising it earns
// nothing, it need not pass the value at which it meets, whatever the others do,
// every limit that raising it helps. The same holds for lowering it.
func (d *deriver) needed(j int) (lower, upper float64) {
	lower, upper = d.upper[j], d.lower[j]
	entries := d.program.Columns[j].Entries
	d.budget -= len(entries) + 1
	for _, entry := range entries {
		a, row := entry.Value, d.program.Rows[entry.Row]
		if a == 0 {
			continue
		}
		low, high := d.ends(j, a)
		meet := func(others extreme, limit, own float64, byRaising bool) {
			value, slop, ok := others.reaches(limit, a, own)
			if !ok {
				value, slop = 0, math.Inf(1)
			}
			switch {
			case math.IsInf(limit, 0):
			case byRaising:
				upper = max(upper, math.Ceil(value+slop))
			default:
				lower = min(lower, math.Floor(value-slop))
			}
		}
		meet(d.least[entry.Row], row.Lower, low, a > 0)
		meet(d.most[entry.Row], row.Upper, high, a < 0)
	}
	lower, upper = lower-d.spare, upper+d.spare
	switch gain := d.gain(j); {
	case gain <= 0 && !math.IsInf(upper, 0) && upper < d.upper[j]:
		return d.lower[j], upper
	case gain >= 0 && !math.IsInf(lower, 0):
		return lower, d.upper[j]
	case gain == 0 && math.IsInf(upper, -1): // nothing minds a lower value
		return d.lower[j], d.spare
	}
	return d.lower[j], d.upper[j]
}
