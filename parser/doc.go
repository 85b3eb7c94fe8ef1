// Package parser reads and writes models, solutions, networks and routes.
//
// [ReadModel] and [ReadModelFile] read MPS, CPLEX LP and lp_solve LP, and
// [WriteModel] writes them. [ReadSolution] reads what the common solvers write,
// for [model.Program.Check] or as a MIP start. [WriteSolution] writes Gurobi's
// .sol, and [WriteSolutionsCSV] a table for a spreadsheet. [ReadNetwork],
// [ReadRoutes] and [WriteRoutes] serve routing. [Compress] compresses any output.
//
// Every reader tells format, compression and encoding from the content, stops
// when its context ends, and keeps within [Limits]. A fault in a file is an
// [*Error] with its line. Where solvers read a file in different ways, the
// reader returns a warning, which is worth showing. No number loses a digit.
//
// The page docs/formats.md lists each reading and limit.
package parser
