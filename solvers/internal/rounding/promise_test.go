package rounding

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
)

func TestEveryTheoremKeepsItsRatio(t *testing.T) {
	eachCase(t, 100, func(t *testing.T, theorem Theorem, f *Fraction) {
		ratio, _ := theorem.Ratio(f.program)
		keep(t, theorem.Plan(f, 0), ratio*f.Value)
		if best := (Readings{f.program}).Best(f).Plan(f, 0).Promise; best < theorem.Plan(f, 0).Promise {
			t.Errorf("the best theorem promises only %v", best)
		}
	})
}

func TestAnyGammaKeepsWhatItPromises(t *testing.T) {
	eachCase(t, 25, func(t *testing.T, theorem Theorem, f *Fraction) {
		for _, gamma := range []float64{1, 1.1, 2, 7, 30, 1e3, 1e100} {
			keep(t, theorem.Plan(f, gamma), 0)
			keep(t, Random(1).Plan(f, gamma), 0)
		}
	})
}

func TestPromisesAtThePapersGamma(t *testing.T) {
	eachCase(t, 50, func(t *testing.T, theorem Theorem, f *Fraction) {
		p, y := f.program, f.Value
		m, d := float64(p.RowCount), float64(p.Sparsity)
		switch plan := theorem.Plan(f, 0); {
		case theorem.Name == "fkg" && p.Imbalance == nil && y > 0: // Theorem 3.1 and Corollary 3.1
			keep(t, plan, max(p.topProfit, p.halved(min(y, y*y/(m*p.topProfit))/1285)))
			if !p.multiple {
				plan.rivals, plan.Promise = nil, min(y, y*y/(m*p.topProfit))/1285
				keep(t, plan, 0)
				if want := 203 * max(m*p.topProfit/y, 1); plan.Gamma != want {
					t.Errorf("γ is %v, not %v", plan.Gamma, want)
				}
			}
		case theorem.Name == "markov": // Theorem 3.2
			keep(t, plan, p.halved(y/(64*d)))
			if plan.Gamma != 4*d && plan.Gamma != 8*d {
				t.Errorf("γ is %v with d = %v", plan.Gamma, d)
			}
		case theorem.Name == "chernoff" && p.Width >= 2: // Theorem 3.3
			epsilon := 1 - 1/p.Width
			gamma := math.E * math.Pow(2*d, 1/epsilon-1) / epsilon
			keep(t, theorem.Plan(f, gamma), y/(4*gamma))
		case theorem.Name == "alteration":
			if p.grouped() {
				d++
			}
			keep(t, plan, p.halved(y/(8*d)))
		}
	})
}

func TestTheorem52(t *testing.T) {
	const rows = 3
	for _, epsilon := range []float64{1, 0.5, 0.2} {
		width := math.Ceil(32 / (epsilon * epsilon) * math.Log(4*rows/epsilon))
		for _, upper := range []int{1, 40} {
			for seed := range uint64(5) {
				shape := modeltest.Shape{Rows: rows, Columns: 20 * int(width) / upper, Density: 0.7, MaxEntry: 5, MaxProfit: 30, MaxUpper: upper}
				written := shape.Program(seed)
				for i := range written.Rows {
					written.Rows[i].Upper = 5 * width
				}
				f := randomFraction(measured(t, written, nil), seed)
				if f.program.Width != width {
					t.Fatalf("B is %v, not %v", f.program.Width, width)
				}
				keep(t, planChernoff(f, 1+epsilon/3), f.Value/(1+epsilon))
			}
		}
	}
}

func TestChernoffGammaIsTheBest(t *testing.T) {
	for _, d := range []int{1, 2, 30, 5000} {
		for _, width := range []float64{1.05, 1.5, 2, 10, 1e3, 1e7, maxWidth} {
			for _, groups := range [][]int32{nil, {}} {
				p := &Program{Sparsity: d, Width: width, choiceRow: groups}
				best := p.chernoffRatioAt(p.chernoffGamma())
				for u := 1e-7; u < maxLog; u *= 1.01 {
					if ratio := p.chernoffRatioAt(math.Exp(u)); ratio > best*(1+1e-6) {
						t.Fatalf("d = %d, B = %v: the ratio is %v, but γ = %v gives %v", d, width, best, math.Exp(u), ratio)
					}
				}
			}
		}
	}
}

// sparse returns a program of n columns with d entries each, and a row for every five columns.
func sparse(n, d int, capacity float64, entry func(random *rng.Source) float64) *model.Program {
	p, random := &model.Program{Maximize: true}, rng.New(1, 0)
	for range n / 5 {
		p.AddRow("", capacity)
	}
	band := len(p.Rows) / d
	for range n {
		entries := make([]model.Entry, d)
		for e := range entries {
			entries[e] = model.Entry{Row: e*band + random.IntN(band), Value: entry(random)}
		}
		p.AddColumn("", float64(90+random.IntN(10)), 1, entries...)
	}
	return p
}

