package parser

import (
	"strconv"
	"strings"
	"unicode"
)

const (
	// maxLPName is the longest name for CPLEX and GLPK, and maxPortableName for Cbc.
	maxLPName       = 255
	maxPortableName = 100
	// suffixRoom is left at the end of a new name, to make it unique.
	suffixRoom = 12
)

// namer gives the rows, or the columns, distinct names that a format can hold.
type namer struct {
	names   []string
	taken   *nameTable
	counter int
}

// nameAll keeps every name that it can, and then finds names for the rest.
func (w *writer) nameAll() {
	p := w.program
	w.rows = w.newNamer("row", "R", len(p.Rows), func(i int) string { return p.Rows[i].Name })
	w.columns = w.newNamer("column", "C", len(p.Columns), func(j int) string { return p.Columns[j].Name })
}

func (w *writer) newNamer(kind, prefix string, count int, nameOf func(int) string) namer {
	n := namer{names: make([]string, count), taken: newNameTable()}
	for k := range count {
		if name := nameOf(k); name != "" && w.legalName(name) == name && n.take(name) {
			n.names[k] = name
		}
	}
	for k := range count {
		switch name := nameOf(k); {
		case name == "":
			n.names[k] = n.fresh(prefix + strconv.Itoa(k+1))
		case n.names[k] == "":
			n.names[k] = n.fresh(w.legalName(name))
			w.warnings.addf("%s %q is written as %q, since the format cannot hold its name", kind, shorten(name), shorten(n.names[k]))
		}
	}
	return n
}

func (n *namer) take(name string) bool {
	if n.taken.has([]byte(name)) {
		return false
	}
	n.taken.add([]byte(name), 0)
	return true
}

// fresh takes name, with a number added if it is in use.
func (n *namer) fresh(name string) string {
	for stem := cutName(name, maxPortableName-suffixRoom); !n.take(name); {
		n.counter++
		name = stem + "_" + strconv.Itoa(n.counter)
	}
	return name
}

func cutName(name string, size int) string {
	return strings.ToValidUTF8(name[:min(len(name), size)], "")
}

// legalName returns name if the format can hold it, and else one like it.
func (w *writer) legalName(name string) string {
	longest := maxLPName
	switch w.Format {
	case MPS:
		longest = maxToken
		name = strings.Map(mpsCharacter, name)
		if name[0] == '$' || name[0] == '*' || strings.EqualFold(name, "'MARKER'") {
			name = "_" + name
		}
	case CPLEX:
		allowed := "!\"#$%&(),.;?@_`'{}~/|"
		if w.Portable {
			allowed = strings.TrimSuffix(allowed, "/|") // Cbc would drop all names
		}
		name = strings.Map(func(r rune) rune { return lpCharacter(r, allowed, '(', ')') }, name)
		if isDigit(name[0]) || strings.ContainsAny(name[:1], ".,;/()") || isCPLEXWord([]byte(name)) {
			name = "_" + name
		}
	case LPSolve:
		name = strings.Map(func(r rune) rune { return lpCharacter(r, "_[]{}/.&#$%~'@", '[', ']') }, name)
		name = strings.ReplaceAll(name, "//", "__")
		if !unicode.IsLetter(rune(name[0])) || isLPSolveWord([]byte(name)) {
			name = "n" + name
		}
	}
	if w.Portable {
		longest = maxPortableName
	}
	if len(name) > longest {
		return cutName(name, longest)
	}
	return name
}

func mpsCharacter(r rune) rune {
	if r == ' ' || r == unicode.ReplacementChar || !unicode.IsPrint(r) {
		return '_'
	}
	return r
}

// lpCharacter keeps ASCII letters, digits and the allowed signs, and turns
// brackets into those that the format has.
func lpCharacter(r rune, allowed string, opening, closing rune) rune {
	switch {
	case r <= unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(allowed, r)):
		return r
	case r == '(' || r == '[':
		return opening
	case r == ')' || r == ']':
		return closing
	}
	return '_'
}
