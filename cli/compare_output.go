package cli

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/packip/packip/cli/internal/report"
	"github.com/packip/packip/cli/internal/standings"
	"github.com/packip/packip/internal/formula"
	"github.com/packip/packip/solvers"
)

// isPlain reports whether standard output is for the tables.
func (c *comparison) isPlain() bool {
	return !c.flags.Bool("json") && !c.flags.Bool("csv") && !c.savesToStdout()
}

func (c *comparison) savesToStdout() bool {
	return slices.ContainsFunc(c.outputs, (*outputFile).isStdout)
}

// add keeps a table and, since a comparison takes long, shows it at once.
func (c *comparison) add(table standings.Table) error {
	c.tables = append(c.tables, table)
	if !c.isPlain() {
		return nil
	}
	title := table.Model + " (" + senseName(table.Maximize) + ")"
	lines := [][]string{{"solver", "value", "bound", "gap", "proven", "seconds"}}
	for _, row := range table.Rows {
		lines = append(lines, rowCells(row))
	}
	if table.Error != "" {
		title, lines = table.Error, nil
	}
	return c.show(title, lines, len(c.tables) > 1)
}

func senseName(maximize bool) string {
	if maximize {
		return "maximize"
	}
	return "minimize"
}

func rowCells(row standings.Row) []string {
	value, proven := orDash(row.Objective, exact), "no"
	if row.Kind == standings.Relaxation {
		value, proven = orDash(row.Objective, brief), "-"
	} else if row.Proven() {
		proven = "yes"
	}
	return []string{
		row.Solver, value, orDash(row.Bound, brief), orDash(row.Gap, percent), proven,
		fmt.Sprintf("%.2f", row.Elapsed.Seconds()), row.Remark(func(v float64) string { return significant(v, 7) }),
	}
}

func orDash(v float64, format func(float64) string) string {
	if math.IsNaN(v) {
		return "-"
	}
	return format(v)
}

// show prints a title and lines of aligned cells, perhaps after a blank line.
func (c *comparison) show(title string, lines [][]string, apart bool) error {
	var text strings.Builder
	if apart {
		text.WriteByte('\n')
	}
	fmt.Fprintln(&text, printable(title))
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, cells := range lines {
		for _, cell := range cells {
			fmt.Fprint(columns, printable(cell), "\t")
		}
		fmt.Fprintln(columns)
	}
	err := columns.Flush()
	c.progress.aside(func() {
		for line := range strings.Lines(text.String()) {
			_, failure := fmt.Println(strings.TrimRight(line, " \n"))
			err = cmp.Or(err, cause(failure))
		}
	})
	if err != nil {
		return fmt.Errorf("cannot print the result: %w", err)
	}
	return nil
}

// finish saves the comparison in out, which may be nil, and prints what is left of it.
func (c *comparison) finish(out *outputFile) error {
	c.progress.stop()
	if c.ctx.Err() != nil {
		c.warn("the comparison was interrupted, so rows are missing")
	}
	var saveErr error
	switch {
	case out == nil || len(c.tables) == 0 && out.old != nil:
	case out.hasExtension(".json") || out.isStdout() && c.flags.Bool("json"):
		saveErr = out.write(func(w io.Writer) error { return writeJSON(w, c.members) })
	default:
		saveErr = out.write(c.writeCSV)
	}
	reportErr := c.writeReport(func() report.Page { return report.Page{Sections: report.Comparison(c.tables)} })
	return cmp.Or(saveErr, reportErr, c.printRest())
}

func (c *comparison) printRest() error {
	switch {
	case c.flags.Bool("json"):
		return c.print(nil, c.members)
	case c.flags.Bool("csv") && !c.savesToStdout():
		return c.writeCSV(os.Stdout)
	case !c.isPlain() || len(c.tables) < 2:
		return nil
	}
	lines := [][]string{{"solver", "models", "solved", "best", "proven", "faults", "mean gap", "seconds"}}
	for _, t := range standings.Totals(c.tables) {
		cells := []string{t.Solver}
		for _, n := range []int{t.Models, t.Solved, t.Best, t.Proven, t.Faults} {
			cells = append(cells, strconv.Itoa(n))
		}
		lines = append(lines, append(cells, orDash(t.MeanGap, percent), fmt.Sprintf("%.2f", t.Elapsed.Seconds())))
	}
	return c.show("summary of "+plural(len(c.tables), "model"), lines, true)
}

// rowKeys are the JSON keys and the CSV columns of a row, and rowValues their values.
var rowKeys = []string{"solver", "kind", "status", "objective", "bound", "gap", "proven", "seconds", "promise", "theorem_objective", "note"}

func rowValues(r standings.Row) []any {
	return []any{r.Solver, r.Kind, r.Status, r.Objective, r.Bound, r.Gap, r.Proven(), seconds(r.Elapsed), r.Promise, r.Own, orNull(r.Note)}
}

func (c *comparison) members(o *object) {
	if c.ctx.Err() != nil {
		o.set("stopped", solvers.StopInterrupt)
	} else {
		o.set("stopped", solvers.StopDone)
	}
	c.setWarnings(o)
	o.list("models", len(c.tables), func(k int, item *object) {
		table := c.tables[k]
		item.set("model", table.Model)
		item.set("error", orNull(table.Error))
		item.set("sense", senseName(table.Maximize))
		item.set("best", table.Best)
		item.list("rows", len(table.Rows), func(i int, row *object) {
			for at, value := range rowValues(table.Rows[i]) {
				row.set(rowKeys[at], value)
			}
		})
	})
	totals := standings.Totals(c.tables)
	o.list("summary", len(totals), func(k int, item *object) {
		t := totals[k]
		item.set("solver", t.Solver)
		item.set("models", t.Models)
		item.set("solved", t.Solved)
		item.set("best", t.Best)
		item.set("proven", t.Proven)
		item.set("faults", t.Faults)
		item.set("mean_gap", t.MeanGap)
		item.set("seconds", seconds(t.Elapsed))
	})
}

func (c *comparison) writeCSV(w io.Writer) error {
	records := [][]string{append([]string{"model"}, rowKeys...)}
	for _, table := range c.tables {
		for _, row := range table.Rows {
			record := []string{csvCell(table.Model)}
			for _, value := range rowValues(row) {
				record = append(record, csvCell(value))
			}
			records = append(records, record)
		}
	}
	return csv.NewWriter(w).WriteAll(records)
}

// csvCell writes a missing value as nothing, and text so that it is no formula.
func csvCell(value any) string {
	switch number, ok := value.(float64); {
	case value == nil || math.IsNaN(number) || math.IsInf(number, 0):
		return ""
	case ok:
		return exact(number)
	}
	return formula.Guard(printable(fmt.Sprint(value)))
}
