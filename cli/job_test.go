//go:build unix

package cli

import (
	"bytes"
	"os"
	"os/exec"
	ossignal "os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// signalled pipes input to packip, waits, sends the signal and returns the result.
func signalled(t *testing.T, signal os.Signal, input string, endInput bool, wait time.Duration, args ...string) head {
	t.Helper()
	var stdout bytes.Buffer
	command := exec.CommandContext(t.Context(), "packip", append(args, "-", "--json", "--time", "inf", "--threads", "1")...)
	command.Stdout, command.Stderr = &stdout, t.Output()
	stdin, err := command.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	// This is more than a pipe holds, so packip is reading, and so handles
	// signals, by the time that it is written.
	if _, err := stdin.Write([]byte(strings.Repeat("* padding\n", 1<<17) + input)); err != nil {
		t.Fatal(err)
	}
	if endInput {
		stdin.Close()
	}
	time.Sleep(wait)
	if err := command.Process.Signal(signal); err != nil {
		t.Fatal(err)
	}
	if err := command.Wait(); err != nil {
		t.Fatal(err)
	}
	return decodeHead(t, stdout.Bytes())
}

func TestSignalPrintsAndSavesTheBestSoFar(t *testing.T) {
	t.Parallel()
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if ossignal.Ignored(signal) { // as under nohup, which packip respects
			continue
		}
		out := filepath.Join(t.TempDir(), "best.json")
		got := head{Status: "unknown"}
		for wait := 200 * time.Millisecond; got.Status == "unknown" && wait < time.Minute; wait *= 3 {
			got = signalled(t, signal, hardModel(), true, wait, "solve", "--out", out)
		}
		if got.Status != "feasible" || got.Stopped != "interrupt" {
			t.Fatalf("after %v: %+v", signal, got)
		}
		if saved := decodeHead(t, []byte(readFile(t, out))); *saved.Objective != *got.Objective {
			t.Errorf("after %v: saved %v, printed %v", signal, *saved.Objective, *got.Objective)
		}
	}
}

// killOnceSaved runs a command without a time limit, and kills it once it has written out.
func killOnceSaved(t *testing.T, out string, args ...string) {
	t.Helper()
	command := exec.CommandContext(t.Context(), "packip", append(args, "--time", "inf", "--threads", "1", "--out", out)...)
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	for patience := time.Now().Add(time.Minute); time.Now().Before(patience); time.Sleep(20 * time.Millisecond) {
		if _, err := os.Stat(out); err == nil {
			break
		}
	}
	if err := command.Process.Kill(); err != nil || exitCode(command.Wait()) != -1 {
		t.Fatalf("the job was not killed: %v", err)
	}
}

func TestKilledJobLeavesItsIncumbent(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	model, out := filepath.Join(folder, "hard.mps"), filepath.Join(folder, "best.json")
	if err := os.WriteFile(model, []byte(hardModel()), 0o666); err != nil {
		t.Fatal(err)
	}
	killOnceSaved(t, out, "solve", model)
	if saved := decodeHead(t, []byte(readFile(t, out))); saved.Status != "feasible" || saved.Stopped != "interrupt" || *saved.Objective <= 0 {
		t.Errorf("it left %+v", saved)
	}
	if code, stdout, stderr := runPackip(t, "check", model, out); code != exitAnswer {
		t.Errorf("check exits %d: %s%s", code, stdout, stderr)
	}
}

func TestSignalEndsASilentPipe(t *testing.T) {
	t.Parallel()
	if got := signalled(t, os.Interrupt, "NAME\n", false, 0, "solve"); got != (head{Status: "unknown", Stopped: "interrupt"}) {
		t.Errorf("got %+v", got)
	}
}

func TestTimeLimitEndsASilentPipe(t *testing.T) {
	t.Parallel()
	fifo := filepath.Join(t.TempDir(), "fifo") // even opening it blocks
	if err := syscall.Mkfifo(fifo, 0o600); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"solve", "relax", "round", "inspect"} {
		output, err := exec.CommandContext(t.Context(), "packip", name, fifo, "--json", "--time", "50ms").Output()
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if got := decodeHead(t, output); got != (head{Status: "unknown", Stopped: "time"}) {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}
