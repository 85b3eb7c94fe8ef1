package document

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/packip/packip/parser/internal/input"
)

// JSON walks a file a member and an element at a time, so that each fault has
// its line and limits are met early. Its methods take the words for what is
// expected, such as "a list of routes".
type JSON struct {
	file    *File
	decoder *json.Decoder
	text    string
	// lines is the number of line ends in text[:counted].
	lines, counted int
}

// JSON starts to walk text, which is that of f.
func (f *File) JSON(text string) *JSON {
	return &JSON{file: f, decoder: json.NewDecoder(strings.NewReader(text)), text: text}
}

// rest returns the text from the next value on.
func (j *JSON) rest() string {
	return strings.TrimLeft(j.text[max(j.counted, int(j.decoder.InputOffset())):], " \t\n,:")
}

// Line returns the line of the next value.
func (j *JSON) Line() int {
	offset := len(j.text) - len(j.rest())
	j.lines += strings.Count(j.text[j.counted:offset], "\n")
	j.counted = offset
	return j.lines + 1
}

// At reports whether the next value begins with start.
func (j *JSON) At(start string) bool { return strings.HasPrefix(j.rest(), start) }

// Root is Object for the object that must be the whole file.
func (j *JSON) Root(what string, member func(key string) error) error {
	if err := j.Object(what, member); err != nil {
		return err
	}
	if _, err := j.decoder.Token(); !errors.Is(err, io.EOF) {
		return j.file.Errorf(j.Line(), "text follows the JSON object")
	}
	return nil
}

// Object reads an object. It hands each key to member, which must read the value.
func (j *JSON) Object(what string, member func(key string) error) error {
	return j.each('{', what, func() error {
		token, err := j.decoder.Token()
		if err != nil {
			return j.fault(err, j.Line(), "a key")
		}
		key, _ := token.(string)
		return member(key)
	})
}

// Array reads an array. It calls element to read each value.
func (j *JSON) Array(what string, element func() error) error { return j.each('[', what, element) }

func (j *JSON) each(open json.Delim, what string, read func() error) error {
	line := j.Line()
	if token, err := j.decoder.Token(); err != nil {
		return j.fault(err, line, what)
	} else if token != open {
		return j.file.Errorf(line, "expected %s", what)
	}
	for j.decoder.More() {
		if err := cmp.Or(read(), j.file.Tick()); err != nil {
			return err
		}
	}
	_, err := j.decoder.Token()
	return j.fault(err, j.Line(), what)
}

// maxJSONValue bounds the text of a value that is decoded at once.
const maxJSONValue = 16 << 20

// Decode reads the next value as package json does.
func (j *JSON) Decode(what string, into any) error {
	line := j.Line()
	var text json.RawMessage
	if err := j.decoder.Decode(&text); err != nil {
		return j.fault(err, line, what)
	}
	if len(text) > maxJSONValue {
		return j.file.Errorf(line, "%s is longer than %d MiB, which is the limit", what, maxJSONValue>>20)
	}
	return j.fault(json.Unmarshal(text, into), line, what)
}

// Skip passes the next value.
func (j *JSON) Skip() error {
	line := j.Line()
	return j.fault(j.decoder.Decode(new(json.RawMessage)), line, "a value")
}

// fault words an error of package json, which may be nil, in what was being read.
func (j *JSON) fault(err error, line int, what string) error {
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if mismatch.Field != "" {
			what = Quote(mismatch.Field) + " of " + what
		}
		return j.file.Errorf(line, "%s cannot hold the JSON %s", what, input.Shorten(mismatch.Value))
	}
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return j.file.Errorf(line, "the file ends inside the JSON object; it may be truncated")
	case err != nil:
		return j.file.Errorf(line, "expected %s, but the JSON is not well formed: %w", what, err)
	}
	return nil
}
