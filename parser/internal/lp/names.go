package lp

import (
	"strings"
	"unicode"

	"github.com/packip/packip/parser/internal/input"
)

// maxName is the longest name for CPLEX and GLPK.
const maxName = 255

func cplexName(name string, portable bool) string {
	allowed := "!\"#$%&(),.;?@_`'{}~/|"
	if portable {
		allowed = strings.TrimSuffix(allowed, "/|") // Cbc would drop all names
	}
	name = strings.Map(func(r rune) rune { return nameCharacter(r, allowed, '(', ')') }, name)
	if input.IsDigit(name[0]) || strings.ContainsAny(name[:1], ".,;/()") || isCPLEXWord([]byte(name)) {
		return "_" + name
	}
	return name
}

func lpSolveName(name string, _ bool) string {
	name = strings.Map(func(r rune) rune { return nameCharacter(r, "_[]{}/.&#$%~'@", '[', ']') }, name)
	name = strings.ReplaceAll(name, "//", "__")
	if !unicode.IsLetter(rune(name[0])) || isLPSolveWord([]byte(name)) {
		return "n" + name
	}
	return name
}

// nameCharacter keeps ASCII letters, digits and the allowed signs, and turns
// brackets into those that the format has.
func nameCharacter(r rune, allowed string, opening, closing rune) rune {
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
