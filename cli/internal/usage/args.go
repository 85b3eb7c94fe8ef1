// Package usage checks a command line and explains it: errors with
// suggestions, the man page and the shells' completions.
package usage

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"github.com/xrash/smetrics"

	"github.com/packip/packip/cli/internal/files"
)

// FlagsFirst moves a command's flags ahead of its file names, where urfave/cli
// stops reading flags. Everything after "--" is a file name.
func FlagsFirst(app *cli.App, args []string) []string {
	if len(args) == 0 || app.Command(args[0]) == nil {
		return args
	}
	command := app.Command(args[0])
	flags, paths := []string{args[0]}, []string{"--"}
	for i := 1; i < len(args); i++ {
		switch word := args[i]; {
		case word == "--":
			return slices.Concat(flags, paths, args[i+1:])
		case word == "--help" || word == "-h":
			return []string{args[0], word} // a file name would be taken for a help topic
		case word == files.Standard || !strings.HasPrefix(word, "-"):
			paths = append(paths, word)
		case !takesValue(command, word):
			flags = append(flags, word)
		case i+1 == len(args) || isFlag(command, args[i+1]):
			return append(flags, word) // left for the parser to refuse
		default:
			flags = append(flags, word, args[i+1])
			i++
		}
	}
	return append(flags, paths...)
}

// isFlag reports whether word is meant as a flag, and so is no flag's value as
// "-" and "-5" are.
func isFlag(command *cli.Command, word string) bool {
	name, dashed := strings.CutPrefix(word, "-")
	return dashed && (strings.HasPrefix(name, "-") || name == "h" || FindFlag(command, name) != nil)
}

// takesValue reports whether word is a flag of command whose value is the next word.
func takesValue(command *cli.Command, word string) bool {
	documented, ok := FindFlag(command, strings.TrimLeft(word, "-")).(cli.DocGenerationFlag)
	return ok && documented.TakesValue()
}

// FindFlag returns the command's flag of that name, or nil.
func FindFlag(command *cli.Command, name string) cli.Flag {
	for _, f := range command.Flags {
		if slices.Contains(f.Names(), name) {
			return f
		}
	}
	return nil
}

// CheckArguments counts the file names against the command's ArgsUsage, in
// which [NAME] is optional and NAME... may be repeated.
func CheckArguments(c *cli.Context) error {
	usage := c.Command.ArgsUsage
	most := len(strings.Fields(usage))
	least := most - strings.Count(usage, "[")
	if n := c.NArg(); n < least || n > most && !strings.HasSuffix(usage, "...") {
		given := "none"
		if n > 0 {
			given = fmt.Sprintf("%q", c.Args().Slice())
		}
		return fmt.Errorf("%s takes %s, and was given %s; %s", c.Command.Name, usage, given, seeHelp(c))
	}
	return nil
}

// Reword rewords the flag package's errors, which spell flags with one dash.
func Reword(c *cli.Context, err error, _ bool) error {
	name, unknown := strings.CutPrefix(err.Error(), "flag provided but not defined: -")
	if !unknown {
		reword := strings.NewReplacer(
			"for flag -", "for --", "flag needs an argument: -", "a value must follow --", ": parse error", ": it is not a number of the kind that this flag takes")
		return fmt.Errorf("%s; %s", reword.Replace(err.Error()), seeHelp(c))
	}
	if slices.ContainsFunc(c.Command.Subcommands, func(command *cli.Command) bool { return FindFlag(command, name) != nil }) {
		return fmt.Errorf("--%s must follow the command; %s", name, seeHelp(c))
	}
	if owners := slices.DeleteFunc(c.App.VisibleCommands(), func(command *cli.Command) bool { return FindFlag(command, name) == nil }); len(owners) > 0 {
		return fmt.Errorf("unknown flag --%s for %s; it belongs to %s", name, c.Command.Name, strings.Join(CommandNames(owners), ", "))
	}
	var names []string
	for _, f := range c.Command.Flags {
		names = append(names, "--"+f.Names()[0])
	}
	if len(name) == 1 { // other programs' short flags, such as -o
		if i := slices.IndexFunc(names, func(long string) bool { return strings.HasPrefix(long, "--"+name) }); i >= 0 {
			return fmt.Errorf("unknown flag -%s; did you mean %s?", name, names[i])
		}
		return UnknownWord(c, "flag", "-"+name, nil)
	}
	return UnknownWord(c, "flag", "--"+name, names)
}

// CommandNames returns the name of each command.
func CommandNames(commands []*cli.Command) (names []string) {
	for _, command := range commands {
		names = append(names, command.Name)
	}
	return names
}

// UnknownWord refuses a word, and offers the known one that it most resembles.
func UnknownWord(c *cli.Context, kind, word string, known []string) error {
	hint, best := seeHelp(c), leastLikeness
	for _, name := range known {
		if likeness := smetrics.Jaro(strings.TrimLeft(word, "-"), strings.TrimLeft(name, "-")); likeness > best {
			hint, best = "did you mean "+name+"?", likeness
		}
	}
	return fmt.Errorf("unknown %s %s; %s", kind, word, hint)
}

// leastLikeness is the Jaro similarity below which a suggestion would be a
// guess. One slip in a word of four letters scores 0.83.
const leastLikeness = 0.8

func seeHelp(c *cli.Context) string {
	return fmt.Sprintf("see %q", c.Command.HelpName+" --help")
}
