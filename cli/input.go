package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// standardStream is the file name of standard input or output.
const standardStream = "-"

// readInput opens path and hands it to read, with the name to use in errors. It
// returns when the time is up even if the file is a pipe that stays silent; the
// error then passes stoppedEarly.
func readInput[T any](j *job, path string, read func(ctx context.Context, r io.Reader, name string) (T, error)) (none T, _ error) {
	if path == standardStream {
		if j.readStdin {
			return none, errors.New(`only one input can be "-"`)
		}
		j.readStdin = true
	}
	ctx, cancel := j.timed()
	defer cancel()
	j.progress.enter("reading " + inputName(path))
	return inBackground(func() (T, error) {
		file, err := openInput(path)
		if err != nil {
			return none, fmt.Errorf("cannot read %s: %w", path, cause(err))
		}
		defer file.Close()
		value, err := read(ctx, file, inputName(path))
		return value, withLimitHint(err)
	}).wait(ctx)
}

func openInput(path string) (*os.File, error) {
	if path == standardStream {
		return os.Stdin, nil
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, errDirectory
	}
	return os.Open(path)
}

var errDirectory = errors.New("it is a directory")

func inputName(path string) string {
	if path == standardStream {
		return "stdin"
	}
	return path
}

// cause strips the operation and path from an error of package os, which may
// name a temporary file that the user has never heard of.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}
