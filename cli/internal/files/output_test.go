package files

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
	out, err := new(Outputs).Claim(path, nil)
	if err != nil {
		t.Fatal(err)
	}
	full := errors.New("the disk is full")
	err = out.Write(func(w io.Writer) error {
		_, err := io.WriteString(w, strings.Repeat("new", outputBuffer))
		return errors.Join(err, full)
	})
	if !errors.Is(err, full) || contentOf(t, path) != "old" {
		t.Errorf("the error is %v, and the file holds %.10q", err, contentOf(t, path))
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
	out, err := new(Outputs).Claim(path, nil)
	if err != nil {
		t.Fatal(err)
	}
	if err := out.Write(func(io.Writer) error { return nil }); err != nil {
		t.Fatal(err)
	}
	if info, err := os.Stat(path); err != nil || info.Mode() != out.Old.Mode() {
		t.Errorf("the file is now %v, %v", info, err)
	}
}

func TestOnePathIsOneOutput(t *testing.T) {
	t.Chdir(t.TempDir())
	outputs := new(Outputs)
	if _, err := outputs.Claim("result", nil); err != nil {
		t.Fatal(err)
	}
	if _, err := outputs.Claim("./result", nil); err == nil {
		t.Error("one file was claimed twice")
	}
}

func contentOf(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}
