package routes

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/packip/packip/parser/internal/document"
	"github.com/packip/packip/parser/internal/input"
)

// jsonReader reads a result a member and a route at a time, so that each
// fault has its line and the limits are met early.
type jsonReader struct {
	*reader
	decoder *json.Decoder
	text    string
	// lines is the number of line ends in text[:counted].
	lines, counted int
	found          bool // whether there is a list of routes
}

func (r *reader) readJSON(text string) error {
	j := &jsonReader{reader: r, decoder: json.NewDecoder(strings.NewReader(text)), text: text}
	err := j.each('{', "a JSON object with routes", j.member)
	if err != nil {
		return err
	}
	if _, err := j.decoder.Token(); !errors.Is(err, io.EOF) {
		return j.Errorf(j.line(), "text follows the JSON object")
	}
	if !j.found {
		return j.Errorf(0, `there are no "routes"; expected a result of route, rounds or schedule`)
	}
	return nil
}

// line returns the line of the next value.
func (j *jsonReader) line() int {
	offset := max(j.counted, int(j.decoder.InputOffset()))
	offset = len(j.text) - len(strings.TrimLeft(j.text[offset:], " \t\n,:"))
	j.lines += strings.Count(j.text[j.counted:offset], "\n")
	j.counted = offset
	return j.lines + 1
}

// each reads an object or an array, and calls read for each thing in it.
func (j *jsonReader) each(open json.Delim, what string, read func() error) error {
	line := j.line()
	if token, err := j.decoder.Token(); err != nil {
		return j.fault(err, line, what)
	} else if token != open {
		return j.Errorf(line, "expected %s", what)
	}
	for j.decoder.More() {
		if err := cmp.Or(read(), j.Tick()); err != nil {
			return err
		}
	}
	_, err := j.decoder.Token()
	return j.fault(err, j.line(), what)
}

func (j *jsonReader) member() error {
	key, err := j.decoder.Token()
	line := j.line()
	switch {
	case err != nil:
		return j.fault(err, line, "a key")
	case key == "routes" && j.found:
		return j.Errorf(line, `there is a second list of "routes"`)
	case key == "routes":
		j.found = true
		return j.each('[', "a list of routes", j.route)
	case key == "objective":
		return j.fault(j.decoder.Decode(&j.file.Objective), line, "the objective")
	case key == "format_version":
		var version int
		err := j.fault(j.decoder.Decode(&version), line, "the format_version")
		return cmp.Or(err, j.checkVersion(version, line))
	case key == "rules":
		var setting writtenSetting
		err := j.fault(j.decoder.Decode(&setting), line, "the rules")
		return cmp.Or(err, j.state(setting, line))
	}
	return j.fault(j.decoder.Decode(new(json.RawMessage)), line, "a value")
}

func (j *jsonReader) route() error {
	route := writtenRoute{line: j.line()}
	var text json.RawMessage
	if err := j.decoder.Decode(&text); err != nil {
		return j.fault(err, route.line, "a route")
	}
	if len(text) > maxRouteBytes {
		return j.Errorf(route.line, "the route is longer than %d bytes, which is the limit", maxRouteBytes)
	}
	if err := json.Unmarshal(text, &route); err != nil {
		return j.fault(err, route.line, "a route")
	}
	return j.add(route)
}

// fault words an error of package json, which may be nil, in what was being read.
func (j *jsonReader) fault(err error, line int, what string) error {
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if mismatch.Field != "" {
			what = document.Quote(mismatch.Field) + " of " + what
		}
		return j.Errorf(line, "%s cannot hold the JSON %s", what, input.Shorten(mismatch.Value))
	}
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return j.Errorf(line, "the file ends inside the JSON object; it may be truncated")
	case err != nil:
		return j.Errorf(line, "expected %s, but the JSON is not well formed: %w", what, err)
	}
	return nil
}
