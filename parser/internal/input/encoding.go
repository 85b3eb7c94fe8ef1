package input

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\ufeff"

// narrow turns UTF-16 and UTF-32 into UTF-8, and passes anything else on.
func narrow(r *bufio.Reader) (io.Reader, error) {
	head, err := r.Peek(4)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if wide := wideEncoding(head); wide != nil {
		return wide.NewDecoder().Reader(r), nil
	}
	return r, nil
}

// wideEncoding knows an encoding by its byte-order mark, or by the zero bytes
// of a first character in ASCII.
func wideEncoding(head []byte) encoding.Encoding {
	switch {
	case string(head) == "\xff\xfe\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case string(head) == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case len(head) < 2:
		return nil
	case string(head[:2]) == "\xff\xfe", head[0] != 0 && head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case string(head[:2]) == "\xfe\xff", head[0] == 0 && head[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// wholeLength returns how much of text can be cleaned without seeing what
// follows: all but a last CR or a last character that is cut short.
func wholeLength(text []byte) int {
	if bytes.HasSuffix(text, []byte("\r")) {
		return len(text) - 1
	}
	for at := len(text) - 1; at >= max(0, len(text)-utf8.UTFMax); at-- {
		if utf8.RuneStart(text[at]) && !utf8.FullRune(text[at:]) {
			return at
		}
	}
	return len(text)
}

// clean returns text as valid UTF-8 with LF line ends and no byte-order marks.
// Bytes that are not UTF-8 are read as Windows-1252, which extends Latin-1,
// and guessed tells whether there were any.
func clean(text []byte) (_ []byte, guessed bool) {
	if guessed = !utf8.Valid(text); guessed {
		text = fromWindows1252(text)
	}
	for _, swap := range [][2]string{{"\r\n", "\n"}, {"\r", "\n"}, {byteOrderMark, ""}} {
		if old := []byte(swap[0]); bytes.Contains(text, old) {
			text = bytes.ReplaceAll(text, old, []byte(swap[1]))
		}
	}
	return text, guessed
}

func fromWindows1252(text []byte) []byte {
	decoded := make([]byte, 0, len(text)+len(text)/8)
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if r == utf8.RuneError && size == 1 {
			if r = charmap.Windows1252.DecodeByte(text[0]); r == utf8.RuneError {
				r = rune(text[0])
			}
		}
		decoded, text = utf8.AppendRune(decoded, r), text[size:]
	}
	return decoded
}
