package lp

import (
	"github.com/packip/packip/parser/internal/draft"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/numeral"
)

// cplexSection is a part of a CPLEX LP file.
type cplexSection uint8

const (
	cplexNone cplexSection = iota
	cplexObjective
	cplexRows
	cplexBounds
	cplexGenerals
	cplexBinaries
	cplexSemis
	cplexSOS
	cplexGeneralRows
	cplexEnd
)

var cplexWords = map[string]cplexSection{
	"max": cplexObjective, "maximize": cplexObjective, "maximise": cplexObjective, "maximum": cplexObjective,
	"min": cplexObjective, "minimize": cplexObjective, "minimise": cplexObjective, "minimum": cplexObjective,
	"st": cplexRows, "s.t.": cplexRows, "st.": cplexRows, "s.t": cplexRows,
	"bounds": cplexBounds, "bound": cplexBounds,
	"generals": cplexGenerals, "general": cplexGenerals, "gen": cplexGenerals,
	"integers": cplexGenerals, "integer": cplexGenerals, "int": cplexGenerals,
	"binaries": cplexBinaries, "binary": cplexBinaries, "bin": cplexBinaries,
	"semis": cplexSemis, "semi": cplexSemis, "sos": cplexSOS,
	"pwlobj": cplexGeneralRows, "pwl": cplexGeneralRows, "genconstrs": cplexGeneralRows, "end": cplexEnd,
}

// cplexPhrases are the headings of two words, by their first.
var cplexPhrases = map[string]struct {
	second  string
	section cplexSection
}{
	"subject": {"to", cplexRows}, "such": {"that", cplexRows},
	"lazy": {"constraints", cplexRows}, "user": {"cuts", cplexRows},
	"general": {"constraints", cplexGeneralRows},
}

// lpSolveDeclaration is what a statement such as `int x, y;` says of its columns.
type lpSolveDeclaration uint8

const (
	declaresNothing lpSolveDeclaration = iota
	declaresInteger
	declaresBinary
	declaresFree
	declaresSemis
	declaresSOS
)

var lpSolveWords = map[string]lpSolveDeclaration{
	"int": declaresInteger, "integer": declaresInteger, "general": declaresInteger,
	"bin": declaresBinary, "binary": declaresBinary, "free": declaresFree,
	"sec": declaresSemis, "sin": declaresSemis, "sos": declaresSOS, "sos1": declaresSOS, "sos2": declaresSOS,
}

// lookUp finds a word in a table of lower-case keywords, without allocating.
func lookUp[T any](table map[string]T, word []byte) T {
	var lower [16]byte
	size := copy(lower[:], word)
	for k, c := range lower[:size] {
		if 'A' <= c && c <= 'Z' {
			lower[k] = c | ' '
		}
	}
	return table[string(lower[:size])]
}

// isCPLEXWord reports whether some reader of CPLEX LP would take name for a keyword.
func isCPLEXWord(name []byte) bool {
	return lookUp(cplexWords, name) != cplexNone || input.IsWord(name, "subject") || input.IsWord(name, "such") ||
		input.IsWord(name, "free") || numeral.IsInfinity(name) || input.IsWord(name, "nan") || input.IsWord(name, "constraints") || input.IsWord(name, "cuts")
}

// isLPSolveWord reports whether lp_solve would take name for a keyword.
func isLPSolveWord(name []byte) bool {
	_, isSense := draft.ParseSense(name)
	return isSense || lookUp(lpSolveWords, name) != declaresNothing || numeral.IsInfinity(name)
}

// OpensConstraints reports whether word begins the heading of the constraints in CPLEX LP.
func OpensConstraints(word []byte) bool {
	return lookUp(cplexWords, word) == cplexRows || lookUp(cplexPhrases, word).section == cplexRows
}

// ContinuesName reports whether c can follow a letter within a name in both dialects.
func ContinuesName(c byte) bool { return lpSolveNameBytes[c] }