func one(*rng.Source) float64        { return 1 }
func upToNine(r *rng.Source) float64 { return float64(1 + r.IntN(9)) }

// Only on a large program does fkg promise more than one column, and only there
// would its two terms underflow.
func TestFKGBeyondTheBestColumn(t *testing.T) {
	for name, written := range map[string]*model.Program{
		"large":      sparse(100_000, 1, 1, one),
		"small":      sparse(100_000, 2, 3, one),
		"unbalanced": sparse(100_000, 2, 27, upToNine),
	} {
		f := randomFraction(measured(t, written, nil), 1)
		t.Run(name, func(t *testing.T) { keep(t, planFKG(f, 0), 5*f.program.topProfit) })
	}
}

func TestWidthNearOnePromisesNothing(t *testing.T) {
	p := measured(t, sparse(100, 3, 1e6+1, func(r *rng.Source) float64 { return 1e6 - float64(r.IntN(2)) }), nil)
	plan := planChernoff(randomFraction(p, 1), 0)
	if keep(t, plan, 0); plan.Promise != 0 || math.IsInf(plan.Gamma, 0) {
		t.Errorf("the promise is %v at γ = %v", plan.Promise, plan.Gamma)
	}
}

// Capacities 2^−i, and column j with the entry 2^−j in rows 1 to j: the
// relaxation is worth m/2, yet only one column fits.
func TestColumnRestrictionIsNotBalance(t *testing.T) {
	written := &model.Program{Maximize: true}
	for j := range 10 {
		written.AddRow("", math.Ldexp(1, -j))
		var entries []model.Entry
		for i := range j + 1 {
			entries = append(entries, model.Entry{Row: i, Value: math.Ldexp(1, -j)})
		}
		written.AddColumn("", 1, 1, entries...)
	}
	p := measured(t, written, nil)
	if _, err := markovRatio(p); err == nil || !strings.Contains(err.Error(), "more than the right-hand side") {
		t.Errorf("markov: %v", err)
	}
	if _, err := fkgRatio(p); err == nil || !strings.Contains(err.Error(), "B is 1") {
		t.Errorf("fkg: %v", err)
	}
}

func TestBalanceIsJudgedAsWritten(t *testing.T) {
	written := &model.Program{Maximize: true}
	for _, capacity := range []float64{1, 1.125, 1 + 1.0/3} { // three different scales
		written.AddRow("", capacity)
	}
	for _, size := range []float64{0.7, 0.3, 0.5, 1} {
		written.AddColumn("", 1, 1, model.Entry{Row: 0, Value: size}, model.Entry{Row: 1, Value: size}, model.Entry{Row: 2, Value: size})
	}
	if err := measured(t, written, nil).Imbalance; err != nil {
		t.Error(err)
	}
	written.Columns[0].Entries[2].Value += 1e-9
	if measured(t, written, nil).Imbalance == nil {
		t.Error("a column with two different entries passes as restricted")
	}
}

func TestGroupRowsDoNotCount(t *testing.T) {
	written := sparse(100, 2, 12, func(*rng.Source) float64 { return 3 })
	p := measured(t, written, group(written))
	if p.Sparsity != 2 || p.Width != 4 || p.RowCount > 20 || p.Imbalance != nil {
		t.Errorf("d = %d, B = %v, m = %d, imbalance %v", p.Sparsity, p.Width, p.RowCount, p.Imbalance)
	}
}

func TestRandomFollowsItsSeedAndProbabilities(t *testing.T) {
	f := randomFraction(measured(t, sparse(20_000, 2, 6, one), nil), 1)
	run := func(seed uint64) []int64 { return Random(seed).Plan(f, 5).Run(work.New(t.Context(), 0)) }
	if !slices.Equal(run(1), run(1)) || slices.Equal(run(1), run(2)) {
		t.Error("the seed does not decide the result")
	}
	if share := float64(f.program.Value(run(1))) / (f.Value / 5); math.Abs(share-1) > 0.1 {
		t.Errorf("the value is %v times its expectation", share)
	}
}

func TestRunStopsWithTheMeter(t *testing.T) {
	f := randomFraction(measured(t, sparse(1000, 2, 3, one), nil), 1)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, theorem := range Theorems {
		for _, meter := range []*work.Meter{work.New(cancelled, 0), work.New(t.Context(), 500)} {
			if theorem.Plan(f, 0).Run(meter) != nil || meter.Used() > 1000 {
				t.Errorf("%s went on for %d ticks", theorem.Name, meter.Used())
			}
		}
	}
}

func BenchmarkTheorems(b *testing.B) {
	const columns, d = 1_000_000, 10
	f := measured(b, sparse(columns, d, 4, one), nil).Fraction(slices.Repeat([]float64{1}, columns), nil)
	for _, theorem := range Theorems {
		b.Run(theorem.Name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				theorem.Plan(f, 0).Run(work.New(b.Context(), 0))
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/(columns*d), "ns/entry")
		})
	}
}
