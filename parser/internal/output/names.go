package output

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/nametable"
)

const (
	// MaxPortableName is the longest name for Cbc.
	MaxPortableName = 100
	// SuffixRoom is left at the end of a new name, to make it unique.
	SuffixRoom = 12
)

// namer gives the rows, or the columns, distinct names that a format can hold.
type namer struct {
	Names   []string
	taken   *nametable.Table
	counter int
}

// nameAll keeps every name that it can, and then finds names for the rest.
func (w *Writer) nameAll() {
	p := w.Program
	w.Rows = w.newNamer("constraint", "R", len(p.Rows), func(i int) string { return p.Rows[i].Name })
	w.Columns = w.newNamer("variable", "C", len(p.Columns), func(j int) string { return p.Columns[j].Name })
}

func (w *Writer) newNamer(kind, prefix string, count int, nameOf func(int) string) namer {
	n := namer{Names: make([]string, count), taken: nametable.New()}
	for k := range count {
		if name := nameOf(k); name != "" && w.legalName(name) == name && n.take(name) {
			n.Names[k] = name
		}
	}
	for k := range count {
		switch name := nameOf(k); {
		case name == "":
			n.Names[k] = n.Fresh(prefix + strconv.Itoa(k+1))
		case n.Names[k] == "":
			n.Names[k] = n.Fresh(w.legalName(name))
			w.warnings.Addf("%s %q is written as %q, since the format cannot hold its name", kind, input.Shorten(name), input.Shorten(n.Names[k]))
		}
	}
	return n
}

func (n *namer) take(name string) bool {
	if n.taken.Has([]byte(name)) {
		return false
	}
	n.taken.Add([]byte(name), 0)
	return true
}

// Fresh takes name, with a number added if it is in use.
func (n *namer) Fresh(name string) string {
	for stem := CutName(name, MaxPortableName-SuffixRoom); !n.take(name); {
		n.counter++
		name = stem + "_" + strconv.Itoa(n.counter)
	}
	return name
}

// CutName cuts a name to size bytes, between characters.
func CutName(name string, size int) string {
	return strings.ToValidUTF8(name[:min(len(name), size)], "")
}

// Visible turns a space, or a character that does not print, into an underscore.
func Visible(r rune) rune {
	if r == ' ' || r == unicode.ReplacementChar || !unicode.IsPrint(r) {
		return '_'
	}
	return r
}

// legalName returns name if the format can hold it, and else one like it.
func (w *Writer) legalName(name string) string {
	longest := w.dialect.LongestName
	if w.Portable {
		longest = MaxPortableName
	}
	if name = w.dialect.LegalName(name, w.Portable); len(name) > longest {
		return CutName(name, longest)
	}
	return name
}
