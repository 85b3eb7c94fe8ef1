package solution

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/packip/packip/internal/label"
	"github.com/packip/packip/model"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/nametable"
	"github.com/packip/packip/parser/internal/numeral"
)

// namedValues collects a number for each of a program's columns, or rows.
type namedValues struct {
	kind   string
	names  *nametable.Table
	values []float64
	given  []bool
}

func columnValues(p *model.Program) *namedValues {
	return newNamedValues("variable", len(p.Columns), func(j int) string { return p.Columns[j].Name })
}

func newNamedValues(kind string, count int, nameOf func(int) string) *namedValues {
	v := &namedValues{kind, nametable.New(), make([]float64, count), make([]bool, count)}
	enter := func(name []byte, k int) {
		if len(name) > 0 && !v.names.Has(name) {
			v.names.Add(name, k)
		}
	}
	for k := range count {
		enter([]byte(label.Of(nameOf(k), k)), k)
	}
	for k := range count { // Cbc and GLPK drop the spaces in a name, and HiGHS replaces them
		if name := nameOf(k); strings.Contains(name, " ") {
			enter([]byte(strings.ReplaceAll(name, " ", "")), k)
			enter([]byte(strings.ReplaceAll(name, " ", "_")), k)
		}
	}
	return v
}

func (v *namedValues) set(name, text []byte) error {
	k, found := v.names.Find(name)
	for _, form := range [...]norm.Form{norm.NFC, norm.NFD} { // an editor may store an accent in the other way
		if !found && len(name) <= input.MaxToken {
			k, found = v.names.Find(form.Bytes(name))
		}
	}
	if !found {
		return fmt.Errorf("the model has no %s %q; check that the solution is for this model", v.kind, input.Shorten(string(name)))
	}
	return v.setAt(k, text)
}

func (v *namedValues) setAt(k int, text []byte) error {
	n, err := numeral.ParseField(text)
	if errors.Is(err, numeral.ErrTinyNumber) {
		err = nil // a solver's noise around 0
	}
	if err = cmp.Or(err, n.CheckCoefficient()); err != nil {
		return err
	}
	if v.given[k] {
		return fmt.Errorf("the %s has a value already; give each one once", v.kind)
	}
	v.values[k], v.given[k] = n.Value, true
	return nil
}

// reset forgets every value.
func (v *namedValues) reset() {
	clear(v.values)
	clear(v.given)
}
