package cli

import (
	"bytes"
	"encoding/json"
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// TestFormats solves each file of testdata/formats, and checks the saved result.
func TestFormats(t *testing.T) {
	folder := filepath.Join(repository(t), "testdata", "formats")
	for _, line := range strings.Split(strings.TrimSpace(readFile(t, filepath.Join(folder, "cases.tsv"))), "\n")[1:] {
		fields := strings.Split(line, "\t")
		path, expect, detail, what := filepath.Join(folder, fields[0]), fields[1], fields[2], fields[3]
		t.Run(fields[0], func(t *testing.T) {
			t.Parallel()
			if strings.Contains(what, "general MIP") && !haveLPSolve() {
				t.Skip("lp_solve is not installed")
			}
			if expect == "refused" {
				expectRefusal(t, path, detail)
			} else {
				expectAnswer(t, path, expect, detail, strings.Contains(what, "must warn"))
			}
		})
	}
}

func expectRefusal(t *testing.T, path, word string) {
	t.Helper()
	if word == "line" {
		word = `:\d+:`
	}
	code, stdout, stderr := runPackip(t, "solve", path, "--json")
	if code != exitBadInput || stdout != "" || !regexp.MustCompile("(?i)"+word).MatchString(strings.ReplaceAll(stderr, path, "")) {
		t.Errorf("exit %d with %q and %q, want an error that matches %q", code, stdout, stderr, word)
	}
}

func expectAnswer(t *testing.T, path, status, objective string, warns bool) {
	t.Helper()
	saved := filepath.Join(t.TempDir(), "result.json")
	code, stdout, stderr := runPackip(t, "solve", path, "--json", "--time", "1m", "--out", saved)
	if code != exitAnswer || warns && !strings.Contains(stderr, "warning: ") {
		t.Fatalf("exit %d with %q", code, stderr)
	}
	got := decodeHead(t, []byte(stdout))
	if got.Status != status || stdout != readFile(t, saved) {
		t.Fatalf("want the status %s, printed and saved alike, got %s", status, stdout)
	}
	if want, err := strconv.ParseFloat(objective, 64); err == nil {
		if math.Abs(*got.Objective-want) > 1e-6 {
			t.Errorf("the objective is %v, want %v", *got.Objective, want)
		}
		if code, stdout, stderr := runPackip(t, "check", path, saved); code != exitAnswer {
			t.Errorf("check exits %d: %s%s", code, stdout, stderr)
		}
	}
}

// TestResultKeepsTheKeysOfVersion1 holds solve to its promise that keys are only ever added.
func TestResultKeepsTheKeysOfVersion1(t *testing.T) {
	folder := filepath.Join(repository(t), "testdata", "version1")
	_, stdout, _ := runPackip(t, "solve", filepath.Join(folder, "model.lp"), "--json", "--time", "1m")
	var then, now map[string]json.RawMessage
	if err := json.Unmarshal([]byte(readFile(t, filepath.Join(folder, "result.json"))), &then); err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal([]byte(stdout), &now); err != nil {
		t.Fatal(err)
	}
	for key := range then {
		if now[key] == nil {
			t.Errorf("the key %q is gone", key)
		}
	}
}

func runPackip(t *testing.T, args ...string) (code int, stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	command := exec.CommandContext(t.Context(), "packip", args...)
	command.Stdout, command.Stderr = &out, &errs
	code = exitCode(command.Run())
	return code, out.String(), errs.String()
}

// head is the part of a JSON result that these tests read.
type head struct {
	Status, Stopped string
	Objective       *float64
}

func decodeHead(t *testing.T, text []byte) (h head) {
	t.Helper()
	if err := json.Unmarshal(text, &h); err != nil {
		t.Fatalf("%v in %q", err, text)
	}
	return h
}
