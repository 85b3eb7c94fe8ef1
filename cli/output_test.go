package cli

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "best.sol")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := new(job).claim(path, nil)
	if err != nil {
		t.Fatal(err)
	}
	full := errors.New("the disk is full")
	err = out.write(func(w io.Writer) error {
		_, err := io.WriteString(w, strings.Repeat("new", outputBuffer))
		return errors.Join(err, full)
	})
	if !errors.Is(err, full) || readFile(t, path) != "old" {
		t.Errorf("the error is %v, and the file holds %.10q", err, readFile(t, path))
	}
	if files, _ := os.ReadDir(folder); len(files) != 1 {
		t.Errorf("left behind: %v", files)
	}
}

func TestWriteKeepsThePermissions(t *testing.T) {
	path := filepath.Join(t.TempDir(), "private.sol")
	if err := os.WriteFile(path, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	out, err := new(job).claim(path, nil)
	if err != nil {
		t.Fatal(err)
	}
	if err := out.write(func(io.Writer) error { return nil }); err != nil {
		t.Fatal(err)
	}
	if info, err := os.Stat(path); err != nil || info.Mode() != out.old.Mode() {
		t.Errorf("the file is now %v, %v", info, err)
	}
}

func TestOnePathIsOneOutput(t *testing.T) {
	t.Chdir(t.TempDir())
	j := new(job)
	if _, err := j.claim("result", nil); err != nil {
		t.Fatal(err)
	}
	if _, err := j.claim("./result", nil); err == nil {
		t.Error("one file was claimed twice")
	}
}
