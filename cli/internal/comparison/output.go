package comparison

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

	"github.com/packip/packip/cli/internal/files"
	"github.com/packip/packip/cli/internal/jsonout"
	"github.com/packip/packip/cli/internal/plain"
	"github.com/packip/packip/cli/internal/report"
	"github.com/packip/packip/cli/internal/standings"
	"github.com/packip/packip/internal/formula"
	"github.com/packip/packip/solvers"
)

// isPlain reports whether standard output is for the tables.
func (c *comparison) isPlain() bool {
	return !c.Flags.Bool("json") && !c.Flags.Bool("csv") && !c.savesToStdout()
}

func (c *comparison) savesToStdout() bool {
	return slices.ContainsFunc(c.Outputs, (*files.Output).IsStdout)
}

// add keeps a table and, since a comparison takes long, shows it at once.
func (c *comparison) add(table standings.Table) error {
	c.tables = append(c.tables, table)
	if !c.isPlain() {
		return nil
	}
	title := table.Model + " (" + senseName(table.Maximize) + ")"
	lines := [][]string{{"solver", "objective", "bound", "behind best", "proven", "seconds"}}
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
	value, proven := orDash(row.Objective, plain.Exact), "no"
	if row.Kind == standings.Relaxation {
		value, proven = orDash(row.Objective, plain.Brief), "-"
	} else if row.Proven() {
		proven = "yes"
	}
	return []string{
		row.Solver, value, orDash(row.Bound, plain.Brief), orDash(row.Gap, plain.Percent), proven,
		fmt.Sprintf("%.2f", row.Elapsed.Seconds()), row.Remark(func(v float64) string { return plain.Significant(v, 7) }),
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
	fmt.Fprintln(&text, plain.Printable(title))
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, cells := range lines {
		for _, cell := range cells {
			fmt.Fprint(columns, plain.Printable(cell), "\t")
		}
		fmt.Fprintln(columns)
	}
	err := columns.Flush()
	c.Progress.Aside(func() {
		for line := range strings.Lines(text.String()) {
			_, failure := fmt.Println(strings.TrimRight(line, " \n"))
			err = cmp.Or(err, files.Cause(failure))
		}
	})
	if err != nil {
		return fmt.Errorf("cannot print the result: %w", err)
	}
	return nil
}

// finish saves the comparison in out, which may be nil, and prints what is left of it.
func (c *comparison) finish(out *files.Output) error {
	c.Progress.Stop()
	if c.Ctx.Err() != nil {
		c.Warn("the comparison was interrupted, so some solvers are missing")
	}
	var saveErr error
	switch {
	case out == nil || len(c.tables) == 0 && out.Old != nil:
	case out.HasExtension(".json") || out.IsStdout() && c.Flags.Bool("json"):
		saveErr = out.Write(func(w io.Writer) error { return jsonout.Write(w, c.members) })
	default:
		saveErr = out.Write(c.writeCSV)
	}
	reportErr := c.WriteReport(func() report.Page { return report.Page{Sections: report.Comparison(c.tables)} })
	return cmp.Or(saveErr, reportErr, c.printRest())
}

func (c *comparison) printRest() error {
	switch {
	case c.Flags.Bool("json"):
		return c.Print(nil, c.members)
	case c.Flags.Bool("csv") && !c.savesToStdout():
		return c.writeCSV(os.Stdout)
	case !c.isPlain() || len(c.tables) < 2:
		return nil
	}
	lines := [][]string{{"solver", "models", "with solution", "best", "proven", "faults", "mean behind best", "seconds"}}
	for _, t := range standings.Totals(c.tables) {
		cells := []string{t.Solver}
		for _, n := range []int{t.Models, t.Solved, t.Best, t.Proven, t.Faults} {
			cells = append(cells, strconv.Itoa(n))
		}
		lines = append(lines, append(cells, orDash(t.MeanGap, plain.Percent), fmt.Sprintf("%.2f", t.Elapsed.Seconds())))
	}
	return c.show("summary of "+plain.Plural(len(c.tables), "model"), lines, true)
}

// rowKeys are the JSON keys and the CSV columns of a row, and rowValues their values.
var rowKeys = []string{"solver", "kind", "status", "objective", "bound", "gap", "proven", "seconds", "promise", "theorem_objective", "note"}

func rowValues(r standings.Row) []any {
	return []any{r.Solver, r.Kind, r.Status, r.Objective, r.Bound, r.Gap, r.Proven(), jsonout.Seconds(r.Elapsed), r.Promise, r.Own, jsonout.OrNull(r.Note)}
}

func (c *comparison) members(o *jsonout.Object) {
	if c.Ctx.Err() != nil {
		o.Set("stopped", solvers.StopInterrupt)
	} else {
		o.Set("stopped", solvers.StopDone)
	}
	c.SetWarnings(o)
	o.List("models", len(c.tables), func(k int, item *jsonout.Object) {
		table := c.tables[k]
		item.Set("model", table.Model)
		item.Set("error", jsonout.OrNull(table.Error))
		item.Set("sense", senseName(table.Maximize))
		item.Set("best", table.Best)
		item.List("rows", len(table.Rows), func(i int, row *jsonout.Object) {
			for at, value := range rowValues(table.Rows[i]) {
				row.Set(rowKeys[at], value)
			}
		})
	})
	totals := standings.Totals(c.tables)
	o.List("summary", len(totals), func(k int, item *jsonout.Object) {
		t := totals[k]
		item.Set("solver", t.Solver)
		item.Set("models", t.Models)
		item.Set("solved", t.Solved)
		item.Set("best", t.Best)
		item.Set("proven", t.Proven)
		item.Set("faults", t.Faults)
		item.Set("mean_gap", t.MeanGap)
		item.Set("seconds", jsonout.Seconds(t.Elapsed))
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
		return plain.Exact(number)
	}
	return formula.Guard(plain.Printable(fmt.Sprint(value)))
}
