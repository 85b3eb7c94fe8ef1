package jsonout

import (
	"bytes"
	"encoding/json"
	"io"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestJSONLayout(t *testing.T) {
	var text bytes.Buffer
	err := Write(&text, func(o *Object) {
		o.Set("none", math.NaN())
		o.Set("zero", math.Copysign(0, -1))
		o.Nest("empty", func(*Object) {})
		o.Nest("values", func(values *Object) {
			values.Number("small", 1e-9)
			values.Number("whole", 1e15)
		})
		o.List("items", 2, func(i int, item *Object) {
			item.Set("index", i)
			item.Nest("inner", func(inner *Object) { inner.Number("open", math.Inf(1)) })
		})
	})
	const want = `{
  "format_version": 1,
  "none": null,
  "zero": 0,
  "empty": {},
  "values": {
    "small": 1e-09,
    "whole": 1000000000000000
  },
  "items": [
    {"index": 0, "inner": {"open": null}},
    {"index": 1, "inner": {"open": null}}
  ]
}
`
	if err != nil || text.String() != want {
		t.Errorf("got %s, %v", text.String(), err)
	}
}

func TestJSONKeepsEveryNameAndDigit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		name, value := "x"+rapid.String().Draw(t, "name"), rapid.Float64().Draw(t, "value")
		var text bytes.Buffer
		if err := Write(&text, func(o *Object) { o.Number(name, value) }); err != nil {
			t.Fatal(err)
		}
		var back map[string]float64
		err := json.Unmarshal(text.Bytes(), &back)
		if got, ok := back[name]; err != nil || !ok || got != value {
			t.Fatalf("%s reads back as %v, %v", text.String(), back, err)
		}
	})
}

func BenchmarkJSONValue(b *testing.B) {
	name := strings.Repeat("x", 8)
	err := Write(io.Discard, func(o *Object) {
		for value := 0.1; b.Loop(); value += 0.7 {
			o.Number(name, value)
		}
	})
	if err != nil {
		b.Fatal(err)
	}
}
