package sheet

import (
	"strings"
	"testing"
)

func TestNumbers(t *testing.T) {
	const ambiguous, notNumber = "is ambiguous", "is not a number"
	// The cell is read in a table with the given separator, beside another cell.
	for _, c := range []struct{ separator, cell, other, want string }{
		{",", "12", "1", "12"},
		{",", "-1.5E3", "1", "-1.5e3"},
		{",", ".5", "1", ".5"},
		{",", "１２．５", "1", "12.5"},
		{",", "1.234", "1", "1.234"},
		{",", "1,234", "1", ambiguous},
		{",", "1,234", "2.5", "1234"},
		{",", "1,234", "1,000,000", "1234"},
		{",", "1,234", "2,5", "1.234"},
		{",", "1.234", "2,5", "1234"},
		{",", "1,234", "1.234", ambiguous},
		{";", "1.234", "1", ambiguous},
		{";", "1,234", "1", ambiguous},
		{";", "1.234", "0.125", "1.234"},
		{";", "1.234", "1.000.000", "1234"},
		{";", "0,125", "1", "0.125"},
		{";", "1234,567", "1", "1234.567"},
		{";", "1,234e3", "1", "1.234e3"},
		{";", "2,5", "2.5", "2.5"},
		{";", "1.234,5", "1", "1234.5"},
		{";", "1\u00a0234,5", "1", "1234.5"},
		{";", "1'234.5", "1", "1234.5"},
		{"\t", "1.234", "1", ambiguous},
		{";", "1,23,456", "1", notNumber},
		{";", "1 23", "1", notNumber},
		{";", "1.2.3", "1", notNumber},
		{";", "10²", "1", notNumber},
		{";", "0x10", "1", notNumber},
		{";", "1e", "1", notNumber},
		{";", "5%", "1", notNumber},
		{";", ".", "1", notNumber},
	} {
		text := "a" + c.separator + "b\n\"" + c.cell + `"` + c.separator + `"` + c.other + `"`
		columns := []Column{{Names: []string{"a"}, Required: true, Numeric: true}, {Names: []string{"b"}, Required: true, Numeric: true}}
		table, err := Read(t.Context(), text, columns, 1)
		if err != nil {
			t.Fatal(err)
		}
		got, err := table.Number(0, 0)
		if got != c.want && (err == nil || !strings.HasPrefix(c.want, "is") || !strings.Contains(err.Error(), c.want)) {
			t.Errorf("%q: got %q, %v; want %s", text, got, err, c.want)
		}
	}
}
