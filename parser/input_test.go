package parser

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func compressText(t *testing.T, text, suffix string) string {
	t.Helper()
	var packed bytes.Buffer
	w, err := compress(&packed, suffix)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := io.WriteString(w, text); err != nil || w.Close() != nil {
		t.Fatal("cannot compress", err)
	}
	return packed.String()
}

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
		"gzip":             func(text string) string { return compressText(t, text, ".gz") },
		"two gzip members": func(text string) string { return compressText(t, text[:9], ".gz") + compressText(t, text[9:], ".gz") },
	}
	for _, c := range readableCases(t) {
		text := strings.NewReplacer("box", "böx", "cap", "çap").Replace(c.text)
		want := algebra(mustParse(t, text))
		for name, save := range forms {
			p, _, err := ReadModel(t.Context(), iotest.OneByteReader(strings.NewReader(save(text))), "f", Limits{})
			if err != nil || algebra(p) != want {
				t.Errorf("%s with %s is not read the same: %v", c.file, name, err)
			}
		}
	}
}

func TestChunkBoundaries(t *testing.T) {
	for shift := range 6 {
		text := strings.Repeat("a", chunkSize-shift) + "€\r\nb"
		in := openInput(t.Context(), strings.NewReader(text), "f", Limits{})
		got, err := io.ReadAll(in)
		if in.close(); err != nil || string(got) != strings.ReplaceAll(text, "\r", "") {
			t.Errorf("shift %d: the text ends in %q: %v", shift, got[len(got)-9:], err)
		}
	}
}

// lp_solve LP has no mark of its end, so only the compression can show damage.
func TestDamagedCompression(t *testing.T) {
	text := fileText(t, formatsFolder, "writer_lpsolve.lp")
	want := algebra(mustParse(t, text))
	for method, packed := range map[string]string{
		"gzip": compressText(t, text, ".gz"), "xz": compressText(t, text, ".xz"), "zstd": compressText(t, text, ".zst"),
		"bzip2": fileText(t, "testdata/writer_lpsolve.lp.bz2"),
	} {
		if got := algebra(mustParse(t, packed)); got != want {
			t.Errorf("%s: read as %s", method, got)
		}
		for at := 10; at < len(packed); at++ {
			if _, _, err := parseModel(t, packed[:at]); err == nil {
				t.Errorf("%s: read when cut to %d of %d bytes", method, at, len(packed))
			}
			if at%5 != 0 {
				continue
			}
			flipped := []byte(packed)
			flipped[at] ^= 4
			if p, _, err := parseModel(t, string(flipped)); err == nil && algebra(p) != want {
				t.Errorf("%s: misread with byte %d changed", method, at)
			}
		}
	}
}

func TestHugeXZWindow(t *testing.T) {
	const header = 12 // where the first block starts
	packed := []byte(compressText(t, "max: x;", ".xz"))
	end := header + 4*int(packed[header])
	packed[header+4] = 40
	binary.LittleEndian.PutUint32(packed[end:], crc32.ChecksumIEEE(packed[header:end]))
	if _, _, err := parseModel(t, string(packed)); err == nil || !strings.Contains(err.Error(), "window of 4096 MiB") {
		t.Errorf("error %v", err)
	}
}

func TestModelLimits(t *testing.T) {
	for format, text := range wideModel(100) {
		for limits, want := range map[Limits]error{
			{Nonzeros: 100, Bytes: int64(len(text))}: nil,
			{Nonzeros: 99}:                           ErrNonzerosLimit,
			{Bytes: int64(len(text)) - 1}:            ErrBytesLimit,
		} {
			if _, _, err := ReadModel(t.Context(), strings.NewReader(compressText(t, text, ".gz")), "f", limits); !errors.Is(err, want) {
				t.Errorf("%s within %+v: error %v, want %v", format, limits, err, want)
			}
		}
	}
	bomb := strings.Repeat(compressText(t, strings.Repeat("\n", 1<<20), ".gz"), 1000)
	if _, _, err := parseModel(t, bomb); !errors.Is(err, ErrBytesLimit) {
		t.Errorf("a bomb gives %v", err)
	}
	if err := (&budget{bytes: defaultNonzeros*bytesPerNonzero + 1}).check(); !errors.Is(err, ErrNonzerosLimit) {
		t.Errorf("too many names give %v", err)
	}
}

func TestContextEndsAStalledRead(t *testing.T) {
	for format, text := range wideModel(10000) {
		r, w := io.Pipe()
		ctx, cancel := context.WithCancel(t.Context())
		go func() {
			_, _ = io.WriteString(w, text[:len(text)-100])
			cancel()
		}()
		if _, _, err := ReadModel(ctx, r, "f", Limits{}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: error %v", format, err)
		}
		w.Close()
	}
}

func TestReadErrorIsNoEnd(t *testing.T) {
	r := io.MultiReader(strings.NewReader("max: x; c: x <= 1;"), iotest.ErrReader(io.ErrClosedPipe))
	if _, _, err := ReadModel(t.Context(), r, "f", Limits{}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("error %v", err)
	}
}
