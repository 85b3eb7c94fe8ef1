// Package relax solves the linear relaxation of a packing program by a
// first-order method that can stop at any moment with a feasible point and
// valid prices.
//
// The method is the primal-dual hybrid gradient of Chambolle and Pock (2011),
// accelerated by the reflected Halpern iteration with restarts (Lu and Yang,
// 2024), and with PDLP's restart tests and primal weight (Applegate et al.,
// 2021). The run between two restarts is an epoch. An iteration costs two
// products with the matrix, and the gap falls about as the square of their count.
//
// It departs from those papers in four ways:
//
//   - An epoch works on a core: the columns and rows that are not pressed
//     against a bound. Late in a run that is a fifth of a large model, and the
//     shorter lines also allow longer steps.
//   - The core holds only the change since the restart, in single precision,
//     against slopes computed in double precision. Every restart is thus a round
//     of iterative refinement.
//   - Each variable's step follows how far it moved in the last epochs.
//   - The test for stopping has no tolerances. Any point scales down to a
//     feasible one and any prices prove a bound, so each restart certifies a gap.
//
// The result depends on neither the number of threads nor how the run is cut
// into calls of [Solver.Run].
package relax
