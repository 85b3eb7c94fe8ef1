package gcpace

import (
	"runtime"
	"runtime/metrics"
	"testing"
	"time"
)

func TestPace(t *testing.T) {
	for live, want := range map[uint64]int{0: mostPace, roomyHeap / 2: 100, roomyHeap: solvingPace, 1 << 40: solvingPace} {
		if got := pace(live, solvingPace); got != want {
			t.Errorf("pace(%d) = %d, want %d", live, got, want)
		}
	}
}

func TestPaceFollowsTheLiveHeap(t *testing.T) {
	t.Setenv("GOGC", "")
	live := make([]byte, 2*roomyHeap)
	runtime.GC()
	Start()
	// No collection ends from here on, so the pace must not wait for one.
	began := time.Now()
	percent := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	for metrics.Read(percent); percent[0].Value.Uint64() > readingPace; metrics.Read(percent) {
		if time.Since(began) > time.Minute {
			t.Fatalf("the pace stays at %d", percent[0].Value.Uint64())
		}
		time.Sleep(paceInterval)
	}
	runtime.KeepAlive(live)
}
