package input_test

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/packip/packip/parser"
	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/parsertest"
)

func TestSavedForms(t *testing.T) {
	encoded := func(e encoding.Encoding) func(string) string {
		return func(text string) string {
			saved, err := e.NewEncoder().String(text)
			if err != nil {
				t.Fatal(err)
			}
			return saved
		}
	}
	forms := map[string]func(string) string{
		"BOM":              encoded(unicode.UTF8BOM),
		"UTF-16LE":         encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE":         encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"bare UTF-16":      encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-32":           encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"Latin-1":          encoded(charmap.ISO8859_1),
		"CRLF":             strings.NewReplacer("\r\n", "\r\n", "\n", "\r\n").Replace,
		"CR":               strings.NewReplacer("\n", "\r").Replace,
		"trailing blanks":  strings.NewReplacer("\n", " \t\n\n").Replace,
		"no-break spaces":  strings.NewReplacer(" ", "\u00a0").Replace,
		"no final newline": strings.TrimSpace,
		"Ctrl-Z":           func(text string) string { return text + "\x1a" },
		"gzip":             func(text string) string { return parsertest.CompressText(t, text, ".gz") },
		"two gzip members": func(text string) string {
			return parsertest.CompressText(t, text[:9], ".gz") + parsertest.CompressText(t, text[9:], ".gz")
		},
	}
	for _, c := range parsertest.ReadableCases(t) {
		text := strings.NewReplacer("box", "böx", "cap", "çap").Replace(c.Text)
		want := parsertest.Algebra(parsertest.MustParse(t, text))
		for name, save := range forms {
			p, _, err := parser.ReadModel(t.Context(), iotest.OneByteReader(strings.NewReader(save(text))), "f", parser.Limits{})
			if err != nil || parsertest.Algebra(p) != want {
				t.Errorf("%s with %s is not read the same: %v", c.File, name, err)
			}
		}
	}
}

func TestChunkBoundaries(t *testing.T) {
	for shift := range 6 {
		text := strings.Repeat("a", input.ChunkSize-shift) + "€\r\nb"
		in := input.Open(t.Context(), strings.NewReader(text), "f", 0)
		got, err := io.ReadAll(in)
		if in.Close(); err != nil || string(got) != strings.ReplaceAll(text, "\r", "") {
			t.Errorf("shift %d: the text ends in %q: %v", shift, got[len(got)-9:], err)
		}
	}
}

func TestModelLimits(t *testing.T) {
	for format, text := range parsertest.WideModel(100) {
		for limits, want := range map[parser.Limits]error{
			{Nonzeros: 100, Bytes: int64(len(text))}: nil,
			{Nonzeros: 99}:                           parser.ErrNonzerosLimit,
			{Bytes: int64(len(text)) - 1}:            parser.ErrBytesLimit,
		} {
			if _, _, err := parser.ReadModel(t.Context(), strings.NewReader(parsertest.CompressText(t, text, ".gz")), "f", limits); !errors.Is(err, want) {
				t.Errorf("%s within %+v: error %v, want %v", format, limits, err, want)
			}
		}
	}
	bomb := strings.Repeat(parsertest.CompressText(t, strings.Repeat("\n", 1<<20), ".gz"), 1000)
	if _, _, err := parsertest.ParseModel(t, bomb); !errors.Is(err, parser.ErrBytesLimit) {
		t.Errorf("a bomb gives %v", err)
	}
}

func TestContextEndsAStalledRead(t *testing.T) {
	for format, text := range parsertest.WideModel(10000) {
		r, w := io.Pipe()
		ctx, cancel := context.WithCancel(t.Context())
		go func() {
			_, _ = io.WriteString(w, text[:len(text)-100])
			cancel()
		}()
		if _, _, err := parser.ReadModel(ctx, r, "f", parser.Limits{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: error %v", format, err)
		}
		w.Close()
	}
}

func TestReadErrorIsNoEnd(t *testing.T) {
	r := io.MultiReader(strings.NewReader("max: x; c: x <= 1;"), iotest.ErrReader(io.ErrClosedPipe))
	if _, _, err := parser.ReadModel(t.Context(), r, "f", parser.Limits{}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("error %v", err)
	}
}
