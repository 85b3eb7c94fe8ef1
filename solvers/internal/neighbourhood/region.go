package neighbourhood

import (
	"cmp"
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/solvers/internal/domain"
	"github.com/packip/packip/solvers/internal/integer"
)

// radius is how far a column may move beyond its value and the relaxation's.
const radius = 2

// region is a solution, and some of its columns that are open to change. All its
// work is in proportion to those, not to the form.
type region struct {
	*integer.Form
	random         *rng.Source
	point, reduced []float64 // the relaxation's
	// noise is a small reduced profit, which breaks ties among those near 0.
	noise float64
	x     []int64
	rows  []rowState
	ticks int

	open    []domain.Range
	place   []int32 // by column: 1 + its place in open, or 0
	touched []int32 // the rows of the open columns
	// seen stamps the columns that have been candidates for the present region.
	seen  []int32
	stamp int32
}

// rowState is a row's activity, and how far the open columns can raise and lower it.
type rowState struct {
	activity, rise, fall int64
	touched              bool
}

func newRegion(f *integer.Form, point, y []float64, random *rng.Source) *region {
	n := len(f.Profit)
	r := &region{
		Form: f, random: random, point: point, reduced: make([]float64, n), x: make([]int64, n),
		rows: make([]rowState, len(f.RowLower)), place: make([]int32, n), seen: make([]int32, n),
	}
	for j, profit := range f.Profit {
		r.reduced[j] = float64(profit)
		rows, values := f.Columns.Line(j)
		for e := 0; y != nil && e < len(rows); e++ {
			r.reduced[j] -= y[rows[e]] * float64(values[e])
		}
		r.noise += 0.02 * math.Abs(r.reduced[j]) / float64(n)
	}
	r.noise += 1e-6
	return r
}

func (r *region) set(j int32, value int64) {
	if step := value - r.x[j]; step != 0 {
		rows, values := r.Columns.Line(int(j))
		for e, i := range rows {
			r.rows[i].activity += step * values[e]
		}
		r.x[j], r.ticks = value, r.ticks+3*len(rows)
	}
}

func (r *region) moveTo(x []int64) {
	for j, value := range x {
		r.set(int32(j), value)
	}
}

func (r *region) feasible() bool {
	for i, row := range r.rows {
		if row.activity < r.RowLower[i] || row.activity > r.RowUpper[i] {
			return false
		}
	}
	return true
}

// clear closes all columns.
func (r *region) clear() {
	for _, open := range r.open {
		r.place[open.Column] = 0
	}
	for _, i := range r.touched {
		r.rows[i] = rowState{activity: r.rows[i].activity}
	}
	r.open, r.touched, r.stamp = r.open[:0], r.touched[:0], r.stamp+1
}

// release opens column j, unless it is.
func (r *region) release(j int32) {
	if r.place[j] > 0 {
		return
	}
	lower, upper := r.x[j], r.x[j]
	if r.point != nil && r.Upper[j] > radius && r.point[j] >= 0 {
		relaxed := int64(min(r.point[j], float64(r.Upper[j])))
		lower, upper = min(lower, relaxed), max(upper, relaxed)
	}
	lower, upper = max(lower-radius, 0), min(upper+radius, r.Upper[j])
	r.open = append(r.open, domain.Range{Column: j, Lower: lower, Upper: upper})
	r.place[j] = int32(len(r.open))
	rows, values := r.Columns.Line(int(j))
	for e, i := range rows {
		row, up, down := &r.rows[i], values[e]*(upper-r.x[j]), values[e]*(lower-r.x[j])
		if row.rise, row.fall = row.rise+max(up, down), row.fall-min(up, down); !row.touched {
			row.touched, r.touched = true, append(r.touched, i)
		}
	}
	r.ticks += 20 + 5*len(rows)
}

// direction returns the way in which column j is taken to move: off its bound, or as its reduced profit says.
func (r *region) direction(j int32) int64 {
	if r.x[j] == 0 || r.x[j] < r.Upper[j] && r.reduced[j] > 0 {
		return 1
	}
	return -1
}

// loss returns what the relaxation loses by moving column j, with some noise.
func (r *region) loss(j int32) float64 {
	return -float64(r.direction(j))*r.reduced[j]*(0.5+r.random.Float64()) + r.noise*r.random.Float64()
}

// blocks reports whether row i cannot take a change of its activity, whatever the open columns do.
func (r *region) blocks(i int32, change int64) bool {
	row := &r.rows[i]
	return row.activity-row.fall+change > r.RowUpper[i] || row.activity+row.rise+change < r.RowLower[i]
}

// helps reports whether a change of row i's activity could make up for what the open columns do.
func (r *region) helps(i int32, change int64) bool {
	row := &r.rows[i]
	return change < 0 && row.activity+row.rise > r.RowUpper[i] || change > 0 && row.activity-row.fall < r.RowLower[i]
}

// extract returns the form of the open columns, their ranges, and what the
// present solution earns in it. A kick holds the first away from its value.
func (r *region) extract(kick bool) (part *integer.Form, columns []domain.Range, earned int64) {
	columns = slices.Clone(r.open)
	if kick && len(columns) > 0 {
		if first := &columns[0]; r.direction(first.Column) > 0 {
			first.Lower = min(r.x[first.Column]+1, first.Upper)
		} else {
			first.Upper = r.x[first.Column] - 1
		}
	}
	slices.SortFunc(columns, func(a, b domain.Range) int { return cmp.Compare(a.Column, b.Column) })
	part = &integer.Form{}
	local := make(map[int32]int32, len(r.touched))
	for _, i := range r.touched {
		if r.helps(i, 1) || r.helps(i, -1) {
			local[i] = int32(len(part.RowLower))
			part.RowLower, part.RowUpper = append(part.RowLower, r.RowLower[i]), append(part.RowUpper, r.RowUpper[i])
			shift(part, local[i], r.rows[i].activity)
		}
	}
	m := &part.Columns
	m.Start = append(m.Start, 0)
	for _, c := range columns {
		j, above := c.Column, r.x[c.Column]-c.Lower
		part.Profit, part.Upper, earned = append(part.Profit, r.Profit[j]), append(part.Upper, c.Upper-c.Lower), earned+r.Profit[j]*above
		rows, values := r.Columns.Line(int(j))
		for e, i := range rows {
			if k, binds := local[i]; binds {
				m.Index, m.Value = append(m.Index, k), append(m.Value, values[e])
				shift(part, k, -above*values[e])
			}
		}
		m.Start, r.ticks = append(m.Start, int32(len(m.Index))), r.ticks+100+30*len(rows)
	}
	part.Rows = m.Transpose(len(part.RowLower))
	return part, columns, earned
}

// shift takes an amount off both limits of a row.
func shift(f *integer.Form, i int32, amount int64) {
	if f.RowLower[i] > -integer.Open {
		f.RowLower[i] -= amount
	}
	if f.RowUpper[i] < integer.Open {
		f.RowUpper[i] -= amount
	}
}
