package engine

import (
	"github.com/packip/packip/solvers/internal/reduce"
	"github.com/packip/packip/solvers/internal/task"
)

func unwrapped(host task.ProofHost) task.ProofHost { return host }

// tolerant raises the profit to beat by a tolerance, and the bounds to match.
type tolerant struct {
	task.ProofHost
	tolerance func(profit int64) int64
}

func (t tolerant) Best() int64 {
	best := t.ProofHost.Best()
	return shifted(best, t.tolerance(best))
}

func (t tolerant) Limit(bound int64) { t.ProofHost.Limit(max(bound, t.Best())) }

// lifted is the host of a form as that of its reduction.
type lifted struct {
	task.ProofHost
	reduction *reduce.Reduction
}

func (l lifted) Best() int64 { return shifted(l.ProofHost.Best(), -l.reduction.Offset) }

func (l lifted) Limit(bound int64) { l.ProofHost.Limit(shifted(bound, l.reduction.Offset)) }

func (l lifted) Offer(x []int64) { l.ProofHost.Offer(reduce.Lift(l.reduction, x)) }

// Incumbent need not be feasible, since presolve loses solutions.
func (l lifted) Incumbent() []int64 {
	if x := l.ProofHost.Incumbent(); x != nil {
		return reduce.Project(l.reduction, x)
	}
	return nil
}

// shifted adds to a profit, and leaves [task.NoProfit] as it is.
func shifted(profit, by int64) int64 {
	if profit == task.NoProfit {
		return profit
	}
	return min(max(profit+by, task.NoProfit), -task.NoProfit)
}

// excursion is the host of a part of the problem, whose bounds say nothing of the whole.
type excursion struct {
	task.ProofHost
	effort task.Spender
}

func (e excursion) Spend(ticks int) bool { return e.effort.Spend(ticks) }

func (excursion) Limit(int64) {}

func (excursion) Explored(float64) {}
