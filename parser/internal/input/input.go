// Package input turns the bytes of a file into text, within limits, and places
// errors and warnings in it. Every reader is built on it.
package input

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/packip/packip/parser/internal/compression"
)

// The bytes in a chunk, and how many chunks are prepared early.
const (
	ChunkSize   = 64 << 10
	ChunksAhead = 4
)

// Text is the text of one file, on which every reader is built: decompressed,
// within the limit on size, and in valid UTF-8 with LF line ends and no NUL or
// byte-order mark. Take it by lines with Scan, or as an [io.Reader].
//
// A goroutine prepares the text. That overlaps decompression with parsing, and
// lets the context end a read that blocks.
type Text struct {
	Context context.Context
	Name    string
	chunks  chan chunk
	spare   chan []byte // buffers on their way back to the goroutine
	stop    context.CancelFunc

	buffer []byte
	Rest   []byte // the end of buffer that is not yet consumed
	ended  error  // why no more text will come; io.EOF at a proper end
	// Guessed tells that some of the text so far was not UTF-8.
	Guessed bool

	Line    int    // the number of the line last scanned
	Current []byte // that line without its end, until the next call
}

// chunk is a piece of text, or the reason that there is no more.
type chunk struct {
	text    []byte
	guessed bool
	err     error
}

// Open starts to read r, which errors call name. It may expand to maxBytes, or
// for 0 to the default limit. The caller must close the text.
func Open(ctx context.Context, r io.Reader, name string, maxBytes int64) *Text {
	ctx, stop := context.WithCancel(ctx)
	in := &Text{Context: ctx, Name: name, stop: stop, chunks: make(chan chunk, ChunksAhead), spare: make(chan []byte, 2*ChunksAhead+2)}
	go func() { in.send(chunk{err: in.produce(r, maxBytes)}) }()
	return in
}

// Close ends the goroutine as soon as its current read returns.
func (in *Text) Close() { in.stop() }

// produce sends the text of r, and returns why it ended.
func (in *Text) produce(r io.Reader, maxBytes int64) error {
	if r == nil {
		return errors.New("the reader is nil")
	}
	stored := &countingReader{ctx: in.Context, r: r}
	content, err := compression.NewReader(bufio.NewReader(stored))
	if err != nil {
		return err
	}
	defer content.Close()
	expanded := &countingReader{ctx: in.Context, r: content}
	text, err := narrow(bufio.NewReader(expanded))
	var held []byte
	for err == nil {
		var buffer []byte
		if buffer, err = readChunk(text, append(in.newBuffer(), held...)); err == nil {
			whole := linesLength(buffer[:wholeLength(buffer)])
			buffer, held = buffer[:whole], append(held[:0], buffer[whole:]...)
		}
		if err := checkBytes(expanded.count, stored.count, maxBytes); err != nil {
			return err
		}
		if bytes.IndexByte(buffer, 0) >= 0 {
			return errors.New("expected text, but the file holds NUL bytes: it is binary or corrupt")
		}
		cleaned, guessed := clean(buffer)
		in.send(chunk{text: cleaned, guessed: guessed})
	}
	return err
}

// linesLength returns the length of text without its last partial line, unless that is long.
func linesLength(text []byte) int {
	tail := max(0, len(text)-ChunkSize/8)
	if at := bytes.LastIndexAny(text[tail:], "\r\n"); at >= 0 {
		return tail + at + 1
	}
	return len(text)
}

func (in *Text) newBuffer() []byte {
	select {
	case buffer := <-in.spare:
		if cap(buffer) >= ChunkSize/2 {
			return buffer[:0]
		}
	default:
	}
	return make([]byte, 0, ChunkSize)
}

// readChunk fills buffer but for the overhang. Unlike io.ReadFull it keeps the end
// of the text apart from a decompressor's unexpected one.
func readChunk(r io.Reader, buffer []byte) ([]byte, error) {
	for full := cap(buffer) - overhang; len(buffer) < full; {
		n, err := r.Read(buffer[len(buffer):full])
		if buffer = buffer[:len(buffer)+n]; err != nil {
			return buffer, err
		}
	}
	return buffer, nil
}

func (in *Text) send(c chunk) {
	select {
	case in.chunks <- c:
	case <-in.Context.Done():
	}
}

