package parser

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
)

const (
	chunkSize   = 64 << 10
	chunksAhead = 4
)

// input is the text of one file, on which every reader is built: decompressed,
// within the limit on size, and in valid UTF-8 with LF line ends and no NUL or
// byte-order mark. Take it by lines with scan, or as an [io.Reader].
//
// A goroutine prepares the text. That overlaps decompression with parsing, and
// lets the context end a read that blocks.
type input struct {
	ctx    context.Context
	name   string
	chunks chan chunk
	spare  chan []byte // buffers on their way back to the goroutine
	stop   context.CancelFunc

	buffer []byte
	rest   []byte // the end of buffer that is not yet consumed
	ended  error  // why no more text will come; io.EOF at a proper end
	// guessed tells that some of the text so far was not UTF-8.
	guessed bool

	line int    // the number of the line last scanned
	text []byte // that line without its end, until the next call
}

// chunk is a piece of text, or the reason that there is no more.
type chunk struct {
	text    []byte
	guessed bool
	err     error
}

// openInput starts to read r, which errors call name. The caller must close the input.
func openInput(ctx context.Context, r io.Reader, name string, limits Limits) *input {
	ctx, stop := context.WithCancel(ctx)
	in := &input{ctx: ctx, name: name, stop: stop, chunks: make(chan chunk, chunksAhead), spare: make(chan []byte, 2*chunksAhead+2)}
	go func() { in.send(chunk{err: in.produce(r, limits)}) }()
	return in
}

// close ends the goroutine as soon as its current read returns.
func (in *input) close() { in.stop() }

// produce sends the text of r, and returns why it ended.
func (in *input) produce(r io.Reader, limits Limits) error {
	if r == nil {
		return errors.New("the reader is nil")
	}
	stored := &countingReader{ctx: in.ctx, r: r}
	content, err := decompress(bufio.NewReader(stored))
	if err != nil {
		return err
	}
	defer content.Close()
	expanded := &countingReader{ctx: in.ctx, r: content}
	text, err := narrow(bufio.NewReader(expanded))
	var held []byte
	for err == nil {
		var buffer []byte
		if buffer, err = readChunk(text, append(in.newBuffer(), held...)); err == nil {
			whole := linesLength(buffer[:wholeLength(buffer)])
			buffer, held = buffer[:whole], append(held[:0], buffer[whole:]...)
		}
		if err := limits.checkBytes(expanded.count, stored.count); err != nil {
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
	tail := max(0, len(text)-chunkSize/8)
	if at := bytes.LastIndexAny(text[tail:], "\r\n"); at >= 0 {
		return tail + at + 1
	}
	return len(text)
}

func (in *input) newBuffer() []byte {
	select {
	case buffer := <-in.spare:
		if cap(buffer) >= chunkSize/2 {
			return buffer[:0]
		}
	default:
	}
	return make([]byte, 0, chunkSize)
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

func (in *input) send(c chunk) {
	select {
	case in.chunks <- c:
	case <-in.ctx.Done():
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

// receive returns the chunk that follows rest, if there is one. It ends with a
// whole line, unless that is the last or very long.
func (in *input) receive() (text []byte, ok bool) {
	if in.ended != nil {
		return nil, false
	}
	var c chunk
	select {
	case c = <-in.chunks:
	case <-in.ctx.Done():
	}
	if in.ended = in.ctx.Err(); in.ended == nil {
		in.ended = c.err
	}
	if in.ended != nil {
		return nil, false
	}
	in.guessed = in.guessed || c.guessed
	return c.text, true
}

// recycle offers the text of a chunk, which is no longer in use, for another.
func (in *input) recycle(text []byte) {
	select {
	case in.spare <- text:
	default:
	}
}

// more adds a chunk to rest, which may move, and reports whether there was one.
func (in *input) more() bool {
	text, ok := in.receive()
	if !ok {
		return false
	}
	if need := len(in.rest) + len(text); need > cap(in.rest) {
		if 2*need > cap(in.buffer) {
			in.buffer = make([]byte, 2*need)
		}
		in.rest = append(in.buffer[:0], in.rest...)
	}
	in.rest = append(in.rest, text...)
	in.recycle(text)
	return true
}

// peek returns the text not yet consumed: n bytes or more, unless it ends sooner.
func (in *input) peek(n int) []byte {
	for len(in.rest) < n {
		if !in.more() {
			break
		}
	}
	return in.rest
}

// someLines returns the first few whole lines of rest, which may be none.
func (in *input) someLines() lines {
	const most = 4 << 10
	text := in.rest[:min(max(len(in.rest)-overhang, 0), most)]
	return text[:bytes.LastIndexByte(text, '\n')+1]
}

// scan moves to the next line, and reports whether there is one. If there is
// none, err tells whether the file ended properly.
func (in *input) scan() bool {
	for searched := 0; ; {
		if at := bytes.IndexByte(in.rest[searched:], '\n'); at >= 0 {
			in.text, in.rest = in.rest[:searched+at], in.rest[searched+at+1:]
			in.line++
			return true
		}
		if searched = len(in.rest); searched > maxLine {
			in.ended = fmt.Errorf("line %d is longer than the limit of %d bytes", in.line+1, maxLine)
		}
		if !in.more() {
			break
		}
	}
	in.text, in.rest = in.rest, nil
	if len(in.text) == 0 || in.err() != nil {
		in.text = nil
		return false
	}
	in.line++
	return true
}

// Read implements [io.Reader]. Its errors other than [io.EOF] are those of err.
func (in *input) Read(p []byte) (int, error) {
	if len(in.peek(1)) == 0 {
		if err := in.err(); err != nil {
			return 0, err
		}
		return 0, io.EOF
	}
	n := copy(p, in.rest)
	in.rest = in.rest[n:]
	return n, nil
}

// err returns the [*Error] that cut the text short, or nil if nothing has.
func (in *input) err() error {
	if in.ended == nil || errors.Is(in.ended, io.EOF) {
		return nil
	}
	return newError(in.name, in.line, "", in.ended)
}

// fail returns an error in the line last scanned.
func (in *input) fail(cause error) error {
	return newError(in.name, in.line, string(in.text[:min(len(in.text), maxToken)]), cause)
}
