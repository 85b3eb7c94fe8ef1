package peers

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"time"
)

const (
	// A solver is killed once it has had overrunFactor times its limit, and
	// overrunTime more in which to write its solution.
	overrunFactor = 1.1
	overrunTime   = 2 * time.Second
	// pipeDelay is how long a solver's own children may keep its output open.
	pipeDelay = 200 * time.Millisecond
	// keptBytes is how much of a log is kept, and of a solution file searched.
	keptBytes = 64 << 10
	// shownBytes is how much of a log's last line goes into a note.
	shownBytes = 120
)

var errOverran = errors.New("it was killed for exceeding its time limit")

// execute runs a program in folder, and returns the end of what it printed. It
// leaves behind none of the program's processes.
func execute(ctx context.Context, path string, arguments []string, folder string, limit time.Duration) (log string, _ time.Duration, _ error) {
	ctx, cancel := context.WithTimeoutCause(ctx, time.Duration(overrunFactor*float64(limit))+overrunTime, errOverran)
	defer cancel()
	var output tail
	command := exec.CommandContext(ctx, path, arguments...)
	command.Dir, command.Stdout, command.Stderr, command.WaitDelay = folder, &output, &output, pipeDelay
	isolate(command)
	began := time.Now()
	err := command.Run()
	elapsed := time.Since(began)
	if command.Process != nil {
		killGroup(command.Process)
	}
	switch {
	case errors.Is(err, exec.ErrWaitDelay):
		err = nil
	case err != nil && ctx.Err() != nil:
		err = context.Cause(ctx)
	}
	return strings.ReplaceAll(string(output), "\r", ""), elapsed, err
}

// isKilled reports whether err from execute is anything but an exit code.
func isKilled(err error) bool {
	exit, ok := errors.AsType[*exec.ExitError](err)
	return err != nil && (!ok || !exit.Exited())
}

// withLastLine adds a failed solver's last words to err.
func withLastLine(err error, log string) error {
	log = strings.TrimSpace(log)
	line := log[strings.LastIndexByte(log, '\n')+1:]
	if line == "" || errors.Is(err, errOverran) {
		return err
	}
	return fmt.Errorf("%w: %s", err, strings.ToValidUTF8(line[:min(len(line), shownBytes)], ""))
}

// tail is a writer that keeps at least the last keptBytes.
type tail []byte

func (t *tail) Write(p []byte) (int, error) {
	if *t = append(*t, p...); len(*t) > 2*keptBytes {
		*t = append((*t)[:0], (*t)[len(*t)-keptBytes:]...)
	}
	return len(p), nil
}
