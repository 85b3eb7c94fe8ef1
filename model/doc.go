// Package model holds the problems that packip solves, and checks answers to them.
//
// A [Program] is a mixed integer program as its author wrote it. Read one with
// package parser, or build one: by variables and then constraints, with
// [Program.AddColumn] and [Program.AddAtMost] and its like, or by capacities and
// then what uses them, with [Program.AddRow]. A column is a variable, and a row a
// constraint. Hand the program to package solvers. [Program.Check] decides exactly
// whether a solution is feasible, and shares nothing with the solvers.
//
// [Program.Pack] gives the packing form, maximise w·x with Ax ≤ b and A ≥ 0, in
// whole numbers. [Form.PriceBound] repeats the bound that a result's dual values
// prove. Most users need neither.
//
// A [Network] holds links and requests for package reductions.
package model
