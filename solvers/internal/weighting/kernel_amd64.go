//go:build !purego

package weighting

import "golang.org/x/sys/cpu"

func cheapestMove(p *prices) int {
	if cpu.X86.HasAVX2 {
		return cheapestAVX2(p)
	}
	return cheapestPortable(p)
}

// cheapestAVX2 needs at least one block of moves.
//
//go:noescape
func cheapestAVX2(p *prices) int
