package solvers

import (
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/branch"
	"github.com/packip/packip/solvers/internal/conflict"
	"github.com/packip/packip/solvers/internal/engine"
	"github.com/packip/packip/solvers/internal/integer"
	"github.com/packip/packip/solvers/internal/neighbourhood"
	"github.com/packip/packip/solvers/internal/reduce"
	"github.com/packip/packip/solvers/internal/simplex"
	"github.com/packip/packip/solvers/internal/task"
	"github.com/packip/packip/solvers/internal/tighten"
	"github.com/packip/packip/solvers/internal/weighting"
)

const (
	// A packing has dense rows if it has at most maxDenseRows, and on average a
	// column is in minDensity of them.
	maxDenseRows = 256
	minDensity   = 0.2
	// Symmetries need a run that is long enough for smallPasses over the matrix.
	smallPasses = 12_000
	// Branch-and-cut is worth its memory on up to maxEngineEntries, and on more if
	// the bound is within tightGap of the first solutions.
	maxEngineEntries = 500_000
	tightGap         = 0.03
)

// The claims on the threads, before the results adjust them.
const (
	knapsackWeight      = 3
	proofWeight         = 1
	neighbourhoodWeight = 2.0
	weightingWeight     = 1.5
)

// portfolio chooses the techniques for a form by its structure.
type portfolio struct {
	reduced *reduce.Reduction
	// beyondReach tells that the form's numbers are too large for the exact engine.
	beyondReach bool
	x, y        []float64     // the relaxation's solution and duals, or nil
	basis       simplex.Basis // or nil
	solver      *solver

	// If the form is a packing, inner is searched and outer is bounded: see [model.Form].
	inner, outer *model.Packing
	graph        *conflict.Graph // complete, or nil

	seed    uint64
	threads int
	span    float64 // the run's length in ticks

	crew       engine.Crew
	techniques []task.Technique
}

func (s *solver) newPortfolio(reduced *reduce.Reduction) *portfolio {
	return &portfolio{reduced: reduced, solver: s, seed: s.options.Seed, threads: s.options.Threads, span: s.clock.Span()}
}

// conflicts reports whether the solutions are the independent sets of the graph.
func (p *portfolio) conflicts() bool { return p.graph != nil }

// dense reports whether a few dense knapsack rows are what binds. A set packing
// has none, even if its graph was too large to build.
func (p *portfolio) dense() bool {
	rows, columns := len(p.inner.Capacity), len(p.inner.Profit)
	if p.conflicts() || rows > maxDenseRows || float64(len(p.inner.Columns.Index)) < minDensity*float64(rows*columns) {
		return false
	}
	_, setPacking := conflict.Budgets(p.inner, 0)
	return !setPacking || p.beyondReach
}

// small reports whether there is time for more than the quickest searches.
func (p *portfolio) small() bool { return smallPasses*float64(len(p.reduced.Rows.Index)) <= p.span }

// addPackingTechniques adds the exact methods and the searches for a packing.
func (p *portfolio) addPackingTechniques() {
	if branch.SuitsKnapsack(p.outer) {
		p.prove("knapsack", knapsackWeight, func(_ *rng.Source, host *task.Member) { branch.Knapsack(p.outer, host) })
	}
	if p.conflicts() && p.graph.Order() <= branch.MaxOrder {
		p.prove("colouring", proofWeight, func(_ *rng.Source, host *task.Member) { branch.Colour(p.outer, p.graph, host) })
	}
	if p.conflicts() && p.small() {
		p.prove("cliques", proofWeight, func(random *rng.Source, host *task.Member) {
			tighten.Tighten(p.outer, p.graph, p.x, p.y, random, host)
		})
	}
	switch {
	case (p.dense() || p.beyondReach) && branch.SuitsTree(p.outer):
		p.prove("branching", proofWeight, func(_ *rng.Source, host *task.Member) { branch.Tree(p.outer, host) })
	case !p.beyondReach:
		p.addEngine()
	}
	for range (p.threads + 1) / 2 {
		p.addSearches()
		switch {
		case p.beyondReach:
		case p.dense() || !p.small():
			p.addNeighbourhoods(sideWeight)
		default:
			p.addNeighbourhoods(neighbourhoodWeight)
		}
	}
}

// addSideRowTechniques adds the exact engine, and searches of the given form.
func (p *portfolio) addSideRowTechniques(searched *integer.Form) {
	p.addEngine()
	for range (p.threads + 1) / 2 {
		p.search("weighting", weightingWeight, func(random *rng.Source, host *task.Member) {
			if host.Incumbent() == nil {
				weighting.First(searched, random, host)
			}
			weighting.Search(searched, p.x, p.y, random, host)
		})
		p.addNeighbourhoods(neighbourhoodWeight / 2)
	}
}

// addEngine adds branch-and-cut if it has a chance, with a helper for each further thread.
func (p *portfolio) addEngine() {
	const maxHelpers = 15
	entries := len(p.reduced.Rows.Index)
	if entries > maxEngineEntries && !p.small() && !(p.solver.result.Gap() <= tightGap && entries <= maxPresolveEntries) {
		return
	}
	settings := engine.Settings{Presolved: true, Duals: p.y, Basis: p.basis, Crew: &p.crew}
	if tolerance := p.solver.tolerance; tolerance != nil {
		settings.Tolerance = func(profit int64) int64 { return tolerance(profit + p.reduced.Offset) }
	}
	if p.solver.accepts != nil {
		settings.Scope = reduce.KeepAll
	}
	p.add(task.Technique{Name: "branch-and-cut", Weight: proofWeight, Role: task.Leads}, func(random *rng.Source, host *task.Member) {
		engine.Solve(p.reduced.Form, settings, random, host)
	})
	for range min(p.threads-1, maxHelpers) {
		help := p.crew.Helper()
		p.add(task.Technique{Name: "branch-and-cut", Weight: proofWeight, Role: task.Helps}, func(random *rng.Source, host *task.Member) {
			help(random, host)
		})
	}
}

func (p *portfolio) addNeighbourhoods(weight float64) {
	p.add(task.Technique{Name: "neighbourhoods", Weight: weight, Role: task.Improves}, func(random *rng.Source, host *task.Member) {
		neighbourhood.Search(p.reduced.Form, p.x, p.y, random, host)
	})
}

// technique is the body of a team's member, with a random stream of its own.
type technique func(random *rng.Source, host *task.Member)

func (p *portfolio) search(name string, weight float64, run technique) {
	p.add(task.Technique{Name: name, Weight: weight}, run)
}

func (p *portfolio) prove(name string, weight float64, run technique) {
	p.add(task.Technique{Name: name, Weight: weight, Role: task.Proves}, run)
}

func (p *portfolio) add(t task.Technique, run technique) {
	random := rng.New(p.seed, len(p.techniques))
	t.Run = func(host *task.Member) { run(random, host) }
	p.techniques = append(p.techniques, t)
}
