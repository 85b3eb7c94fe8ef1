package parser

import (
	"errors"

	"github.com/packip/packip/parser/internal/input"
)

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
func (e *Error) Error() string { return (*input.Error)(e).Error() }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Cause }

// exported turns the error of a reader, which may be nil, into an [*Error].
func exported(err error) error {
	if placed, ok := errors.AsType[*input.Error](err); ok {
		return (*Error)(placed)
	}
	return err
}
