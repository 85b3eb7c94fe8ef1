package search

import (
	"math"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/solvers/internal/conflict"
	"github.com/packip/packip/solvers/internal/task"
)

func reportMoves(b *testing.B, each int) {
	b.ReportMetric(float64(b.N)*float64(each)/b.Elapsed().Seconds(), "moves/s")
}

// The benchmarks count moves that were weighed, whether or not they were made.

func BenchmarkConflictAnnealing(b *testing.B) {
	p, random := sparse(b, 5000, 1, 1), rng.New(1, 0)
	e, thresholds := newConflictAnnealer(p, conflict.New(p, work.New(b.Context(), 0))), make([]int32, drawCount)
	for k, draw := range newDraws(random) {
		thresholds[k] = int32(float64(draw) * conflictCold * 60 * e.scale)
	}
	for b.Loop() {
		e.sweep(thresholds, random)
	}
	reportMoves(b, len(p.Profit))
}

func BenchmarkGeneralAnnealing(b *testing.B) {
	p, random := sparse(b, 5000, 100, 5), rng.New(1, 0)
	e, draws := newGeneralAnnealer(p, pricesOf(b, p), random), newDraws(random)
	e.charge(0)
	host := task.NewLocal(p, 0, work.New(b.Context(), 0), math.MaxInt)
	for b.Loop() {
		e.sweep(draws, 2, host)
	}
	reportMoves(b, len(p.Profit))
}

func BenchmarkDenseTabu(b *testing.B) {
	shape := modeltest.Shape{Rows: 30, Columns: 500, Density: 1, MaxEntry: 1000, Width: 200, MaxProfit: 1000, MaxUpper: 1}
	p, random := modeltest.Pack(b, shape.Program(1)).Inner, rng.New(1, 0)
	host := task.NewLocal(p, 0, work.New(b.Context(), 0), math.MaxInt)
	s, l := &tabuSearch{host: host}, findLayers(p, host)[0]
	const swaps = 2000
	for b.Loop() {
		s.start(p, &l, random)
		s.run(swaps)
	}
	reportMoves(b, swaps*len(s.in)*len(s.out))
}
