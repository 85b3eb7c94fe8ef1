package parser

import (
	"errors"
	"fmt"
	"math"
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
func (r *mpsReader) boundFields(fields [][]byte) (set, column, value []byte, ok bool) {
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
func (r *mpsReader) lacksSet(fields [][]byte) bool {
	if _, err := parseNumber(fields[2]); err != nil || !r.columnNames.has(fields[1]) {
		return false
	}
	first := r.sets[mpsBounds]
	return first != nil && *first == "" || !r.columnNames.has(fields[2])
}

func (r *mpsReader) readBound(fields [][]byte) error {
	kind := boundType(fields[0])
	if string(kind[:]) == "SC" || string(kind[:]) == "SI" {
		return errSemiContinuous
	}
	set, name, text, ok := r.boundFields(fields)
	if !ok {
		return errors.New("expected a bound type, a set, a column and a number")
	}
	var n number
	if text != nil {
		var err error
		if n, err = parseField(text); err != nil {
			return err
		}
	}
	j, found := r.findBounded(name)
	if !found {
		return fmt.Errorf("column %q is not declared in COLUMNS", shorten(string(name)))
	}
	if !r.inFirstSet(set) {
		return nil
	}
	return r.setBound(j, kind, n)
}

// readPlainBounds is a short cut for the next few records, while they are sound
// and name their set. It leaves any other line to readLine.
func (r *mpsReader) readPlainBounds() {
	set := r.sets[mpsBounds]
	if set == nil || *set == "" || r.layout.spacedNames || r.layout.indented {
		return
	}
	text, at := r.in.someLines(), 0
	for at < len(text) {
		end := r.readPlainBound(text, at, *set)
		if end < 0 {
			break
		}
		at, r.in.line = end+1, r.in.line+1
	}
	r.in.rest = r.in.rest[at:]
}

// readPlainBound reads the line at text[start] and returns its end, or −1.
func (r *mpsReader) readPlainBound(text lines, start int, set string) (end int) {
	from := text.skipBlanks(start)
	to := text.skipWord(from)
	kind := boundType(text[from:to])
	if from == start {
		return -1
	}
	from = text.skipBlanks(to)
	if to = text.skipWord(from); string(text[from:to]) != set {
		return -1
	}
	from = text.skipBlanks(to)
	to = text.skipWord(from)
	// Without a value, a name that could be a number leaves doubt: see lacksSet.
	value, sound := 0.0, !needsValue(kind) && !mayStartNumber(text[from])
	if end = text.skipBlanks(to); text[end] != '\n' {
		value, end, sound = text.coefficient(end)
		end = text.skipBlanks(end)
	}
	if !sound || from == to || text[end] != '\n' {
		return -1
	}
	if j, found := r.findBounded(text[from:to]); !found || r.setBound(j, kind, number{value: value}) != nil {
		return -1
	}
	return end
}

// findBounded first tries the next column and the last one found, as most files keep the order.
func (r *mpsReader) findBounded(name []byte) (j int, found bool) {
	for _, j := range [...]int{r.bounded + 1, r.bounded} {
		if j < r.columns.size && r.columnName(j) == string(name) {
			r.bounded = j
			return j, true
		}
	}
	if j, found = r.columnNames.find(name); found {
		r.bounded = j
	}
	return j, found
}

func (r *mpsReader) setBound(j int, kind [2]byte, n number) error {
	column := r.columns.at(j)
	switch string(kind[:]) {
	case "UP":
		return r.limitColumn(j, atMost, n)
	case "LO":
		return r.limitColumn(j, atLeast, n)
	case "FX":
		return r.limitColumn(j, equalTo, n)
	case "PL":
		return r.limitColumn(j, atMost, infinity)
	case "MI":
		return r.limitColumn(j, atLeast, infinity.negated())
	case "FR":
		return r.boundColumn(j, infinity.negated(), infinity)
	case "BV":
		column.Integer = true
		return r.boundColumn(j, number{}, one)
	case "UI":
		column.Integer = true
		return r.limitColumn(j, atMost, n)
	case "LI":
		column.Integer = true
		return r.limitColumn(j, atLeast, n)
	}
	return errors.New("expected the bound type UP, LO, FX, FR, MI, PL, BV, LI or UI")
}

// applyDefaultBounds settles the two cases on which solvers disagree.
func (r *mpsReader) applyDefaultBounds() {
	for j := range r.columns.size {
		switch column := r.columns.at(j); {
		case column.hasLower:
		case column.Integer && !column.hasUpper:
			column.Upper = 1
			r.warnings.addf("%s: integer column %q has no BOUNDS entry, so it runs from 0 to 1", r.in.name, r.columnName(j))
		case column.Upper < 0:
			column.Lower = math.Inf(-1)
			r.warnings.addf("%s: column %q has a negative upper bound and no lower one, so its lower bound is -infinity", r.in.name, r.columnName(j))
		}
	}
}