// countingReader counts bytes, and fails once its context has ended.
type countingReader struct {
	ctx   context.Context
	r     io.Reader
	count int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := c.r.Read(p)
	c.count += int64(n)
	return n, err
}

// Receive returns the chunk that follows Rest, if there is one. It ends with a
// whole line, unless that is the last or very long.
func (in *Text) Receive() (text []byte, ok bool) {
	if in.ended != nil {
		return nil, false
	}
	var c chunk
	select {
	case c = <-in.chunks:
	case <-in.Context.Done():
	}
	if in.ended = in.Context.Err(); in.ended == nil {
		in.ended = c.err
	}
	if in.ended != nil {
		return nil, false
	}
	in.Guessed = in.Guessed || c.guessed
	return c.text, true
}

// Recycle offers the text of a chunk, which is no longer in use, for another.
func (in *Text) Recycle(text []byte) {
	select {
	case in.spare <- text:
	default:
	}
}

// More adds a chunk to Rest, which may move, and reports whether there was one.
func (in *Text) More() bool {
	text, ok := in.Receive()
	if !ok {
		return false
	}
	if need := len(in.Rest) + len(text); need > cap(in.Rest) {
		if 2*need > cap(in.buffer) {
			in.buffer = make([]byte, 2*need)
		}
		in.Rest = append(in.buffer[:0], in.Rest...)
	}
	in.Rest = append(in.Rest, text...)
	in.Recycle(text)
	return true
}

// Peek returns the text not yet consumed: n bytes or more, unless it ends sooner.
func (in *Text) Peek(n int) []byte {
	for len(in.Rest) < n {
		if !in.More() {
			break
		}
	}
	return in.Rest
}

// SomeLines returns the first few whole lines of Rest, which may be none.
func (in *Text) SomeLines() Lines {
	const most = 4 << 10
	text := in.Rest[:min(max(len(in.Rest)-overhang, 0), most)]
	return text[:bytes.LastIndexByte(text, '\n')+1]
}

// Scan moves to the next line, and reports whether there is one. If there is
// none, Err tells whether the file ended properly.
func (in *Text) Scan() bool {
	for searched := 0; ; {
		if at := bytes.IndexByte(in.Rest[searched:], '\n'); at >= 0 {
			in.Current, in.Rest = in.Rest[:searched+at], in.Rest[searched+at+1:]
			in.Line++
			return true
		}
		if searched = len(in.Rest); searched > maxLine {
			in.ended = fmt.Errorf("line %d is longer than the limit of %d bytes", in.Line+1, maxLine)
		}
		if !in.More() {
			break
		}
	}
	in.Current, in.Rest = in.Rest, nil
	if len(in.Current) == 0 || in.Err() != nil {
		in.Current = nil
		return false
	}
	in.Line++
	return true
}

// Read implements [io.Reader]. Its errors other than [io.EOF] are those of Err.
func (in *Text) Read(p []byte) (int, error) {
	if len(in.Peek(1)) == 0 {
		if err := in.Err(); err != nil {
			return 0, err
		}
		return 0, io.EOF
	}
	n := copy(p, in.Rest)
	in.Rest = in.Rest[n:]
	return n, nil
}

// Err returns the [*Error] that cut the text short, or nil if nothing has.
func (in *Text) Err() error {
	if in.ended == nil || errors.Is(in.ended, io.EOF) {
		return nil
	}
	return NewError(in.Name, in.Line, "", in.ended)
}

// Fail returns an error in the line last scanned.
func (in *Text) Fail(cause error) error {
	return NewError(in.Name, in.Line, string(in.Current[:min(len(in.Current), MaxToken)]), cause)
}

// SkipBlankLines reports whether any text is left.
func SkipBlankLines(in *Text) bool {
	for len(in.Peek(1)) > 0 {
		blanks := in.Rest[:len(in.Rest)-len(bytes.TrimLeft(in.Rest, " \t\n\v\f"))]
		if len(blanks) < len(in.Rest) { // keep the indent of the first line
			blanks = blanks[:bytes.LastIndexByte(blanks, '\n')+1]
		}
		in.Line += bytes.Count(blanks, []byte("\n"))
		if in.Rest = in.Rest[len(blanks):]; len(in.Rest) > 0 {
			return true
		}
	}
	return false
}
