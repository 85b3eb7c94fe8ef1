//go:build !amd64 || purego

package relax

// stepBlocks is [core.step] for some blocks, and their part of shown.
var stepBlocks = stepPortable
