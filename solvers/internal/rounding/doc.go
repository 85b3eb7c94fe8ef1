// Package rounding turns a fractional solution of a packing program into a whole
// one whose value is known in advance, by the theorems of Baveja and Srinivasan,
// "Approximation Algorithms for Disjoint Paths and Related Routing and Packing
// Problems". Numbers of theorems, lemmas and equations are that paper's.
//
// Each variable starts at the probability x/γ. The variables are then fixed one
// by one so that an estimator of the outcome never gets worse. An estimator is a
// few running sums a row, so a pass takes time linear in the nonzeros of the
// columns with x > 0. Floating point only steers: whether a column fits is
// decided on whole numbers.
//
// The paper's symbols are these:
//
//	m  Program.RowCount  the rows that count
//	d  Program.Sparsity  the most entries in a column
//	B  Program.Width     the least ratio of a capacity to an entry in its row
//	W  Program.topProfit the largest profit
//	y  Fraction.Value    the value of the fractional solution
//	γ  Plan.Gamma        the factor by which it is scaled down
package rounding
