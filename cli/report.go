package cli

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/report"
)

// namedFiles is the most files that a report's title lists.
const namedFiles = 3

// reportFlag makes job.deliver write a page. Any command with an answer may have it.
func reportFlag() cli.Flag {
	return fileFlag("report", "write a self-contained HTML page about the result to `FILE`")
}

// writeReport writes the page of --report, if it was asked for, with the
// command, its files and the warnings added to what content gives.
func (j *job) writeReport(content func() report.Page) error {
	if j.report == nil {
		return nil
	}
	var names []string
	for _, path := range j.flags.Args().Slice() {
		if path == standardStream {
			path = "standard input"
		}
		names = append(names, filepath.Base(path))
	}
	if len(names) > namedFiles {
		names = append(names[:namedFiles-1], "and "+plural(len(names)-namedFiles+1, "other file"))
	}
	j.progress.stop()
	page := content()
	page.Command, page.Subject, page.Warnings = j.flags.Command.Name, strings.Join(names, ", "), j.warnings
	return j.report.write(page.Write)
}

// page heads the answer's sections with the lines of its plain output.
func (j *job) page(a answer) (page report.Page) {
	var lines strings.Builder
	answerLines(&summary{&lines}, a)
	topic := ""
	for line := range strings.Lines(lines.String()) {
		label, text, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "\t")
		topic = cmp.Or(label, topic)
		switch fact := (report.Fact{Label: label, Text: text}); topic {
		case "promise", "theorem", "solution", "left out", "bottleneck": // a section says more
		case "status", "objective", "bound", "gap", "time":
			page.Figures = append(page.Figures, fact)
		default:
			page.Facts = append(page.Facts, fact)
		}
	}
	if a.sections != nil {
		page.Sections = a.sections(report.Progress(a.Trace, j.solverStart, a.Elapsed))
	}
	return page
}

func (r modelResult) sections(progress *report.Section) []*report.Section {
	if r.Fractional != nil {
		progress = nil // a rounding has one point in time
	}
	promise := report.Promise(r.Theorem, r.Point)
	if lone := cmp.Or(progress, promise); lone != nil {
		lone.Wide = progress == nil || promise == nil
	}
	return []*report.Section{
		progress, promise,
		report.TightestRows(r.program, r.Solution, r.Prices), report.LargestColumns(r.program, r.Solution),
	}
}

func (r routingResult) sections(progress *report.Section) []*report.Section {
	if r.network == nil {
		return nil
	}
	promise := report.Promise(r.Theorem, r.Point)
	if promise != nil && r.Rules.Deadline > 0 {
		promise.Note += " The theorem only chooses paths, which may need more steps than the deadline."
	}
	return []*report.Section{
		report.Network(r.network, r.Result), report.Bottlenecks(r.network, r.Result), report.LeftOut(r.network, r.Result),
		progress, promise,
	}
}
