package cli

import "testing"

func TestPace(t *testing.T) {
	for live, want := range map[uint64]int{0: mostPace, roomyHeap / 2: 100, roomyHeap: solvingPace, 1 << 40: solvingPace} {
		if got := pace(live, solvingPace); got != want {
			t.Errorf("pace(%d) = %d, want %d", live, got, want)
		}
	}
}
