//go:build !amd64 || purego

package search

func firstAtMost(values, limits []int32) int { return firstAtMostPortable(values, limits) }

func scoreSwaps(scores, floors []uint16, sizes []int16, room, freed [][2]int16) uint16 {
	return scoreSwapsPortable(scores, floors, sizes, room, freed)
}
