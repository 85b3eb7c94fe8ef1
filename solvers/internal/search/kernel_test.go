package search

import (
	"slices"
	"testing"

	"github.com/packip/packip/internal/rng"
)

func TestFirstAtMostMatchesThePortableOne(t *testing.T) {
	random := rng.New(1, 0)
	for range 2000 {
		values, limits := make([]int32, random.IntN(70)), make([]int32, 70)
		for k := range values {
			values[k], limits[k] = int32(random.IntN(100)-3), int32(random.IntN(5)-4)
		}
		if got, want := firstAtMost(values, limits), firstAtMostPortable(values, limits); got != want {
			t.Fatalf("got %d, want %d for %v under %v", got, want, values, limits)
		}
	}
}

func TestScoreSwapsMatchesThePortableOne(t *testing.T) {
	random := rng.New(1, 0)
	for range 200 {
		rows, width := 1+random.IntN(40), lanes*(1+random.IntN(3))
		limit := (barred - 1) / 2 / max(rows, 4)
		sizes, floors := make([]int16, rows*width), make([]uint16, width)
		for k := range sizes {
			sizes[k] = int16(random.IntN(limit + 1))
		}
		floors[random.IntN(width)] = barred
		var room, freed [][2]int16
		for range rows {
			r, f := int16(random.IntN(2*limit+1)-limit), int16(random.IntN(limit+1))
			room, freed = append(room, [2]int16{r, r}), append(freed, [2]int16{f, f})
		}
		got, want := make([]uint16, width), make([]uint16, width)
		if scoreSwaps(got, floors, sizes, room, freed) != scoreSwapsPortable(want, floors, sizes, room, freed) || !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
