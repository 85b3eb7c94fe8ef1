package solution

import (
	"bufio"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/packip/packip/internal/label"
	"github.com/packip/packip/model"
	"github.com/packip/packip/parser/internal/document"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
	"github.com/packip/packip/parser/internal/sheet"
)

// The columns of a table of solutions.
const (
	variableColumn = iota
	valueColumn
	contributionColumn
	numberColumn // of the solution, if there are several
)

var tableColumns = []sheet.Column{
	variableColumn: {Names: []string{"variable", "name", "column"}, Required: true},
	valueColumn:    {Names: []string{"value"}, Required: true, Numeric: true},
	// The contributions are not read, but may show which decimal mark the values have.
	contributionColumn: {Names: []string{"contribution"}, Numeric: true},
	numberColumn:       {Names: []string{"solution"}, Numeric: true},
}

// maxTableRows bounds the rows of all solutions together, unless the model has more variables.
const maxTableRows = 10_000_000

// WriteTable writes CSV with a row for each value other than 0 of each solution.
func WriteTable(w io.Writer, p *model.Program, solutions [][]float64) error {
	if len(solutions) == 0 {
		return errors.New("there is no solution to write")
	}
	for _, x := range solutions {
		if _, err := p.Check(x); err != nil {
			return err
		}
	}
	out := bufio.NewWriterSize(w, input.ChunkSize)
	if out.WriteString("variable,value,contribution"); len(solutions) > 1 {
		out.WriteString(",solution")
	}
	out.WriteByte('\n')
	for k, x := range solutions {
		end := "\n"
		if len(solutions) > 1 {
			end = "," + strconv.Itoa(k+1) + end
		}
		// A solution of zeros keeps one row, or the next would pass for it.
		isEmpty := len(solutions) > 1 && !slices.ContainsFunc(x, func(value float64) bool { return value != 0 })
		for j, value := range x {
			if value == 0 && (j > 0 || !isEmpty) {
				continue
			}
			row := append(out.AvailableBuffer(), nameCell(label.Of(p.Columns[j].Name, j))...)
			row = numeral.AppendFloat(append(row, ','), value)
			row = numeral.AppendFloat(append(row, ','), contribution(p.Columns[j].Objective, value))
			out.Write(append(row, end...))
		}
	}
	return out.Flush()
}

// contribution returns cost times value without the noise of rounding, so that 0.1 times 3 is 0.3.
func contribution(cost, value float64) float64 {
	product := cost * value
	if value == 1 || product == math.Trunc(product) {
		return product
	}
	product, _ = strconv.ParseFloat(strconv.FormatFloat(product, 'e', numeral.SafeDigits-1, 64), 64)
	return product
}

// nameCell returns a name as a cell that stays text. What a cell would lose is
// quoted as in Go, and what a spreadsheet would convert gets an apostrophe. The
// cell is quoted for every separator, since a spreadsheet that splits at
// semicolons would find a formula in "a;=1".
func nameCell(name string) string {
	if name[0] == '"' || losesCharacters(name) {
		name = strconv.Quote(name)
	} else if sheet.Converts(name) {
		name = "'" + name
	}
	if strings.ContainsAny(name, `,;|" `) {
		return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	return name
}

// readTable reads the solution with the lowest number, wherever sorting has put its rows.
func (s *reader) readTable(file *document.File, text string) error {
	t, err := file.Table(text, tableColumns, max(maxTableRows, len(s.program.Columns)))
	if err != nil {
		return err
	}
	numbers := make([]float64, t.Rows())
	lowest := math.Inf(1)
	for row := range numbers {
		number, err := file.NumberIn(t, row, numberColumn)
		if err != nil {
			return err
		}
		numbers[row], _ = strconv.ParseFloat(number, 64) // 0 without that column
		lowest = min(lowest, numbers[row])
	}
	for row, number := range numbers {
		if number != lowest {
			continue
		}
		value, err := file.NumberIn(t, row, valueColumn)
		if err != nil {
			return err
		}
		if err := s.readPair(s.unguard(t.Cell(row, variableColumn)), []byte(value)); err != nil {
			return file.Errorf(t.Line(row), "%w", err)
		}
	}
	return nil
}

// unguard takes off the apostrophe of nameCell, unless a spreadsheet has done so.
func (s *reader) unguard(cell string) []byte {
	name, guarded := strings.CutPrefix(cell, "'")
	if guarded && (sheet.Converts(name) && s.columns.names.Has([]byte(name)) || !s.columns.names.Has([]byte(cell))) {
		return []byte(name)
	}
	return []byte(cell)
}
