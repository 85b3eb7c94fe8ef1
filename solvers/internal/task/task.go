// Package task is the contract between the portfolio and its techniques.
//
// A technique is a plain function that loops until Spend returns false. The
// portfolio pauses it inside Spend to run others, so the best profit may have
// risen whenever Spend returns.
package task

// NoProfit is the profit to beat while there is no solution. It is below that of
// any solution, and as a bound it means that none exists.
const NoProfit = -1 << 62

// Host is what any technique works for.
type Host interface {
	// Spend counts work in the ticks of package work, and reports whether to go on.
	Spend(ticks int) bool
	// Best returns the profit to beat.
	Best() int64
	// Offer hands over a solution, which the host copies if it is better. The host
	// may turn down even a better one, so only Best says what has been reached.
	Offer(x []int64)
}

// SearchHost is what a local search works for.
type SearchHost interface {
	Host
	// Incumbent returns the best solution, which must not be changed, or nil.
	Incumbent() []int64
	// Elapsed returns the share of the whole run that has passed. It may fall, where
	// better solutions put off the end.
	Elapsed() float64
}

// ProofHost is what an exact method works for.
type ProofHost interface {
	Host
	// Incumbent returns the best solution, which must not be changed, or nil.
	Incumbent() []int64
	// Limit records that no solution earns more than the larger of bound and Best.
	Limit(bound int64)
	// Explored records an estimate of the share of the proof that is done.
	Explored(share float64)
}

// Floor returns the largest profit that is at most bound.
func Floor(bound float64) int64 {
	const beyondAnyProfit = 1 << 62
	if !(bound < beyondAnyProfit) {
		return beyondAnyProfit
	}
	return int64(max(bound, 0))
}

// Allowance is a part of another spender's work.
type Allowance struct {
	parent Spender
	// Left is the number of ticks that may still be spent.
	Left int
}

// Allow returns a spender that runs out with its parent, or after ticks.
func Allow(parent Spender, ticks int) *Allowance { return &Allowance{parent, ticks} }

// Spend implements [Spender].
func (a *Allowance) Spend(ticks int) bool {
	a.Left -= ticks
	return a.parent.Spend(ticks) && a.Left > 0
}
