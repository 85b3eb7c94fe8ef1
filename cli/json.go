package cli

import (
	"bufio"
	"cmp"
	"encoding/json"
	"io"
	"math"
	"strconv"
	"strings"
)

// formatVersion changes only if a key is removed or changes its meaning.
const formatVersion = 1

// object writes the members of a JSON object as they come, since a result with
// millions of values must not be built in memory first.
type object struct {
	*encoder
	// indent starts each member's line. If it is empty the object takes one line.
	indent  string
	members int
}

type encoder struct {
	w   *bufio.Writer
	err error
}

// writeJSON writes a result: "format_version" and the members that fill sets.
func writeJSON(w io.Writer, fill func(*object)) error {
	e := &encoder{w: bufio.NewWriterSize(w, outputBuffer)}
	e.object("\n  ", func(o *object) {
		o.set("format_version", formatVersion)
		fill(o)
	})
	e.w.WriteByte('\n')
	return cmp.Or(e.err, e.w.Flush())
}

// set writes a member with any value that encoding/json takes. A float64 that
// is not finite becomes null.
func (o *object) set(key string, value any) {
	if number, ok := value.(float64); ok {
		o.number(key, number)
		return
	}
	o.key(key)
	o.marshal(value)
}

// number is set for a float64, without the allocation.
func (o *object) number(key string, value float64) {
	o.key(key)
	if math.IsNaN(value) || math.IsInf(value, 0) {
		o.w.WriteString("null")
		return
	}
	o.w.Write(appendNumber(o.w.AvailableBuffer(), value))
}

// nest writes a member that is an object.
func (o *object) nest(key string, fill func(*object)) {
	o.key(key)
	o.object(o.deeper(), fill)
}

// list writes a member that is an array of n objects, one a line.
func (o *object) list(key string, n int, fill func(i int, item *object)) {
	o.key(key)
	o.w.WriteByte('[')
	items := object{encoder: o.encoder, indent: o.deeper()}
	for i := range n {
		items.separate()
		o.object("", func(item *object) { fill(i, item) })
	}
	items.end(']')
}

func (o *object) key(key string) {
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

func (o *object) separate() {
	if o.members > 0 {
		o.w.WriteByte(',')
		if o.indent == "" {
			o.w.WriteByte(' ')
		}
	}
	o.w.WriteString(o.indent)
	o.members++
}

func (o *object) end(bracket byte) {
	if o.members > 0 {
		o.w.WriteString(strings.TrimSuffix(o.indent, "  "))
	}
	o.w.WriteByte(bracket)
}

func (o *object) deeper() string {
	if o.indent == "" {
		return ""
	}
	return o.indent + "  "
}

func (e *encoder) object(indent string, fill func(*object)) {
	o := object{encoder: e, indent: indent}
	e.w.WriteByte('{')
	fill(&o)
	o.end('}')
}

func (e *encoder) marshal(value any) {
	text, err := json.Marshal(value)
	e.err = cmp.Or(e.err, err)
	e.w.Write(text)
}

// appendNumber writes the shortest decimal that reads back as the finite number
// v, with an exponent only where it is very large or small, and never as -0.
func appendNumber(text []byte, v float64) []byte {
	switch magnitude := math.Abs(v); {
	case v == 0:
		return append(text, '0')
	case magnitude < 1e-6 || magnitude >= 1e21:
		return strconv.AppendFloat(text, v, 'e', -1, 64)
	default:
		return strconv.AppendFloat(text, v, 'f', -1, 64)
	}
}
