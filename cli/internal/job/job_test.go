package job

import (
	"runtime"
	"testing"
)

func TestThreadsLimitTheWholeProcess(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	for _, c := range []struct{ threads, want int }{{0, 4}, {64, 4}, {1, 1}} {
		if limitCores(c.threads); runtime.GOMAXPROCS(0) != c.want {
			t.Errorf("--threads %d leaves %d cores, want %d", c.threads, runtime.GOMAXPROCS(0), c.want)
		}
	}
}
