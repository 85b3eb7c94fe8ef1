// Package gcpace sets the garbage collector's pace for the whole process.
package gcpace

import (
	"os"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
	"time"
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

// paceInterval is how often the pace is reviewed. A cleanup after each collection
// would be neater, but with all cores busy it can come a whole collection late.
const paceInterval = 20 * time.Millisecond

// Start keeps the garbage collector's pace in step with the live heap
// from now on, unless the user has set one.
func Start() {
	if os.Getenv("GOGC") != "" {
		return
	}
	current := mostPace
	debug.SetGCPercent(current)
	go func() {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		for range time.Tick(paceInterval) {
			metrics.Read(live)
			least := readingPace
			if solving.Load() {
				least = solvingPace
			}
			if next := pace(live[0].Value.Uint64(), least); next != current {
				current = next
				debug.SetGCPercent(current)
			}
		}
	}()
}

// pace returns the growth in percent that takes a heap of live bytes to roomyHeap.
func pace(live uint64, least int) int {
	return min(max(int(100*roomyHeap/max(live, 1<<20))-100, least), mostPace)
}

// Tighten is called once the input has been read, and lets the heap grow less.
func Tighten() { solving.Store(true) }
