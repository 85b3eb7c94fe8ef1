package relax

import "github.com/packip/packip/model"

// side is one player of the saddle point max_x min_y w·x + y·(b − Ax): the
// columns with their values, or the rows with their prices. The method treats
// the two alike, so a line is a column or a row, and its variable x_j or y_i.
type side struct {
	lines  *model.Matrix
	target []int64 // profits or capacities
	upper  []int64 // nil for the rows, whose limit is maxPrice
	sign   float64 // 1 for the side that maximises, −1 for the other
	cuts   []int   // the lines in pieces for the team

	point []float64
	// slope is the gain from raising each variable: a column's reduced profit or
	// a row's overload.
	slope []float64
	// size is how far each variable is expected to move, up to a common factor,
	// and natural what the model's numbers suggest for that.
	size, natural []float64
	// drift is the last epoch's movement, as a share of the point.
	drift float64

	core core
}

// lineTicks is the work for a line, apart from its entries.
const lineTicks = 4

func newSide(lines *model.Matrix, target, upper []int64, sign float64) side {
	n := len(target)
	return side{
		lines: lines, target: target, upper: upper, sign: sign, drift: 1,
		cuts:  split(nil, n, func(k int) int { return lineTicks + int(lines.Start[k+1]-lines.Start[k]) }),
		point: make([]float64, n), slope: make([]float64, n), size: make([]float64, n), natural: make([]float64, n),
	}
}

func (s *side) limit(k int) float64 {
	if s.upper == nil {
		return maxPrice
	}
	return float64(s.upper[k])
}

// measure computes the slopes against the other side's point.
func (s *side) measure(t *team, other []float64) {
	t.over(s.cuts, func(from, to int) {
		for k := from; k < to; k++ {
			s.slope[k] = s.sign * (float64(s.target[k]) - dot(s.lines, k, other))
		}
	})
}

// set makes the point values, as far as they are given and within their limits.
// Nil changes nothing.
func (s *side) set(values []float64) {
	if values == nil {
		return
	}
	s.drift = 1
	for k := range s.point {
		if k < len(values) && values[k] > 0 {
			s.point[k] = min(values[k], s.limit(k))
		} else {
			s.point[k] = 0
		}
	}
}

// dot returns the product of line k of m with v.
func dot(m *model.Matrix, k int, v []float64) (sum float64) {
	indices, values := m.Line(k)
	for e, i := range indices {
		sum += float64(values[e]) * v[i]
	}
	return sum
}
