//go:build unix

package peers

import (
	"os"
	"os/exec"
	"syscall"
)

// isolate starts the command in a process group of its own, since a solver on
// the PATH is often a script whose child does the work.
func isolate(command *exec.Cmd) { command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

// killGroup kills what is left of the group that leader started.
func killGroup(leader *os.Process) {
	_ = syscall.Kill(-leader.Pid, syscall.SIGKILL) // as a rule the group is gone
}
