package files

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/packip/packip/parser"
)

const outputBuffer = 64 << 10

// Output is a path that was found fit for writing.
type Output struct {
	// Path is as the user gave it, and target is where its links lead.
	Path, target string
	// Old describes the file that is already there, or is nil.
	Old fs.FileInfo
}

// Outputs is the files that one run will write.
type Outputs []*Output

// Claim checks that path can be written, and is neither one of inputs nor
// another output of the set.
func (o *Outputs) Claim(path string, inputs []string) (*Output, error) {
	if path == "" {
		return nil, errors.New("the name of an output file is empty")
	}
	f := &Output{Path: path, target: path}
	if path != Standard {
		if err := f.probe(inputs); err != nil {
			return nil, f.failure(err)
		}
	}
	for _, other := range *o {
		if other.target == f.target {
			return nil, f.failure(errors.New("it is named for two outputs"))
		}
	}
	*o = append(*o, f)
	return f, nil
}

// probe does what write will do, but leaves nothing behind.
func (f *Output) probe(inputs []string) (err error) {
	if f.Old, err = os.Stat(f.Path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	switch {
	case f.Old != nil && f.Old.IsDir(), os.IsPathSeparator(f.Path[len(f.Path)-1]):
		return errDirectory
	case f.IsStream():
		return nil
	case f.Old != nil:
		if err := f.mayReplace(inputs); err != nil {
			return err
		}
	}
	if f.target, err = filepath.Abs(f.Path); err != nil {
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

func (f *Output) mayReplace(inputs []string) error {
	for _, input := range inputs {
		info, err := os.Stat(input)
		if input == Standard {
			info, err = os.Stdin.Stat()
		}
		if err == nil && os.SameFile(info, f.Old) {
			return errors.New("it is an input of this command")
		}
	}
	// A rename would replace a read-only file without complaint.
	file, err := os.OpenFile(f.Path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return file.Close()
}

// IsStream reports whether the output is a pipe or a device, which is written
// in place.
func (f *Output) IsStream() bool {
	return f.IsStdout() || f.Old != nil && !f.Old.Mode().IsRegular()
}

// IsStdout reports whether the output is "-", or another name for the same file.
func (f *Output) IsStdout() bool {
	info, err := os.Stdout.Stat()
	return f.Path == Standard || err == nil && f.Old != nil && os.SameFile(info, f.Old)
}

// HasExtension reports whether the path's Ending is extension.
func (f *Output) HasExtension(extension string) bool { return Ending(f.Path) == extension }

// Write replaces the file in one step with what content writes: a reader sees
// the old file or the new one, and a failure leaves the old one. The
// ending .gz, .xz or .zst compresses it.
func (f *Output) Write(text func(io.Writer) error) error {
	content := text
	if slices.Contains(compressions, strings.ToLower(filepath.Ext(f.Path))) {
		content = func(w io.Writer) error {
			compressed, err := parser.Compress(w, f.Path)
			if err != nil {
				return err
			}
			return cmp.Or(Buffered(compressed, text), compressed.Close())
		}
	}
	switch {
	case f.IsStdout():
		return f.failure(Buffered(os.Stdout, content))
	case f.IsStream():
		file, err := os.OpenFile(f.Path, os.O_WRONLY, 0)
		if err != nil {
			return f.failure(err)
		}
		return f.failure(errors.Join(Buffered(file, content), file.Close()))
	default:
		return f.failure(f.replace(content))
	}
}

func (f *Output) replace(content func(io.Writer) error) error {
	temporary, err := f.createTemporary()
	if err != nil {
		return err
	}
	defer os.Remove(temporary.Name())
	if f.Old != nil {
		_ = temporary.Chmod(f.Old.Mode().Perm()) // some file systems have no modes
	}
	if err := errors.Join(Buffered(temporary, content), temporary.Sync(), temporary.Close()); err != nil {
		return err
	}
	return os.Rename(temporary.Name(), f.target)
}

// createTemporary makes a file beside the target. Unlike os.CreateTemp, it
// leaves the permissions to the umask.
func (f *Output) createTemporary() (*os.File, error) {
	name := filepath.Join(filepath.Dir(f.target), ".packip-"+rand.Text())
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// failure words err, which may be nil, for the user.
func (f *Output) failure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", f.Path, Cause(err))
}

// Buffered lets content write to w through a buffer.
func Buffered(w io.Writer, content func(io.Writer) error) error {
	b := bufio.NewWriterSize(w, outputBuffer)
	if err := content(b); err != nil {
		return err
	}
	return b.Flush()
}
