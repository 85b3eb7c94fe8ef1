// Package cli is the packip command: its flags, signals, files and exit codes.
// docs/commands.md is the user's manual for it. To solve problems from Go, use
// packages solvers and reductions instead.
//
// Each command has a file of its own and a line in newApp. Its action receives
// a job, which holds the clock, the files and the warnings of the one run. A
// command that searches goes through the same steps:
//
//  1. job.output claims each file to be written, so that a bad path costs no time.
//  2. readInput reads each file within the time limit.
//  3. job.options and watch run the solver in the time that is left.
//  4. job.deliver saves and prints the answer.
package cli
