package solvers

import (
	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/branch"
	"github.com/packip/packip/solvers/internal/conflict"
	"github.com/packip/packip/solvers/internal/task"
	"github.com/packip/packip/solvers/internal/tighten"
)

const (
	// A packing has dense rows if it has at most maxDenseRows, and on average a
	// column is in minDensity of them.
	maxDenseRows = 256
	minDensity   = 0.2
	// Cuts, symmetries and rebuilding need a run that is long enough for
	// smallPasses over the matrix. With less they only slow the annealers.
	smallPasses = 12_000
)

// portfolio chooses the techniques for a packing by its structure.
type portfolio struct {
	// inner is searched and outer is bounded: see [model.Form].
	inner, outer *model.Packing
	graph        *conflict.Graph // complete, or nil
	x, y         []float64       // the relaxation's solution and prices
	seed         uint64
	threads      int
	span         float64 // the run's length in ticks

	techniques []task.Technique
}

// The proofs' claims on the threads, before their results adjust them.
const (
	knapsackWeight = 3
	proofWeight    = 1
)

// assemble returns the searches and the exact methods.
func (p *portfolio) assemble() []task.Technique {
	p.addProofs()
	for range (p.threads + 1) / 2 {
		p.addSearches()
	}
	return p.techniques
}

// conflicts reports whether the solutions are the independent sets of the graph.
func (p *portfolio) conflicts() bool { return p.graph != nil }

// dense reports whether a few dense rows are what binds.
func (p *portfolio) dense() bool {
	rows, columns := len(p.inner.Capacity), len(p.inner.Profit)
	return !p.conflicts() && rows <= maxDenseRows && float64(len(p.inner.Columns.Index)) >= minDensity*float64(rows*columns)
}

// small reports whether there is time for more than annealing and bidding.
func (p *portfolio) small() bool { return smallPasses*float64(len(p.inner.Columns.Index)) <= p.span }

func (p *portfolio) addProofs() {
	if branch.SuitsKnapsack(p.outer) {
		p.prove(knapsackWeight, func(_ *rng.Source, host *task.Member) { branch.Knapsack(p.outer, host) })
	}
	if p.conflicts() && p.graph.Order() <= branch.MaxOrder {
		p.prove(proofWeight, func(_ *rng.Source, host *task.Member) { branch.Colour(p.outer, p.graph, host) })
	}
	p.prove(proofWeight, func(random *rng.Source, host *task.Member) {
		tight, graph := p.outer, p.graph
		if !p.dense() && p.small() {
			if graph == nil {
				graph = conflict.New(tight, host)
			}
			tight = tighten.Tighten(tight, graph, p.x, p.y, random, host)
		}
		solveByTree(tight, host)
	})
}

// technique is the body of a team's member, with a random stream of its own.
type technique func(random *rng.Source, host *task.Member)

func (p *portfolio) search(name string, weight float64, run technique) {
	p.add(task.Technique{Name: name, Weight: weight}, run)
}

func (p *portfolio) prove(weight float64, run technique) {
	p.add(task.Technique{Weight: weight, Proves: true}, run)
}

func (p *portfolio) add(t task.Technique, run technique) {
	random := rng.New(p.seed, len(p.techniques))
	t.Run = func(host *task.Member) { run(random, host) }
	p.techniques = append(p.techniques, t)
}

func solveByTree(p *model.Packing, host task.ProofHost) {
	if branch.SuitsTree(p) {
		branch.Tree(p, host)
	}
}

// solveSmall is the exact method for a component that presolve has split off.
func solveSmall(p *model.Packing, host task.ProofHost) {
	if branch.SuitsKnapsack(p) {
		branch.Knapsack(p, host)
	} else if g := conflict.Complete(p, host); g != nil {
		branch.Colour(p, g, host)
	} else {
		solveByTree(p, host)
	}
}
