// Package search builds and improves solutions of a packing.
//
// Each search is named for the structure that it serves and then for its method,
// and its files begin with that structure:
//
//   - conflict: [ConflictAnnealing], where the solutions are independent sets.
//   - budget: [BudgetAnnealing], where they must also fit a few other rows.
//   - knapsacks: [KnapsacksAnnealing], where each item may go to one of many bins.
//   - dense: [DenseTabu], where a few dense rows bind.
//   - sparse: [SparseBeliefs], where two columns seldom share two rows.
//   - symmetric: [SymmetricAnnealing], where the packing has symmetries.
//   - general: [GeneralAnnealing], for everything else.
//
// Each runs until its host stops it or it has nothing to add, and offers the
// host only feasible solutions.
//
// The other files hold what they share: slack (room), greedy solutions (greedy,
// order), the moving point and its best (walk), the lengths and temperatures of
// runs (schedule), recombination (crossover), subproblems (part), tests of
// structure (overlap) and vector loops (kernel).
//
// Throughout, a row's room is its slack, and its price is its dual value.
package search
