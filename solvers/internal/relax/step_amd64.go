//go:build !purego

package relax

import "golang.org/x/sys/cpu"

// stepBlocks is [core.step] for some blocks, and their part of shown.
func stepBlocks(blocks []block, entries []group, other, shown []float32, keep, show float32) float32 {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		return stepAVX2(blocks, entries, other, shown, keep, show)
	}
	return stepPortable(blocks, entries, other, shown, keep, show)
}

// stepAVX2 is stepPortable with a block in each register. It does not check
// that the slots in entries are within other.
//
//go:noescape
func stepAVX2(blocks []block, entries []group, other, shown []float32, keep, show float32) float32
