// Package files opens a command's inputs, and writes its outputs so that
// nothing is lost: an output replaces the old file in one step, and never an
// input.
package files

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"slices"

	"github.com/packip/packip/parser"
)

// Standard is the file name of standard input or output.
const Standard = "-"

// Open opens an input, which may be Standard.
func Open(path string) (*os.File, error) {
	if path == Standard {
		return os.Stdin, nil
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, errDirectory
	}
	return os.Open(path)
}

var errDirectory = errors.New("it is a directory")

// Name is what messages call the input at path.
func Name(path string) string {
	if path == Standard {
		return "stdin"
	}
	return path
}

// Cause strips the operation and path from an error of package os, which may
// name a temporary file that the user has never heard of.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}

// OneFromStdin refuses a list of inputs that names standard input twice.
func OneFromStdin(paths ...string) error {
	if i := slices.Index(paths, Standard); i >= 0 && slices.Contains(paths[i+1:], Standard) {
		return errors.New(`only one file can be read from standard input, "-"`)
	}
	return nil
}

// IsRouting is parser.IsRouting for a path. It looks only into a file that can be
// read a second time.
func IsRouting(ctx context.Context, path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	return parser.IsRouting(ctx, file)
}
