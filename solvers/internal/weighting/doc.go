// Package weighting is local search with adaptive row weights on the integer form.
//
// The search crosses infeasible ground: a row may be violated at a price, its
// weight, which rises for as long as the row stays violated. Some rows are never
// violated, because the moves are built to keep them: groups ("exactly one of
// these"), implications ("this only with that"), and the rows that define a
// dependent column such as a fixed charge.
//
// [First] finds a solution, and [Search] improves it. They share one state and
// four ways of choosing moves. Walking and annealing work on any form, tabu search
// on a table of all moves where few rows are weighted, and ejection chains on
// assignments. [Covering] is row weighting with the simpler state that set covering
// allows.
package weighting
