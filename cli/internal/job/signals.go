package job

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// secondSignalDelay is how long after one signal another kills the process.
// Programs such as timeout send one to the child and one to its group at once.
const secondSignalDelay = 500 * time.Millisecond

// untilSignal returns a context that ends at Ctrl-C, SIGTERM or SIGHUP.
func untilSignal(parent context.Context) (context.Context, context.CancelFunc) {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // under nohup the run is meant to go on
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(parent, signals...)
	unwatch := context.AfterFunc(ctx, func() {
		// The signal may have ended the reader of a pipe too, and a warning that
		// is written to it must not kill the job before it has saved its answer.
		signal.Ignore(syscall.SIGPIPE)
		time.AfterFunc(secondSignalDelay, stop)
	})
	return ctx, func() {
		unwatch()
		stop()
	}
}
