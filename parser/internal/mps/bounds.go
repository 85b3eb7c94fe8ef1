package mps

import (
	"errors"
	"fmt"
	"math"

	"github.com/packip/packip/parser/internal/draft"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
)

// boundType returns the type of a BOUNDS record in capitals.
func boundType(field []byte) (kind [2]byte) {
	if len(field) == 2 {
		kind = [2]byte{field[0] &^ ' ', field[1] &^ ' '}
	}
	return kind
}

func needsValue(kind [2]byte) bool {
	switch string(kind[:]) {
	case "FR", "MI", "PL", "BV":
		return false
	}
	return true
}

// boundFields finds the set, the column and the value in a BOUNDS record. The
// set may be left out, and so may the value of a type that needs none.
func (r *reader) boundFields(fields [][]byte) (set, column, value []byte, ok bool) {
	needsValue := needsValue(boundType(fields[0]))
	switch {
	case len(fields) == 4:
		return fields[1], fields[2], fields[3], true
	case len(fields) == 3 && !needsValue && !r.lacksSet(fields):
		return fields[1], fields[2], nil, true
	case len(fields) == 3:
		return nil, fields[1], fields[2], true
	case len(fields) == 2 && !needsValue:
		return nil, fields[1], nil, true
	}
	return nil, nil, nil, false
}

// lacksSet tells `BV column 1` from `BV set column`.
func (r *reader) lacksSet(fields [][]byte) bool {
	if _, err := numeral.Parse(fields[2]); err != nil || !r.ColumnNames.Has(fields[1]) {
		return false
	}
	first := r.sets[inBounds]
	return first != nil && *first == "" || !r.ColumnNames.Has(fields[2])
}

func (r *reader) readBound(fields [][]byte) error {
	kind := boundType(fields[0])
	if string(kind[:]) == "SC" || string(kind[:]) == "SI" {
		return draft.ErrSemiContinuous
	}
	set, name, text, ok := r.boundFields(fields)
	if !ok {
		return errors.New("expected a bound type, a set name, a variable and a number")
	}
	var n numeral.Number
	if text != nil {
		var err error
		if n, err = numeral.ParseField(text); err != nil {
			return err
		}
	}
	j, found := r.findBounded(name)
	if !found {
		return fmt.Errorf("variable %q is not declared in COLUMNS", input.Shorten(string(name)))
	}
	if !r.inFirstSet(set) {
		return nil
	}
	return r.setBound(j, kind, n)
}

// readPlainBounds is a short cut for the next few records, while they are sound
// and name their set. It leaves any other line to readLine.
func (r *reader) readPlainBounds() {
	set := r.sets[inBounds]
	if set == nil || *set == "" || r.layout.spacedNames || r.layout.indented {
		return
	}
	text, at := r.in.SomeLines(), 0
	for at < len(text) {
		end := r.readPlainBound(text, at, *set)
		if end < 0 {
			break
		}
		at, r.in.Line = end+1, r.in.Line+1
	}
	r.in.Rest = r.in.Rest[at:]
}

// readPlainBound reads the line at text[start] and returns its end, or −1.
func (r *reader) readPlainBound(text input.Lines, start int, set string) (end int) {
	from := text.SkipBlanks(start)
	to := text.SkipWord(from)
	kind := boundType(text[from:to])
	if from == start {
		return -1
	}
	from = text.SkipBlanks(to)
	if to = text.SkipWord(from); string(text[from:to]) != set {
		return -1
	}
	from = text.SkipBlanks(to)
	to = text.SkipWord(from)
	// Without a value, a name that could be a number leaves doubt: see lacksSet.
	value, sound := 0.0, !needsValue(kind) && !mayStartNumber(text[from])
	if end = text.SkipBlanks(to); text[end] != '\n' {
		value, end, sound = coefficient(text, end)
		end = text.SkipBlanks(end)
	}
	if !sound || from == to || text[end] != '\n' {
		return -1
	}
	if j, found := r.findBounded(text[from:to]); !found || r.setBound(j, kind, numeral.Number{Value: value}) != nil {
		return -1
	}
	return end
}

// findBounded first tries the next column and the last one found, as most files keep the order.
func (r *reader) findBounded(name []byte) (j int, found bool) {
	for _, j := range [...]int{r.bounded + 1, r.bounded} {
		if j < r.Columns.Size && r.ColumnName(j) == string(name) {
			r.bounded = j
			return j, true
		}
	}
	if j, found = r.ColumnNames.Find(name); found {
		r.bounded = j
	}
	return j, found
}

func (r *reader) setBound(j int, kind [2]byte, n numeral.Number) error {
	column := r.Columns.At(j)
	switch string(kind[:]) {
	case "UP":
		return r.LimitColumn(j, draft.AtMost, n)
	case "LO":
		return r.LimitColumn(j, draft.AtLeast, n)
	case "FX":
		return r.LimitColumn(j, draft.EqualTo, n)
	case "PL":
		return r.LimitColumn(j, draft.AtMost, numeral.Infinity)
	case "MI":
		return r.LimitColumn(j, draft.AtLeast, numeral.Infinity.Negated())
	case "FR":
		return r.BoundColumn(j, numeral.Infinity.Negated(), numeral.Infinity)
	case "BV":
		column.Integer = true
		return r.BoundColumn(j, numeral.Number{}, numeral.One)
	case "UI":
		column.Integer = true
		return r.LimitColumn(j, draft.AtMost, n)
	case "LI":
		column.Integer = true
		return r.LimitColumn(j, draft.AtLeast, n)
	}
	return errors.New("expected the bound type UP, LO, FX, FR, MI, PL, BV, LI or UI")
}

// applyDefaultBounds settles the two cases on which solvers disagree.
func (r *reader) applyDefaultBounds() {
	for j := range r.Columns.Size {
		switch column := r.Columns.At(j); {
		case column.HasLower:
		case column.Integer && !column.HasUpper:
			column.Upper = 1
			r.Warnings.Addf("%s: integer variable %q has no BOUNDS entry, so it is binary, from 0 to 1; an UP or PL bound makes it a general integer", r.in.Name, r.ColumnName(j))
		case column.Upper < 0:
			column.Lower = math.Inf(-1)
			r.Warnings.Addf("%s: variable %q has a negative upper bound and no lower one, so its lower bound is -infinity; solvers disagree here, so add an LO or MI bound", r.in.Name, r.ColumnName(j))
		}
	}
}

// mayStartNumber is a quick test that errs towards yes.
func mayStartNumber(c byte) bool { return c <= '9' || c|' ' == 'i' }
