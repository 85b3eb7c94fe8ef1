package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
)

// Go lets the heap double between collections. That would double the peak memory
// of a large model, and yet collects a small one needlessly often.
const (
	// roomyHeap is the size to which the heap may grow at little cost to anyone.
	roomyHeap = 128 << 20
	// These bound the growth between collections, in percent. A solver's big
	// arrays hold no pointers, so collecting them often is cheap. A reader's do,
	// but the heap is then far from its peak.
	solvingPace, readingPace, mostPace = 10, 50, 400
)

// solving is set once the input has been read.
var solving atomic.Bool

// paceCollector sets the garbage collector's pace now and after each
// collection, unless the user has set one.
func paceCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	least := readingPace
	if solving.Load() {
		least = solvingPace
	}
	debug.SetGCPercent(pace(live[0].Value.Uint64(), least))
	// The next collection frees this pointer, which nothing refers to.
	runtime.AddCleanup(new(*byte), func(struct{}) { paceCollector() }, struct{}{})
}

// pace returns the growth in percent that takes a heap of live bytes to roomyHeap.
func pace(live uint64, least int) int {
	return min(max(int(100*roomyHeap/max(live, 1<<20))-100, least), mostPace)
}
