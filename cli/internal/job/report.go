package job

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/packip/packip/cli/internal/files"
	"github.com/packip/packip/cli/internal/plain"
	"github.com/packip/packip/cli/internal/report"
)

// namedFiles is the most files that a report's title lists.
const namedFiles = 3

// ReportFlag makes Job.Deliver write a page. Any command with an answer may have it.
func ReportFlag() cli.Flag {
	return FileFlag("report", "write a self-contained HTML page about the result to `FILE`")
}

// WriteReport writes the page of --report, if it was asked for, with the
// command, its files and the warnings added to what content gives.
func (j *Job) WriteReport(content func() report.Page) error {
	if j.Report == nil {
		return nil
	}
	var names []string
	for _, path := range j.Flags.Args().Slice() {
		if path == files.Standard {
			path = "standard input"
		}
		names = append(names, filepath.Base(path))
	}
	if len(names) > namedFiles {
		names = append(names[:namedFiles-1], "and "+plain.Plural(len(names)-namedFiles+1, "other file"))
	}
	j.Progress.Stop()
	page := content()
	page.Command, page.Subject, page.Warnings = j.Flags.Command.Name, strings.Join(names, ", "), j.warnings
	return j.Report.Write(page.Write)
}

// page heads the answer's sections with the lines of its plain output.
func (j *Job) page(a Answer) (page report.Page) {
	var summary plain.Summary
	answerLines(&summary, a)
	topic := ""
	for _, line := range summary.Lines {
		topic = cmp.Or(line.Label, topic)
		switch fact := report.Fact(line); topic {
		case "guarantee", "theorem", "conflict", "solution", "solutions", "left out", "bottleneck": // a section says more
		case "status", "objective", "bound", "gap", "time":
			page.Figures = append(page.Figures, fact)
		default:
			page.Facts = append(page.Facts, fact)
		}
	}
	if a.Sections != nil {
		page.Sections = a.Sections(report.Progress(a.Trace, j.solverStart, a.Elapsed))
	}
	return page
}
