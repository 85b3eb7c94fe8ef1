package document

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/packip/packip/parser/internal/input"
)

// CleanName gives one spelling to names that look the same: accents are
// composed, and each run of white space is one space.
func CleanName(name string) string {
	const hopeless = 16 * input.MaxToken // too long to become a name
	if len(name) > hopeless || !strings.ContainsFunc(name, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return name
	}
	return norm.NFC.String(strings.Join(strings.Fields(name), " "))
}
