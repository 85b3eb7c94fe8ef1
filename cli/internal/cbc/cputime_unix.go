//go:build unix

package cbc

import (
	"syscall"
	"time"
)

// cpuTime is what the process has used on all cores, or 0 if the system does not tell.
func cpuTime() time.Duration {
	var usage syscall.Rusage
	if syscall.Getrusage(syscall.RUSAGE_SELF, &usage) != nil {
		return 0
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
