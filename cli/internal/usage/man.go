package usage

import (
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"
)

// ManPage writes packip(1) in roff.
func ManPage(w io.Writer, app *cli.App, release string) {
	roff := strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, "\n", " ").Replace
	fmt.Fprintf(w, ".TH PACKIP 1 \"\" \"packip %s\"\n.SH NAME\npackip \\- %s\n", release, roff(app.Usage))
	fmt.Fprint(w, ".SH SYNOPSIS\n\\fBpackip\\fR \\fICOMMAND FILE\\fR... [\\fIflags\\fR]\n.br\n\\fBpackip \\-\\-version\\fR\n")
	fmt.Fprintf(w, ".SH DESCRIPTION\n%s\n.SH COMMANDS\n", roff(app.Description))
	for _, command := range app.VisibleCommands() {
		if command.Name == "help" {
			continue
		}
		fmt.Fprintf(w, ".SS \"packip %s %s\"\n%s\n", command.Name, command.ArgsUsage, roff(command.Usage))
		if command.Description != "" {
			fmt.Fprintf(w, ".PP\n%s\n", roff(command.Description))
		}
		for _, f := range describeFlags(command) {
			fmt.Fprintf(w, ".TP\n\\fB%s\\fR \\fI%s\\fR\n\\&%s\n", roff("--"+f.name), f.value, roff(f.usage))
			if f.byDefault != "" {
				fmt.Fprintf(w, "(default: %s)\n", roff(f.byDefault))
			}
		}
	}
	fmt.Fprint(w, manEnding)
}

const manEnding = `.SH EXIT STATUS
.TP
0
There is an answer, which may be that the problem is infeasible or unbounded, or that the time ran out.
.TP
1
\fBcheck\fR rejected the solution.
.TP
2
The input or the usage is bad, or a file cannot be written.
.SH ENVIRONMENT
.TP
.B PACKIP_LPSOLVE
The file of lp_solve's shared library. When it is set, packip looks nowhere else.
.SH SEE ALSO
The manual and the examples in \fI/usr/share/doc/packip\fR.
`
