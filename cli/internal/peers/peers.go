// Package peers runs other solvers on a model, each in a child process, and
// believes only those of their solutions that pass the exact check.
package peers

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// Peer is a solver that can be run.
type Peer struct {
	// Name labels its rows.
	Name    string
	path    string
	dialect dialect
}

// Limits are the same for every solver.
type Limits struct {
	Time    time.Duration
	Gap     float64
	Threads int
	// Literal is --literal, which only packip's own commands take.
	Literal bool
}

// Own returns a peer that is a command of the running program, which must take
// a model, --time, --gap, --threads and --literal, and write its JSON result to --out.
func Own(name, command string) (Peer, error) {
	path, err := os.Executable()
	if err != nil {
		return Peer{}, fmt.Errorf("cannot find packip's own program file: %w", err)
	}
	return Peer{Name: name, path: path, dialect: ownDialect(command)}, nil
}

// Names lists the programs that Find knows.
func Names() (names []string) {
	for _, d := range dialects {
		names = append(names, d.name)
	}
	return names
}

// Find returns the solvers that are named, and those of any other kind that are
// on the PATH. Each name is a program whose file name starts with its kind, or
// has the form KIND=PROGRAM.
func Find(named []string) (found []Peer, err error) {
	var given []Peer
	for _, word := range named {
		peer, err := lookUp(word)
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(given, func(p Peer) bool { return p.path == peer.path && p.dialect.name == peer.dialect.name }) {
			given = append(given, peer)
		}
	}
	for _, d := range dialects {
		ofKind := slices.DeleteFunc(slices.Clone(given), func(p Peer) bool { return p.dialect.name != d.name })
		if len(ofKind) == 1 {
			ofKind[0].Name = d.name
		}
		if peer, err := lookUp(d.name); err == nil && len(ofKind) == 0 {
			ofKind = append(ofKind, peer)
		}
		found = append(found, ofKind...)
	}
	return found, nil
}

func lookUp(word string) (Peer, error) {
	kind, program, explicit := strings.Cut(word, "=")
	if !explicit || !slices.Contains(Names(), kind) {
		kind, program = strings.ToLower(filepath.Base(word)), word
	}
	at := slices.IndexFunc(dialects, func(d dialect) bool { return strings.HasPrefix(kind, d.name) })
	if at < 0 {
		return Peer{}, fmt.Errorf("cannot tell which solver %q is; write KIND=PROGRAM, where KIND is one of %s", word, strings.Join(Names(), ", "))
	}
	path, err := exec.LookPath(program)
	if err == nil {
		path, err = filepath.Abs(path)
	}
	if err != nil {
		return Peer{}, fmt.Errorf("cannot run the solver %s: %w", program, err)
	}
	return Peer{Name: program, path: path, dialect: dialects[at]}, nil
}
