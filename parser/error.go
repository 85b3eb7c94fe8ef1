package parser

import (
	"fmt"
	"strconv"
	"strings"
)

// maxShown is how many characters of the offending text an error keeps.
const maxShown = 80

// Error says where a file is at fault and why.
type Error struct {
	File string
	// Line counts from 1. It is 0 if the fault is in no one line.
	Line int
	// Text is the offending text, shortened, or empty if there is none.
	Text string
	// Cause says what is wrong or what was expected.
	Cause error
}

// Error gives the form `file:line: cause: "text"`.
func (e *Error) Error() string {
	message := e.File
	if e.Line > 0 {
		message += ":" + strconv.Itoa(e.Line)
	}
	message += fmt.Sprintf(": %v", e.Cause)
	if e.Text != "" {
		message += ": " + strconv.Quote(e.Text)
	}
	return message
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Cause }

// newError returns an error that shows the start of text.
func newError(file string, line int, text string, cause error) *Error {
	return &Error{File: file, Line: line, Text: shorten(strings.TrimSpace(text)), Cause: cause}
}

// shorten cuts text to a length that suits a message.
func shorten(text string) string {
	shown := 0
	for at := range text {
		if shown++; shown > maxShown {
			return text[:at] + "..."
		}
	}
	return text
}

// unsupported refuses a part of a model that would change its meaning if skipped.
func unsupported(part string) error { return fmt.Errorf("%s are not supported", part) }

// The parts of a model that every dialect refuses by name.
var (
	errSOS            = unsupported("SOS constraints")
	errQuadratic      = unsupported("quadratic terms")
	errIndicator      = unsupported("indicator constraints")
	errSemiContinuous = unsupported("semi-continuous variables")
	errGeneral        = unsupported("general and piecewise-linear constraints")
	errMultiObjective = unsupported("multiple objectives")
)

// warnings keeps the first warning of each kind and counts the others, so that
// a million columns with one quirk make one line.
type warnings struct{ kinds []warning }

type warning struct {
	format, text string
	more         int
}

// addf adds a warning, whose format is also its kind.
func (w *warnings) addf(format string, args ...any) {
	for k := range w.kinds {
		if w.kinds[k].format == format {
			w.kinds[k].more++
			return
		}
	}
	w.kinds = append(w.kinds, warning{format: format, text: fmt.Sprintf(format, args...)})
}

func (w *warnings) list() []string {
	var texts []string
	for _, kind := range w.kinds {
		if kind.more > 0 {
			kind.text += fmt.Sprintf(" (and %d more like it)", kind.more)
		}
		texts = append(texts, kind.text)
	}
	return texts
}
