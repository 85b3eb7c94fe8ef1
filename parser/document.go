package parser

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/packip/packip/parser/internal/sheet"
)

const (
	// defaultDocumentBytes bounds a file of links, requests or routes, which is
	// held whole. The routes of 100,000 requests with 70 hops each take 100 MB.
	defaultDocumentBytes = 256 << 20
	// maxNetworkItems bounds the nodes, the links and the requests, each.
	maxNetworkItems = 2_000_000
	// maxNetworkNesting bounds the depth of GML's lists and GraphML's elements.
	maxNetworkNesting = 100
)

// document is a file of links, requests or routes while it is read.
type document struct {
	ctx      context.Context
	name     string
	warnings warnings
	ticks    int
}

// load returns the whole text of r.
func (d *document) load(r io.Reader, limits Limits) (string, error) {
	in := openInput(d.ctx, r, d.name, limits)
	defer in.close()
	var text strings.Builder
	for in.more() {
		text.Write(in.rest)
		in.rest = nil
		if limits.Bytes <= 0 && text.Len() > defaultDocumentBytes {
			return "", d.errorf(0, "%w of %d bytes", ErrBytesLimit, defaultDocumentBytes)
		}
	}
	switch {
	case in.err() != nil:
		return "", in.err()
	case strings.TrimSpace(text.String()) == "":
		return "", d.errorf(0, "the file is empty")
	case in.guessed:
		d.warnf(0, "the file is not UTF-8, and is read as Windows-1252; if names look wrong, save it as UTF-8")
	}
	return text.String(), nil
}

// tick is called at each small step of reading, and fails once the context has ended.
func (d *document) tick() error {
	if d.ticks++; d.ticks%1024 == 0 && d.ctx.Err() != nil {
		return d.errorf(0, "%w", d.ctx.Err())
	}
	return nil
}

// errorf returns an [*Error] in a line, or for line 0 in the whole file.
func (d *document) errorf(line int, format string, args ...any) error {
	return &Error{File: d.name, Line: line, Cause: fmt.Errorf(format, args...)}
}

func (d *document) tooMany(what string, line int) error {
	return d.errorf(line, "there are more than %d %s, which is the limit", maxNetworkItems, what)
}

// warnf is to warnings as errorf is to errors.
func (d *document) warnf(line int, format string, args ...any) {
	place := d.name
	if line > 0 {
		place += ":" + strconv.Itoa(line)
	}
	d.warnings.addf("%s: "+format, append([]any{place}, args...)...)
}

// table reads text as a table with the given columns.
func (d *document) table(text string, columns []sheet.Column) (*sheet.Table, error) {
	t, err := sheet.Read(d.ctx, text, columns, maxNetworkItems)
	if err != nil {
		return nil, d.locate(err)
	}
	for _, warning := range t.Warnings {
		d.warnf(warning.Line, "%s", warning.Message)
	}
	return t, nil
}

// locate adds the file's name to an error of package sheet, which may be nil.
func (d *document) locate(err error) error {
	if fault, ok := errors.AsType[*sheet.Error](err); ok {
		return d.errorf(fault.Line, "%s", fault.Message)
	} else if err != nil {
		return d.errorf(0, "%w", err)
	}
	return nil
}

// quote returns the start of a text, quoted for a message.
func quote(text string) string { return sheet.Quote(text) }
