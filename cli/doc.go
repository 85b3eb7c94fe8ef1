// Package cli is the packip command: its flags, signals, files and exit codes.
// docs/commands.md is the user's manual for it. To solve problems from Go, use
// packages solvers and reductions instead.
package cli
