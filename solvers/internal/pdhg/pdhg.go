// Package pdhg finds a rough solution of an integer form's relaxation, where the
// simplex method would take too long.
//
// It is the primal-dual hybrid gradient method with the diagonal steps of Pock and
// Chambolle (2011), and the reflected Halpern iteration and restarts of Lu and Yang
// (2024). Package relax is a far faster relative for packings, whose points it can
// make feasible.
package pdhg

import (
	"math"
	"slices"

	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/domain"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/task"
)

const (
	// An epoch ends once its steps have shrunk by decay, or it has had epochShare of all iterations.
	decay      = 0.2
	epochShare = 0.3
	minEpoch   = 10
	// The method ends once the bound and the point's profit agree within closedGap
	// at the end of two epochs in a row.
	closedGap = 1e-5
)

// side is the columns or the rows: the iterate, the epoch's anchor, the result of
// the last plain step, and each one's step length.
type side struct{ point, anchor, stepped, length []float64 }

func newSide(length []float64) side {
	n := len(length)
	return side{make([]float64, n), make([]float64, n), make([]float64, n), length}
}

// Solve returns a point within the columns' bounds that nearly meets the rows,
// the best duals that it has seen, and the bound that they prove.
func Solve(f *integer.Form, effort task.Spender) (x, y []float64, bound int64) {
	columns, rows, weight := start(f)
	reflected, lower := make([]float64, len(f.Profit)), make([]int64, len(f.Profit))
	var proof domain.Proof
	y, bound = slices.Clone(rows.point), f.Ceiling()
	for total, agreed, going := 0, 0, true; going && agreed < 2; {
		for k, first := 0, 0.0; going; k++ {
			share := float64(k+1) / float64(k+2)
			moved := columns.stepColumns(f, rows.point, reflected, 1/weight, share)*weight + rows.stepRows(f, reflected, weight, share)/weight
			if total++; k == 0 {
				first = moved
			}
			going = effort.Spend(2*len(f.Rows.Index) + 5*(len(reflected)+len(y)) + 50)
			if k >= minEpoch && (moved < decay*decay*first || float64(k) > epochShare*float64(total)) {
				break
			}
		}
		if ratio := rows.restart() / columns.restart(); ratio > 1e-30 && ratio < 1e30 {
			weight = math.Sqrt(weight * ratio)
		}
		if effort.Spend(proof.Prove(f, lower, f.Upper, rows.stepped)); proof.Floor() <= bound {
			bound = proof.Floor()
			copy(y, rows.stepped)
		}
		if agreed++; !(math.Abs(proof.Bound-profit(f, columns.stepped)) <= closedGap*math.Abs(proof.Bound)) {
			agreed = 0
		}
	}
	return columns.stepped, y, bound
}

func profit(f *integer.Form, x []float64) (total float64) {
	for j, value := range x {
		total += float64(f.Profit[j]) * value
	}
	return total
}

// start returns both sides at 0, and a first ratio of the rows' steps to the columns'.
func start(f *integer.Form) (columns, rows side, weight float64) {
	columns, rows = newSide(make([]float64, len(f.Profit))), newSide(make([]float64, len(f.RowLower)))
	var profits, limits float64
	for i := range rows.length {
		row := f.Row(i)
		largest, sum := 1.0, 0.0
		for _, a := range row.Value {
			largest, sum = max(largest, math.Abs(float64(a))), sum+math.Abs(float64(a))
		}
		for e, j := range row.Index {
			columns.length[j] += math.Abs(float64(row.Value[e])) / largest
		}
		rows.length[i] = 1 / (largest * max(sum, 1))
		limit := min(math.Abs(float64(row.Lower)), math.Abs(float64(row.Upper)), sum) + largest
		limits += rows.length[i] * limit * limit
	}
	for j, sum := range columns.length {
		columns.length[j] = 1 / max(sum, 1e-9)
		profits += min(columns.length[j], 1) * float64(f.Profit[j]) * float64(f.Profit[j])
	}
	return columns, rows, math.Sqrt((profits + 1) / (limits + 1))
}

func dot(m *model.Matrix, k int, v []float64) (sum float64) {
	index, values := m.Line(k)
	for e, i := range index {
		sum += float64(values[e]) * v[i]
	}
	return sum
}

// advance takes one coordinate's step to next, pulled back to the anchor by all but
// a share. It returns the step's reflection and its squared length.
func (s *side) advance(k int, next, share float64) (reflected, moved float64) {
	step := next - s.point[k]
	s.stepped[k], s.point[k] = next, share*(next+step)+(1-share)*s.anchor[k]
	return next + step, step * step / s.length[k]
}

func (s *side) stepColumns(f *integer.Form, y, reflected []float64, factor, share float64) (total float64) {
	for j, x := range s.point {
		next := x + factor*s.length[j]*(float64(f.Profit[j])-dot(&f.Columns, j, y))
		if upper := float64(f.Upper[j]); next > upper {
			next = upper
		} else if !(next > 0) {
			next = 0
		}
		var moved float64
		reflected[j], moved = s.advance(j, next, share)
		total += moved
	}
	return total
}

func (s *side) stepRows(f *integer.Form, x []float64, factor, share float64) (total float64) {
	for i, y := range s.point {
		length, activity := factor*s.length[i], dot(&f.Rows, i, x)
		next := max(y+length*(activity-float64(f.RowUpper[i])), 0) + min(y+length*(activity-float64(f.RowLower[i])), 0)
		_, moved := s.advance(i, next, share)
		total += moved
	}
	return total
}

// restart anchors the next epoch at the last plain step, and returns how far that is from the last anchor.
func (s *side) restart() (distance float64) {
	for k, value := range s.stepped {
		distance += (value - s.anchor[k]) * (value - s.anchor[k]) / s.length[k]
		s.point[k], s.anchor[k] = value, value
	}
	return math.Sqrt(distance)
}
