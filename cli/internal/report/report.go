// Package report writes a result as one HTML page that loads nothing from
// outside. Every list and picture has a limit, so a page stays small whatever
// the input, and says what it leaves out. Names only ever become text.
package report

import (
	"embed"
	"html/template"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/packip/packip/internal/label"
)

const (
	// tableRows is the most rows in a table of the tightest or largest items.
	tableRows = 15
	// nameLength is the most characters shown of a name, and textLength of a sentence.
	nameLength = 60
	textLength = 400
	// roundoff is the relative slack at which a row or link still counts as full.
	roundoff = 1e-9
)

//go:embed page.html page.css map.js
var assets embed.FS

// Page is one report.
type Page struct {
	// Command is packip's command, and Subject what it was run on.
	Command, Subject string
	// Figures are the few values that head the page, and Facts the lines below them.
	Figures, Facts []Fact
	Warnings       []string
	// Sections that are nil are skipped.
	Sections []*Section
}

// Fact is a text with its label.
type Fact struct{ Label, Text string }

// Section is a titled part of a page, with a table, a chart or a map.
type Section struct {
	Title, Note string
	// Wide sections take a whole row of the page, and others half of one.
	Wide  bool
	Table *table
	Chart *chart
	Map   *drawing
}

// Write writes the page as HTML.
func (p Page) Write(w io.Writer) error {
	page, err := template.New("page.html").Funcs(template.FuncMap{
		"text": func(s string) string { return clip(s, textLength) },
	}).ParseFS(assets, "*")
	if err != nil {
		return err
	}
	if len(p.Warnings) > tableRows {
		p.Warnings = append(p.Warnings[:tableRows:tableRows], "and "+count(len(p.Warnings)-tableRows)+" more")
	}
	return page.Execute(w, p)
}

type table struct {
	Head []cell
	Rows [][]cell
}

// cell is a text, which Kind aligns or colours, or a bar with a text.
type cell struct {
	Text, Kind string
	Bar        float64 // in percent
}

// IsBar reports whether the cell has a bar.
func (c cell) IsBar() bool { return strings.HasPrefix(c.Kind, "bar") }

func textCell(s string) cell   { return cell{Text: s} }
func numberCell(s string) cell { return cell{Text: s, Kind: "number"} }

func barCell(share float64, s string) cell {
	if !(share > 0) {
		share = 0
	}
	return cell{Text: s, Kind: "bar", Bar: math.Round(1000*min(share, 1)) / 10}
}

// top returns the first k of the items 0 to n−1 in the given order, in time
// about linear in n. Ties go to the lower index.
func top(n, k int, compare func(a, b int) int) []int {
	kept, full := make([]int, 0, min(n, 2*k)), false
	trim := func() {
		slices.SortStableFunc(kept, compare)
		kept = kept[:min(k, len(kept))]
	}
	for item := range n {
		if full && compare(item, kept[k-1]) >= 0 {
			continue
		}
		if kept = append(kept, item); len(kept) == 2*k {
			trim()
			full = true
		}
	}
	trim()
	return kept
}

// name returns a name from a file fit for showing, or the item's number if it has none.
func name(s string, index int) string { return clip(label.Of(s, index), nameLength) }

// clip cuts s to the given number of characters, and replaces those that are
// invalid or that could reorder the text around it.
func clip(s string, length int) string {
	var b strings.Builder
	for _, r := range s {
		if length--; length < 0 {
			return b.String() + "…"
		}
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			r = unicode.ReplacementChar
		}
		b.WriteRune(r)
	}
	return b.String()
}

// number formats v with its whole part in groups of three, and about seven digits in all.
func number(v float64) string {
	size := math.Abs(v)
	switch {
	case math.IsNaN(v):
		return "–"
	case math.IsInf(v, 0):
		return "no limit"
	case v == 0:
		return "0"
	case size < 1e-4 || size >= 1e15:
		return strconv.FormatFloat(v, 'g', 4, 64)
	}
	decimals := min(max(0, 6-int(math.Floor(math.Log10(size)))), 7)
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(size, 'f', decimals, 64), ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		whole = whole[:at] + "," + whole[at:]
	}
	if v < 0 {
		whole = "−" + whole
	}
	return strings.TrimSuffix(whole+"."+strings.TrimRight(fraction, "0"), ".")
}

// estimate formats v to four digits, for values that are known no better.
func estimate(v float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 4, 64), 64)
	return number(rounded)
}

func count(n int) string { return number(float64(n)) }

// share formats a fraction as a percentage that reads 100% only if it is.
func share(fraction float64) string {
	if fraction < 1-roundoff {
		fraction = min(fraction, 0.999)
	}
	return number(math.Round(1000*fraction)/10) + "%"
}
