//go:build !unix

package peers

import (
	"os"
	"os/exec"
)

// Without process groups only the solver itself is killed, by its context.

func isolate(*exec.Cmd) {}

func killGroup(*os.Process) {}
