package input

import (
	"fmt"
	"strconv"
	"strings"
)

// MaxShown is how many characters of the offending text an error keeps.
const MaxShown = 80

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

// NewError returns an error that shows the start of text.
func NewError(file string, line int, text string, cause error) *Error {
	return &Error{File: file, Line: line, Text: Shorten(strings.TrimSpace(text)), Cause: cause}
}

// Shorten cuts text to a length that suits a message.
func Shorten(text string) string {
	shown := 0
	for at := range text {
		if shown++; shown > MaxShown {
			return text[:at] + "..."
		}
	}
	return text
}

// Truncated returns the cause for a file that ends before what is expected.
func Truncated(expected string) error {
	return fmt.Errorf("expected %s: the file is truncated", expected)
}
