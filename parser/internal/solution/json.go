package solution

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/packip/packip/parser/internal/document"
	"github.com/packip/packip/parser/internal/input"
)

// jsonResult is the part of a result that can be checked.
type jsonResult struct {
	Solution   json.RawMessage `json:"solution"`
	Prices     json.RawMessage `json:"prices"`
	Objective  *float64        `json:"objective"`
	PriceBound *float64        `json:"price_bound"`
	Status     string          `json:"status"`
	Version    float64         `json:"format_version"`
}

func (s *reader) readJSON(text []byte) error {
	var result jsonResult
	err := json.Unmarshal(text, &result)
	if result.Version > document.ResultVersion {
		return s.in.Fail(fmt.Errorf("the result has format_version %v, but this packip reads up to %d: use a newer one", result.Version, document.ResultVersion))
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return s.failAt(text, int(syntax.Offset), fmt.Errorf("expected JSON: %w", err))
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return s.failAt(text, int(mismatch.Offset), fmt.Errorf("%q cannot hold the JSON %s", mismatch.Field, input.Shorten(mismatch.Value)))
	}
	switch {
	case err != nil:
		return s.in.Fail(err)
	case result.Status != "" && (isNull(result.Solution) || result.Objective == nil && result.Status != "optimal" && result.Status != "feasible"):
		return s.in.Fail(fmt.Errorf("%w: its status is %q", ErrNoSolution, input.Shorten(result.Status)))
	case isNull(result.Solution):
		return s.in.Fail(errors.New(`expected a result of packip, with the key "solution"`))
	}
	if result.Objective != nil {
		s.Objective = *result.Objective
	}
	if result.PriceBound != nil {
		s.PriceBound = *result.PriceBound
	}
	if !isNull(result.Prices) {
		rows := newNamedValues("constraint", len(s.program.Rows), func(i int) string { return s.program.Rows[i].Name })
		if err := s.readMembers(text, result.Prices, rows); err != nil {
			return err
		}
		s.Prices = rows.values
	}
	return s.readMembers(text, result.Solution, s.columns)
}

func isNull(value json.RawMessage) bool { return value == nil || string(value) == "null" }

// readMembers reads object, which is a valid part of text, as names and numbers.
func (s *reader) readMembers(text, object []byte, to *namedValues) error {
	decoder := json.NewDecoder(bytes.NewReader(object))
	open, err := decoder.Token()
	if open != json.Delim('{') {
		err = fmt.Errorf("expected an object of %s names and numbers", to.kind)
	}
	for value := json.RawMessage(nil); err == nil && decoder.More(); {
		key, keyErr := decoder.Token()
		if err = errors.Join(keyErr, decoder.Decode(&value), s.in.Context.Err()); err == nil {
			name, _ := key.(string)
			err = to.set([]byte(name), value)
		}
	}
	if err != nil {
		return s.failAt(text, bytes.Index(text, object)+int(decoder.InputOffset()), err)
	}
	return nil
}

// failAt returns an error in the line of text that holds the byte before offset.
func (s *reader) failAt(text []byte, offset int, cause error) error {
	before := text[:max(0, min(offset, len(text))-1)]
	start := max(bytes.LastIndexByte(before, '\n')+1, len(before)-input.MaxShown/2)
	s.in.Current, _, _ = bytes.Cut(text[start:], []byte("\n"))
	s.in.Line = 1 + bytes.Count(before, []byte("\n"))
	return s.in.Fail(cause)
}
