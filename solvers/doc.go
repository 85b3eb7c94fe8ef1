// Package solvers solves packing programs: maximise w·x subject to Ax ≤ b, with
// A, b ≥ 0 and x integer. It takes covering programs too, and any other integer
// constraints beside the capacities.
//
// [Solve] is the entry point for most uses. It returns an exactly feasible
// solution, a bound that no solution beats, and for a packing the guarantee of
// a rounding theorem. [Options] can ask it for several solutions, and tell it when
// to stop. The others each do one part of that job:
//
//   - [Relax] solves the linear relaxation.
//   - [Round] runs one rounding theorem, on that relaxation or on your own.
//   - [Inspect] tells a program's class and what each theorem guarantees for it.
//   - [Exact] runs lp_solve's branch and bound, on any program.
//
// All take a context, and the solvers stop with the best that they have when it
// ends. Reaching a limit is no error, so look at the result's [Status]. They
// never print or change the program, and any number may run at once.
package solvers
