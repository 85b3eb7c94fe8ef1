package cli

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

const outputBuffer = 64 << 10

// outputFile is a path that was found fit for writing.
type outputFile struct {
	// path is as the user gave it, and target is where its links lead.
	path, target string
	// old describes the file that is already there, or is nil.
	old fs.FileInfo
}

// output claims the file that a flag names, or returns nil if the flag was not
// given. Call it before any long work. The command's arguments are taken to be
// its inputs, which are never overwritten.
func (j *job) output(flag string) (*outputFile, error) {
	if !j.flags.IsSet(flag) {
		return nil, nil
	}
	inputs := j.flags.Args().Slice()
	if flag != "out" && j.flags.IsSet("start") { // a solution may replace the one that it started from
		inputs = append(inputs, j.flags.String("start"))
	}
	return j.claim(j.flags.String(flag), inputs)
}

// claim checks that path can be written, and is neither one of inputs nor
// another output of the job.
func (j *job) claim(path string, inputs []string) (*outputFile, error) {
	if path == "" {
		return nil, errors.New("the name of an output file is empty")
	}
	f := &outputFile{path: path, target: path}
	if path != standardStream {
		if err := f.probe(inputs); err != nil {
			return nil, f.failure(err)
		}
	}
	for _, other := range j.outputs {
		if other.target == f.target {
			return nil, f.failure(errors.New("it is named for two outputs"))
		}
	}
	j.outputs = append(j.outputs, f)
	return f, nil
}

// probe does what write will do, but leaves nothing behind.
func (f *outputFile) probe(inputs []string) (err error) {
	if f.old, err = os.Stat(f.path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	switch {
	case f.old != nil && f.old.IsDir(), os.IsPathSeparator(f.path[len(f.path)-1]):
		return errDirectory
	case f.isStream():
		return nil
	case f.old != nil:
		if err := f.mayReplace(inputs); err != nil {
			return err
		}
	}
	if f.target, err = filepath.Abs(f.path); err != nil {
		return err
	}
	if resolved, err := filepath.EvalSymlinks(f.target); err == nil {
		f.target = resolved
	}
	temporary, err := f.createTemporary()
	if err != nil {
		return err
	}
	return errors.Join(temporary.Close(), os.Remove(temporary.Name()))
}

func (f *outputFile) mayReplace(inputs []string) error {
	for _, input := range inputs {
		info, err := os.Stat(input)
		if input == standardStream {
			info, err = os.Stdin.Stat()
		}
		if err == nil && os.SameFile(info, f.old) {
			return errors.New("it is an input of this command")
		}
	}
	// A rename would replace a read-only file without complaint.
	file, err := os.OpenFile(f.path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return file.Close()
}

// isStream reports whether the output is a pipe or a device, which is written
// in place.
func (f *outputFile) isStream() bool {
	return f.isStdout() || f.old != nil && !f.old.Mode().IsRegular()
}

// isStdout reports whether the output is "-", or another name for the same file.
func (f *outputFile) isStdout() bool {
	info, err := os.Stdout.Stat()
	return f.path == standardStream || err == nil && f.old != nil && os.SameFile(info, f.old)
}

// hasExtension reports whether the path ends in extension, in any letter case.
func (f *outputFile) hasExtension(extension string) bool {
	return strings.EqualFold(filepath.Ext(f.path), extension)
}

// write replaces the file in one step with what content writes: a reader sees
// the old file or the new one, and a failure leaves the old one.
func (f *outputFile) write(content func(io.Writer) error) error {
	switch {
	case f.isStdout():
		return f.failure(buffered(os.Stdout, content))
	case f.isStream():
		file, err := os.OpenFile(f.path, os.O_WRONLY, 0)
		if err != nil {
			return f.failure(err)
		}
		return f.failure(errors.Join(buffered(file, content), file.Close()))
	default:
		return f.failure(f.replace(content))
	}
}

func (f *outputFile) replace(content func(io.Writer) error) error {
	temporary, err := f.createTemporary()
	if err != nil {
		return err
	}
	defer os.Remove(temporary.Name())
	if f.old != nil {
		_ = temporary.Chmod(f.old.Mode().Perm()) // some file systems have no modes
	}
	if err := errors.Join(buffered(temporary, content), temporary.Sync(), temporary.Close()); err != nil {
		return err
	}
	return os.Rename(temporary.Name(), f.target)
}

// createTemporary makes a file beside the target. Unlike os.CreateTemp, it
// leaves the permissions to the umask.
func (f *outputFile) createTemporary() (*os.File, error) {
	name := filepath.Join(filepath.Dir(f.target), ".packip-"+rand.Text())
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// failure words err, which may be nil, for the user.
func (f *outputFile) failure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", f.path, cause(err))
}

func buffered(w io.Writer, content func(io.Writer) error) error {
	b := bufio.NewWriterSize(w, outputBuffer)
	if err := content(b); err != nil {
		return err
	}
	return b.Flush()
}
