package search

// The two innermost loops have AVX2 versions in kernel_amd64.s. These portable
// ones define what they compute, to the bit.

// lanes is the number of candidates that scoreSwaps handles at once.
const lanes = 32

// firstAtMostPortable returns the first k with values[k] ≤ limits[k], or len(values).
func firstAtMostPortable(values, limits []int32) int {
	limits = limits[:len(values)]
	for k, value := range values {
		if value <= limits[k] {
			return k
		}
	}
	return len(values)
}

// scoreSwapsPortable scores each candidate for entering a solution that one
// item has left. The score is the overload summed over the rows, modulo 2^16:
//
//	scores[c] = Σ_i max(0, sizes[c][i] − room[i] − freed[i])
//
// sizes holds blocks of lanes candidates, row by row. Each element of room and
// freed holds its number twice, which suits the vector unit. A score is at
// least floors[c]. The result is the least score.
func scoreSwapsPortable(scores, floors []uint16, sizes []int16, room, freed [][2]int16) uint16 {
	least := uint16(1<<16 - 1)
	for block := 0; block < len(scores); block += lanes {
		var sums [lanes]uint16
		for i := range room {
			space := int32(room[i][0] + freed[i][0])
			for lane, size := range (*[lanes]int16)(sizes[block*len(room)+i*lanes:]) {
				sums[lane] += uint16(max(0, int32(size)-space))
			}
		}
		for lane, sum := range sums {
			scores[block+lane] = max(sum, floors[block+lane])
			least = min(least, scores[block+lane])
		}
	}
	return least
}
