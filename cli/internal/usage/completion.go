package usage

import (
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"
)

// The completion scripts are generated from the commands, so they cannot drift.

// flagHelp is what the man page and the completions say of a flag.
type flagHelp struct {
	name, usage, byDefault string
	// value is the placeholder of the flag's value, or empty for a switch.
	value string
}

// describeFlags leaves out --help, which every command has.
func describeFlags(command *cli.Command) (flags []flagHelp) {
	for _, f := range command.VisibleFlags() {
		documented, ok := f.(cli.DocGenerationFlag)
		if !ok || f == cli.HelpFlag {
			continue
		}
		help := flagHelp{name: f.Names()[0], usage: strings.ReplaceAll(documented.GetUsage(), "`", "")}
		if documented.TakesValue() {
			help.value, help.byDefault = "VALUE", documented.GetDefaultText()
			if parts := strings.Split(documented.GetUsage(), "`"); len(parts) > 2 {
				help.value = parts[1]
			}
		}
		flags = append(flags, help)
	}
	return flags
}

// BashScript writes the completions for bash.
func BashScript(w io.Writer, commands []*cli.Command) {
	fmt.Fprint(w, "_packip() {\n\tlocal word=${COMP_WORDS[COMP_CWORD]} words=\n")
	fmt.Fprintf(w, "\tif ((COMP_CWORD == 1)); then\n\t\twords='%s --help --version'\n", strings.Join(CommandNames(commands), " "))
	fmt.Fprint(w, "\telif [[ $word == -* ]]; then\n\t\tcase ${COMP_WORDS[1]} in\n")
	for _, command := range commands {
		fmt.Fprintf(w, "\t\t%s) words='--help", command.Name)
		for _, f := range describeFlags(command) {
			fmt.Fprintf(w, " --%s", f.name)
		}
		fmt.Fprint(w, "' ;;\n")
	}
	fmt.Fprint(w, "\t\tesac\n\tfi\n\tCOMPREPLY=($(compgen -W \"$words\" -- \"$word\"))\n}\n")
	fmt.Fprint(w, "complete -o default -F _packip packip\n")
}

// ZshScript writes the completions for zsh.
func ZshScript(w io.Writer, commands []*cli.Command) {
	escape := strings.NewReplacer("[", `\[`, "]", `\]`, ":", `\:`)
	fmt.Fprint(w, "#compdef packip\n\nif ((CURRENT == 2)); then\n\tlocal -a subcommands=(\n")
	for _, command := range commands {
		fmt.Fprintf(w, "\t\t%s\n", shellQuote(command.Name+":"+command.Usage))
	}
	fmt.Fprint(w, "\t)\n\t_describe command subcommands\n\treturn\nfi\n\nshift words\n((CURRENT--))\ncase $words[1] in\n")
	for _, command := range commands {
		fmt.Fprintf(w, "%s) _arguments", command.Name)
		for _, f := range describeFlags(command) {
			spec := "--" + f.name + "[" + escape.Replace(f.usage) + "]"
			if f.value != "" {
				spec += ":" + f.value + ":_files"
			}
			fmt.Fprintf(w, " \\\n\t%s", shellQuote(spec))
		}
		fmt.Fprint(w, " '*:file:_files' ;;\n")
	}
	fmt.Fprint(w, "esac\n")
}

// FishScript writes the completions for fish.
func FishScript(w io.Writer, commands []*cli.Command) {
	for _, command := range commands {
		fmt.Fprintf(w, "complete -c packip -f -n __fish_use_subcommand -a %s -d %s\n", command.Name, shellQuote(command.Usage))
		for _, f := range describeFlags(command) {
			fmt.Fprintf(w, "complete -c packip -n '__fish_seen_subcommand_from %s' -l %s -d %s", command.Name, f.name, shellQuote(f.usage))
			if f.value != "" {
				fmt.Fprint(w, " -r")
			}
			fmt.Fprintln(w)
		}
	}
}

func shellQuote(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" }
