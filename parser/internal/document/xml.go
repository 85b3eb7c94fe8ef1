package document

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strings"
)

// XML walks the elements of a file from its start, within limits. It expands
// no entity that the file defines.
type XML struct {
	file    *File
	decoder *xml.Decoder
	source  *tokenSource
	depth   int
}

// XMLVisitor takes an element whose opening tag has been read, and must read it to its end.
type XMLVisitor func(xml.StartElement) error

var xmlMark = regexp.MustCompile(`^\s*<([?!]|[\w:]+\s+(xmlns|version)|graphml|network|CPLEXSolution)`)

// IsXML reports whether a text that opens with head is XML.
func IsXML(head string) bool { return xmlMark.MatchString(head) }

// XML starts to walk text, which is that of f.
func (f *File) XML(text string) *XML {
	x := &XML{file: f, source: &tokenSource{Reader: strings.NewReader(text)}}
	x.decoder = xml.NewDecoder(x.source)
	x.decoder.Entity = xml.HTMLEntity
	// The text is UTF-8 by now, whatever it declares.
	x.decoder.CharsetReader = func(_ string, in io.Reader) (io.Reader, error) { return in, nil }
	return x
}

// MaxXMLToken bounds the bytes in a tag or a text, which the decoder holds
// whole. An embedded picture fits.
const MaxXMLToken = 16 << 20

var errLongToken = errors.New("a tag or text is longer than 16 MiB, which is the limit")

// tokenSource is a text that fails once a token has used up its allowance.
type tokenSource struct {
	*strings.Reader
	allowance int
}

func (s *tokenSource) ReadByte() (byte, error) {
	if s.allowance--; s.allowance < 0 {
		return 0, errLongToken
	}
	return s.Reader.ReadByte()
}

// Line returns the line that reading has reached.
func (x *XML) Line() int {
	line, _ := x.decoder.InputPos()
	return line
}

// Content reads up to the end of the open element, or of the file, and returns
// its text. It hands each child to visit, which must read it to its end.
func (x *XML) Content(visit XMLVisitor) (string, error) {
	if x.depth++; x.depth > MaxNesting {
		return "", x.file.Errorf(x.Line(), "elements are nested more than %d deep, which is the limit", MaxNesting)
	}
	defer func() { x.depth-- }()
	var text []byte
	for {
		x.source.allowance = MaxXMLToken
		token, err := x.decoder.Token()
		if errors.Is(err, io.EOF) {
			return "", nil // inside an element, the end of the file is a syntax error
		} else if err != nil {
			return "", x.syntaxError(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			err = visit(token)
		case xml.EndElement:
			return string(text), nil
		case xml.CharData:
			text = append(text, token...)
		}
		if err = cmp.Or(err, x.file.Tick()); err != nil {
			return "", err
		}
	}
}

func (x *XML) syntaxError(err error) error {
	syntax, ok := errors.AsType[*xml.SyntaxError](err)
	switch {
	case !ok:
		return x.file.Errorf(x.Line(), "%v", err)
	case strings.HasPrefix(syntax.Msg, "unexpected EOF"):
		return x.file.Errorf(syntax.Line, "the file ends inside an element; it may be truncated")
	}
	return x.file.Errorf(syntax.Line, "the XML is not well formed: %.200s", syntax.Msg)
}

// Children is Content for an element whose text means nothing.
func (x *XML) Children(visit XMLVisitor) error {
	_, err := x.Content(visit)
	return err
}

// Skip is the visitor that ignores an element.
func (x *XML) Skip(xml.StartElement) error { return x.Children(x.Skip) }

// Attribute returns the trimmed value of an attribute, which is empty if there is none.
func Attribute(tag xml.StartElement, name string) string {
	for _, a := range tag.Attr {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// Each visits the elements that a path of names leads to from the open one, and skips the others.
func (x *XML) Each(visit XMLVisitor, path ...string) error {
	return x.Children(func(tag xml.StartElement) error {
		switch {
		case tag.Name.Local != path[0]:
			return x.Skip(tag)
		case len(path) > 1:
			return x.Each(visit, path[1:]...)
		}
		return visit(tag)
	})
}
