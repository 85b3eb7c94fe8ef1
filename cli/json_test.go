package cli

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
	err := writeJSON(&text, func(o *object) {
		o.set("none", math.NaN())
		o.set("zero", math.Copysign(0, -1))
		o.nest("empty", func(*object) {})
		o.nest("values", func(values *object) {
			values.number("small", 1e-9)
			values.number("whole", 1e15)
		})
		o.list("items", 2, func(i int, item *object) {
			item.set("index", i)
			item.nest("inner", func(inner *object) { inner.number("open", math.Inf(1)) })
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
		if err := writeJSON(&text, func(o *object) { o.number(name, value) }); err != nil {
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
	err := writeJSON(io.Discard, func(o *object) {
		for value := 0.1; b.Loop(); value += 0.7 {
			o.number(name, value)
		}
	})
	if err != nil {
		b.Fatal(err)
	}
}
