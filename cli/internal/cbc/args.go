// Package cbc speaks the dialect of the Cbc solver, for the modelling
// libraries that run Cbc as a program: its command line and its solution file.
package cbc

import (
	"slices"
	"strings"
)

// word is a word of Cbc's command line that means something to packip.
type word struct {
	// name may be cut to its first least letters, as Cbc allows.
	name  string
	least int
	// flag is its translation for cbcCommand, if it has one. A final "=" takes
	// the word's value.
	flag       string
	takesValue bool
	// acts marks the words by which the command line is recognised.
	acts bool
}

const importWord = "import"

var words = []word{
	{name: importWord, least: 3, takesValue: true},
	{name: "maximize", least: 3, flag: "--maximize"},
	{name: "minimize", least: 3, flag: "--minimize"},
	{name: "direction", least: 3}, // its value is one of the two words above
	{name: "seconds", least: 3, flag: "--time=", takesValue: true},
	{name: "ratiogap", least: 5, flag: "--gap=", takesValue: true},
	{name: "allowablegap", least: 5, flag: "--absolute-gap=", takesValue: true},
	{name: "threads", least: 6, flag: "--threads=", takesValue: true},
	{name: "randomseed", least: 7, flag: "--seed=", takesValue: true},
	{name: "randomcbcseed", least: 7, flag: "--seed=", takesValue: true},
	{name: "mipstart", least: 4, flag: "--start=", takesValue: true},
	{name: "printingoptions", least: 6, flag: "--printing=", takesValue: true},
	{name: "timemode", least: 5, takesValue: true}, // packip's time is always elapsed time
	{name: "solve", least: 4, flag: "--integer", acts: true},
	{name: "branchandcut", least: 6, flag: "--integer", acts: true},
	{name: "initialsolve", least: 8, flag: "--relaxed", acts: true},
	{name: "solution", least: 4, flag: "--out=", takesValue: true, acts: true},
	{name: "quit", least: 4},
	{name: "exit", least: 4},
}

// findWord reads a word with or without its dash, in any case, and with or
// without "=value".
func findWord(text string) (word, bool) {
	name, _, _ := strings.Cut(strings.ToLower(strings.TrimPrefix(text, "-")), "=")
	for _, word := range words {
		if len(name) >= word.least && strings.HasPrefix(word.name, name) {
			return word, true
		}
	}
	return word{}, false
}

// IsCommandLine reports whether args, which start with none of packip's commands,
// are meant for Cbc.
func IsCommandLine(args []string) bool {
	if len(args) == 0 {
		return false
	}
	if _, known := findWord(args[0]); !known && strings.HasPrefix(args[0], "-") {
		return false // a flag of packip's that stands before its command
	}
	return slices.ContainsFunc(args, func(text string) bool {
		word, _ := findWord(text)
		return word.acts
	})
}

// Translate translates Cbc's command line into one for cbcCommand. Cbc has
// hundreds of settings that tune its own algorithms; they and their values are
// passed on to be warned of.
func Translate(args []string) []string {
	flags, files := []string{CommandName}, []string{"--"}
	if !strings.HasPrefix(args[0], "-") && !strings.EqualFold(args[0], importWord) {
		files, args = append(files, args[0]), args[1:]
	}
	var ignored []string
	for i := 0; i < len(args); i++ {
		word, known := findWord(args[i])
		_, value, joined := strings.Cut(args[i], "=")
		if word.takesValue && !joined && i+1 < len(args) {
			i++
			value = args[i]
		}
		switch {
		case !known:
			ignored = append(ignored, args[i])
		case word.name == importWord:
			files = append(files, value)
		case strings.HasSuffix(word.flag, "="):
			flags = append(flags, word.flag+value)
		case word.flag != "":
			flags = append(flags, word.flag)
		}
	}
	return slices.Concat(flags, []string{"--ignored=" + strings.Join(ignored, " ")}, files)
}

// CommandName is the command that Translate translates to. Its name and
// flags are not for users.
const CommandName = "as-cbc"
