//go:build !purego

package search

import "golang.org/x/sys/cpu"

func firstAtMost(values, limits []int32) int {
	if cpu.X86.HasAVX2 {
		return firstAtMostAVX2(values, limits[:len(values)])
	}
	return firstAtMostPortable(values, limits)
}

func scoreSwaps(scores, floors []uint16, sizes []int16, room, freed [][2]int16) uint16 {
	if cpu.X86.HasAVX2 {
		return scoreSwapsAVX2(scores, floors[:len(scores)], sizes[:len(scores)*len(room)], room, freed[:len(room)])
	}
	return scoreSwapsPortable(scores, floors, sizes, room, freed)
}

//go:noescape
func firstAtMostAVX2(values, limits []int32) int

// scoreSwapsAVX2 needs at least one row and one block of scores.
//
//go:noescape
func scoreSwapsAVX2(scores, floors []uint16, sizes []int16, room, freed [][2]int16) uint16
