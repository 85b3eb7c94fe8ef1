// Package document serves the readers that hold a file whole: it loads the text,
// walks tables, XML and JSON, and places errors and warnings.
package document

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/sheet"
)

const (
	// defaultDocumentBytes bounds a file of links, requests or routes, which is
	// held whole. The routes of 100,000 requests with 70 hops each take 100 MB.
	defaultDocumentBytes = 256 << 20
	// MaxItems bounds the nodes, the links and the requests, each.
	MaxItems = 2_000_000
	// MaxNesting bounds the depth of GML's lists and GraphML's elements.
	MaxNesting = 100
)

// File is a file while it is read.
type File struct {
	Context  context.Context
	Name     string
	Warnings input.Warnings
	ticks    int
}

// Load returns the whole text of r, which may have maxBytes, or for 0 the default.
func (f *File) Load(r io.Reader, maxBytes int64) (string, error) {
	in := input.Open(f.Context, r, f.Name, maxBytes)
	defer in.Close()
	var text strings.Builder
	for in.More() {
		text.Write(in.Rest)
		in.Rest = nil
		if maxBytes <= 0 && text.Len() > defaultDocumentBytes {
			return "", f.Errorf(0, "%w of %d bytes", input.ErrBytesLimit, defaultDocumentBytes)
		}
	}
	switch {
	case in.Err() != nil:
		return "", in.Err()
	case strings.TrimSpace(text.String()) == "":
		return "", f.Errorf(0, "the file is empty")
	case in.Guessed:
		f.Warnf(0, "the file is not UTF-8, and is read as Windows-1252; if names look wrong, save it as UTF-8")
	}
	return text.String(), nil
}

// Tick is called at each small step of reading, and fails once the context has ended.
func (f *File) Tick() error {
	if f.ticks++; f.ticks%1024 == 0 && f.Context.Err() != nil {
		return f.Errorf(0, "%w", f.Context.Err())
	}
	return nil
}

// Errorf returns an [*input.Error] in a line, or for line 0 in the whole file.
func (f *File) Errorf(line int, format string, args ...any) error {
	return &input.Error{File: f.Name, Line: line, Cause: fmt.Errorf(format, args...)}
}

// TooMany returns the error for more than MaxItems of something.
func (f *File) TooMany(what string, line int) error {
	return f.Errorf(line, "there are more than %d %s, which is the limit", MaxItems, what)
}

// Warnf is to warnings as Errorf is to errors.
func (f *File) Warnf(line int, format string, args ...any) {
	place := f.Name
	if line > 0 {
		place += ":" + strconv.Itoa(line)
	}
	f.Warnings.Addf("%s: "+format, append([]any{place}, args...)...)
}

// Table reads text as a table of at most maxRows rows with the given columns.
func (f *File) Table(text string, columns []sheet.Column, maxRows int) (*sheet.Table, error) {
	t, err := sheet.Read(f.Context, text, columns, maxRows)
	if err != nil {
		return nil, f.Locate(err)
	}
	for _, warning := range t.Warnings {
		f.Warnf(warning.Line, "%s", warning.Message)
	}
	return t, nil
}

// Locate adds the file's name to an error of package sheet, which may be nil.
func (f *File) Locate(err error) error {
	if fault, ok := errors.AsType[*sheet.Error](err); ok {
		return f.Errorf(fault.Line, "%s", fault.Message)
	} else if err != nil {
		return f.Errorf(0, "%w", err)
	}
	return nil
}

// Quote returns the start of a text, quoted for a message.
func Quote(text string) string { return sheet.Quote(text) }

// OpeningBytes is how far into a text to look for a format's mark.
const OpeningBytes = 64 << 10

// Opening returns the part of a text in which to look for a format's mark.
func Opening(text string) string {
	text = strings.TrimSpace(text)
	return text[:min(len(text), OpeningBytes)]
}

// NumberIn returns a number of a table, which is empty only if the column is absent.
func (f *File) NumberIn(t *sheet.Table, row, column int) (string, error) {
	if !t.Has(column) {
		return "", nil
	}
	text, err := t.Number(row, column)
	return text, f.Locate(err)
}

const (
	// ResultVersion is the newest format_version that this package knows.
	ResultVersion = 1
)
