// Package cbc speaks the dialect of the Cbc solver, for the modelling libraries
// that run Cbc as a program: its command line, its log and its solution file.
package cbc

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Line is what a command line for Cbc asks of packip.
type Line struct {
	// Models are the files to import. A run needs exactly one.
	Models []string
	// Flags are the settings that packip solve has a flag for.
	Flags []string
	// Integer and Relaxed tell whether the integer program or its LP relaxation is to be solved.
	Integer, Relaxed bool
	// Solution is the path of the solution file, and WithRows adds the constraints to it.
	Solution string
	WithRows bool
	// AtOnce is set for a time limit that has passed before the search begins.
	AtOnce bool
	// Silent turns off the log of incumbents.
	Silent bool
	// AMPL is set if the caller asks for AMPL's interface, as Pyomo does to probe for it.
	AMPL bool
	// Warnings tell what was ignored.
	Warnings []string

	stopped bool
}

// Solves reports whether the line asks for more than the banner.
func (l *Line) Solves() bool { return l.Integer || l.Relaxed || l.Solution != "" || !l.stopped }

// word is a word of Cbc's command line that means something to packip.
type word struct {
	// name may be cut to its first least letters, as Cbc allows.
	name  string
	least int
	kind  kind
	// apply may be nil. It reports whether the value is one that Cbc takes.
	apply func(l *Line, value string) bool
}

type kind int

const (
	toggle  kind = iota // stands alone
	setting             // takes a value
	action              // stands alone, and marks a command line as Cbc's
)

var words = []word{
	{"import", 3, setting, func(l *Line, path string) bool { l.Models = append(l.Models, path); return true }},
	{"maximize", 3, toggle, sense("--maximize")},
	{"minimize", 3, toggle, sense("--minimize")},
	{"direction", 3, toggle, nil}, // its value is one of the two words above
	{"seconds", 3, setting, (*Line).seconds},
	{"ratiogap", 5, setting, ratioGap},
	{"allowablegap", 5, setting, allowableGap},
	{"threads", 6, setting, threads},
	{"randomseed", 7, setting, seed},
	{"randomcbcseed", 7, setting, seed},
	{"mipstart", 4, setting, func(l *Line, path string) bool { return l.flag("--start=" + path) }},
	{"printingoptions", 6, setting, (*Line).printing},
	{"loglevel", 3, setting, func(l *Line, level string) bool { l.Silent = level == "0"; return true }},
	{"timemode", 5, setting, nil}, // packip's time is always elapsed time
	{"statistics", 4, toggle, nil},
	{"solve", 4, action, integer},
	{"branchandcut", 6, action, integer},
	{"initialsolve", 8, action, relaxed},
	{"primalsimplex", 7, action, relaxed},
	{"dualsimplex", 5, action, relaxed},
	{"barrier", 4, action, relaxed},
	{solutionWord, 4, setting, (*Line).solution},
	{"ampl", 4, action, func(l *Line, _ string) bool { l.AMPL = true; return true }},
	{"stop", 4, action, stop},
	{"quit", 4, action, stop},
	{"exit", 4, action, stop},
	{"end", 3, action, stop},
	// These are packip's own, for those who can reach it only through a library's options.
	{"literal", 7, toggle, func(l *Line, _ string) bool { return l.flag("--literal") }},
	{"stall", 5, setting, stall},
	{"target", 6, setting, target},
}

const solutionWord = "solution"

// findWord reads a word with or without dashes, in any case, and with or
// without "=value".
func findWord(text string) (word, bool) {
	name, _, _ := strings.Cut(strings.ToLower(strings.TrimLeft(text, "-")), "=")
	for _, w := range words {
		if len(name) >= w.least && strings.HasPrefix(w.name, name) {
			return w, true
		}
	}
	return word{}, false
}

// IsCommandLine reports whether args, which start with none of packip's commands,
// are meant for Cbc.
func IsCommandLine(args []string) bool {
	if len(args) == 0 || slices.Contains([]string{"-h", "-help", "-q", "-version"}, args[0]) || strings.HasPrefix(args[0], "--") {
		return false
	}
	return slices.ContainsFunc(args, func(text string) bool {
		w, _ := findWord(text)
		return w.kind == action || w.name == solutionWord
	})
}

