// Package jsonout streams a result as JSON, in the layout that users' scripts
// read.
package jsonout

import (
	"bufio"
	"cmp"
	"encoding/json"
	"io"
	"math"
	"strings"
	"time"

	"github.com/packip/packip/cli/internal/plain"
)

// formatVersion changes only if a key is removed or changes its meaning.
const formatVersion = 1

// Object writes the members of a JSON object as they come, since a result with
// millions of values must not be built in memory first.
type Object struct {
	*encoder
	// indent starts each member's line. If it is empty the object takes one line.
	indent  string
	members int
}

type encoder struct {
	w   *bufio.Writer
	err error
}

// Write writes a result: "format_version" and the members that fill sets.
func Write(w io.Writer, fill func(*Object)) error {
	e := &encoder{w: bufio.NewWriterSize(w, 64<<10)}
	e.object("\n  ", func(o *Object) {
		o.Set("format_version", formatVersion)
		fill(o)
	})
	e.w.WriteByte('\n')
	return cmp.Or(e.err, e.w.Flush())
}

// Set writes a member with any value that encoding/json takes. A float64 that
// is not finite becomes null.
func (o *Object) Set(key string, value any) {
	if number, ok := value.(float64); ok {
		o.Number(key, number)
		return
	}
	o.key(key)
	o.marshal(value)
}

// Number is Set for a float64, without the allocation.
func (o *Object) Number(key string, value float64) {
	o.key(key)
	if math.IsNaN(value) || math.IsInf(value, 0) {
		o.w.WriteString("null")
		return
	}
	o.w.Write(plain.AppendNumber(o.w.AvailableBuffer(), value))
}

// Nest writes a member that is an object.
func (o *Object) Nest(key string, fill func(*Object)) {
	o.key(key)
	o.object(o.deeper(), fill)
}

// List writes a member that is an array of n objects, one a line.
func (o *Object) List(key string, n int, fill func(i int, item *Object)) {
	o.key(key)
	o.w.WriteByte('[')
	items := Object{encoder: o.encoder, indent: o.deeper()}
	for i := range n {
		items.separate()
		o.object("", func(item *Object) { fill(i, item) })
	}
	items.end(']')
}

func (o *Object) key(key string) {
	o.separate()
	if strings.ContainsFunc(key, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) {
		o.marshal(key)
	} else {
		o.w.WriteByte('"')
		o.w.WriteString(key)
		o.w.WriteByte('"')
	}
	o.w.WriteString(": ")
}

func (o *Object) separate() {
	if o.members > 0 {
		o.w.WriteByte(',')
		if o.indent == "" {
			o.w.WriteByte(' ')
		}
	}
	o.w.WriteString(o.indent)
	o.members++
}

func (o *Object) end(bracket byte) {
	if o.members > 0 {
		o.w.WriteString(strings.TrimSuffix(o.indent, "  "))
	}
	o.w.WriteByte(bracket)
}

func (o *Object) deeper() string {
	if o.indent == "" {
		return ""
	}
	return o.indent + "  "
}

func (e *encoder) object(indent string, fill func(*Object)) {
	o := Object{encoder: e, indent: indent}
	e.w.WriteByte('{')
	fill(&o)
	o.end('}')
}

func (e *encoder) marshal(value any) {
	text, err := json.Marshal(value)
	e.err = cmp.Or(e.err, err)
	e.w.Write(text)
}

// OrNull makes the empty string a JSON null.
func OrNull(text string) any {
	if text == "" {
		return nil
	}
	return text
}

// Seconds converts d to the nearest microsecond, as a short decimal.
func Seconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1e6 }

// Array writes a member that is an array, several times faster than package json.
func (o *Object) Array(key string, values []int, appendValue func([]byte, int) []byte) {
	o.key(key)
	text := append(o.w.AvailableBuffer(), '[')
	for k, value := range values {
		if k > 0 {
			text = append(text, ',')
		}
		text = appendValue(text, value)
	}
	o.w.Write(append(text, ']'))
}
