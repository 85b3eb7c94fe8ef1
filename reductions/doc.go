// Package reductions solves routing problems by reducing them to packing.
//
// Build a [model.Network] in code, read one with package parser, or convert a
// gonum graph with [FromGraph]. Then:
//
//   - [Route] finds the heaviest set of requests that fits, one path each:
//     unsplittable flow, and edge-disjoint or vertex-disjoint paths.
//   - [Rounds] serves every request in the fewest rounds, or wavelengths.
//   - [Schedule] finds the heaviest set of packets that arrives by a deadline.
//
// Each returns routes that have passed the exact check, a bound that holds for
// all paths, the guarantee of a theorem of Baveja and Srinivasan, the requests left
// out with their reasons, and the links' loads and dual values. [Result.Reduction]
// gives the packing program, for any other solver, with the way back to routes.
//
// The functions never print, stop when their context ends, and may run
// concurrently, on the same network too.
package reductions