// Parse reads a command line that passes IsCommandLine. Like Cbc it goes on after
// a word or a value that it cannot use. Cbc has hundreds of settings that tune its
// own algorithms, and those are among them.
func Parse(args []string) *Line {
	l := new(Line)
	if w, _ := findWord(args[0]); !strings.HasPrefix(args[0], "-") && w.name != "import" && w.kind != action {
		l.Models, args = []string{args[0]}, args[1:]
	}
	var ignored []string
	for i := 0; i < len(args) && !l.stopped; i++ {
		w, known := findWord(args[i])
		name, value, joined := strings.Cut(args[i], "=")
		if w.kind == setting && !joined && i+1 < len(args) {
			i++
			value = args[i]
		}
		switch {
		case !known:
			ignored = append(ignored, args[i])
		case w.kind == setting && value == "":
			l.Warnings = append(l.Warnings, fmt.Sprintf("%s was ignored, because no value follows it", name))
		case w.apply != nil && !w.apply(l, value):
			l.Warnings = append(l.Warnings, fmt.Sprintf("%s %s was ignored, because the value is not valid there", name, value))
		}
	}
	if ignored != nil {
		l.Warnings = append(l.Warnings, "these Cbc options have no effect in packip: "+strings.Join(ignored, " "))
	}
	return l
}

func (l *Line) flag(flag string) bool {
	l.Flags = append(l.Flags, flag)
	return true
}

// sense lets the last of "max" and "min" count.
func sense(flag string) func(*Line, string) bool {
	return func(l *Line, _ string) bool {
		l.Flags = slices.DeleteFunc(l.Flags, func(f string) bool { return f == "--maximize" || f == "--minimize" })
		return l.flag(flag)
	}
}

// seconds follows Cbc, which takes limits from -1 up, and stops at once unless they are positive.
func (l *Line) seconds(value string) bool {
	limit, err := strconv.ParseFloat(value, 64)
	if err != nil || !(limit >= -1) {
		return false
	}
	l.AtOnce = limit <= 0
	return l.AtOnce || l.flag("--time="+value)
}

// ratioGap passes on a percentage, which draws no warning however large it is.
func ratioGap(l *Line, value string) bool {
	gap, err := strconv.ParseFloat(value, 64)
	return err == nil && gap >= 0 && l.flag(fmt.Sprintf("--gap=%g%%", 100*min(gap, math.MaxFloat32)))
}

func allowableGap(l *Line, value string) bool {
	gap, err := strconv.ParseFloat(value, 64)
	return err == nil && gap >= 0 && l.flag("--abs-gap="+value)
}

func stall(l *Line, value string) bool {
	seconds, err := strconv.ParseFloat(value, 64)
	return err == nil && seconds > 0 && l.flag("--stall="+value)
}

func target(l *Line, value string) bool {
	_, err := strconv.ParseFloat(value, 64)
	return err == nil && l.flag("--target="+value)
}

// threads drops the hundreds, by which Cbc chooses how its threads cooperate.
func threads(l *Line, value string) bool {
	n, err := strconv.Atoi(value)
	return err == nil && n >= 0 && l.flag("--threads="+strconv.Itoa(n%100))
}

// seed takes Cbc's -1 for the default seed.
func seed(l *Line, value string) bool {
	n, err := strconv.ParseUint(value, 10, 64)
	return value == "-1" || err == nil && l.flag("--seed="+strconv.FormatUint(n, 10))
}

func (l *Line) printing(value string) bool {
	value = strings.ToLower(value)
	l.WithRows = value == "all" || value == "rows"
	return l.WithRows || value == "normal" || value == "integer"
}

func (l *Line) solution(path string) bool {
	if l.Solution = path; path == "stdout" {
		l.Solution = "-"
	}
	return true
}

func integer(l *Line, _ string) bool { l.Integer = true; return true }
func relaxed(l *Line, _ string) bool { l.Relaxed = true; return true }
func stop(l *Line, _ string) bool    { l.stopped = true; return true }
