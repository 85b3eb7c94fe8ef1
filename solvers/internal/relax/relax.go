package relax

import (
	"math"

	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
)

const (
	// leastGap is the gap at which rounding error ends all progress.
	leastGap = 1e-10
	// fineGap is the gap below which the allowance for rounding error begins to show.
	fineGap = 1e-7
	// maxPrice is above any useful price, which is at most a profit.
	maxPrice = 1e19
	// tiny keeps a divisor from 0.
	tiny = 1e-100
)

// stage is what a solver does next.
type stage int

const (
	guessing stage = iota
	building
	iterating
	restarting
)

// Solver is a relaxation in progress, with all values in the packing's units.
// It is not safe for concurrent use. The slices that it returns are its own, and
// change in the next Run or WarmStart.
type Solver struct {
	packing       *model.Packing
	threads       int
	team          team
	columns, rows side
	stage         stage
	epoch         epoch
	// weight is the factor on the columns' steps, and the divisor of the rows'.
	weight float64
	// caution is the ratio of a core's margin to the other side's drift.
	caution    float64
	iterations int
	certificate
}

// New returns a solver for p that works on the given number of threads. It holds
// the point 0 and the prices 0 until it is run.
func New(p *model.Packing, threads int) *Solver {
	s := &Solver{
		packing: p, threads: max(threads, 1), caution: firstCaution,
		columns: newSide(&p.Columns, p.Profit, p.Upper, 1),
		rows:    newSide(&p.Rows, p.Capacity, nil, -1),
	}
	s.certificate = newCertificate(p)
	return s
}

// WarmStart continues from the point x and the prices y, neither of which need
// be feasible. Values missing at the end count as 0. A nil slice keeps what the
// solver has. X and Y change only if the start is better.
func (s *Solver) WarmStart(x, y []float64) {
	if s.stage == guessing {
		s.guess()
	}
	s.columns.set(x)
	s.rows.set(y)
	s.certify()
	s.stage, s.iterations = building, 0
}

// Run works until the gap is reached, as Within defines it, and reports whether
// it is. It returns sooner if the meter runs out, which it passes by at most a
// few sweeps of the matrix. It may be called again.
func (s *Solver) Run(meter *work.Meter, gap float64) (converged bool) {
	if s.threads > 1 && len(s.columns.cuts)+len(s.rows.cuts) >= teamPieces {
		s.team.hire(min(s.threads, len(s.columns.cuts)) - 1)
		defer s.team.dismiss()
	}
	for meter.Spend(0) && !s.Within(gap) {
		meter.Spend(s.advance())
	}
	return s.Within(gap)
}

// advance does the next stage, or one iteration, and returns its ticks.
func (s *Solver) advance() (ticks int) {
	sweep := len(s.packing.Rows.Index) + 5*(len(s.columns.point)+len(s.rows.point)) + 100
	switch s.stage {
	case guessing:
		s.guess()
		s.certify()
		s.stage = building
		return 12 * sweep
	case building:
		s.build()
		s.stage = iterating
		return 2*sweep + 10*(s.columns.core.ticks()+s.rows.core.ticks())
	case iterating:
		if s.iterate() {
			s.stage = restarting
		}
		return s.columns.core.ticks() + s.rows.core.ticks()
	default:
		s.restart()
		s.stage = building
		return 5 * sweep
	}
}

// guess starts from the largest even share of each column's range that its rows
// allow, and from prices that share each column's profit among its rows. The
// ranges and those prices are also the first measure of how far things move.
func (s *Solver) guess() {
	columns, rows, t := &s.columns, &s.rows, &s.team
	columns.core, rows.core = newCore(len(columns.point)), newCore(len(rows.point))
	for j, upper := range columns.upper {
		columns.natural[j] = float64(max(upper, 1))
	}
	for i, capacity := range rows.target {
		rows.natural[i] = 1 / float64(max(capacity, 1))
	}
	columns.set(columns.natural)
	rows.measure(t, columns.point)
	value := s.fit(columns.point, columns.point)
	earned := s.trial
	t.over(columns.cuts, func(from, to int) {
		for j := from; j < to; j++ {
			earned[j] = columns.point[j] * float64(columns.target[j]) / max(dot(columns.lines, j, rows.natural), tiny)
		}
	})
	t.over(rows.cuts, func(from, to int) {
		for i := from; i < to; i++ {
			if load := dot(rows.lines, i, columns.point); load > 0 {
				rows.natural[i] *= dot(rows.lines, i, earned) / load
				rows.point[i] = rows.natural[i]
			}
		}
	})
	copy(columns.size, columns.natural)
	copy(rows.size, rows.natural)
	s.weight = math.Sqrt(max(value, 1) / max(float64(s.packing.Value(columns.upper)), 1))
}
