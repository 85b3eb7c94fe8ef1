// Package compression reads gzip, bzip2, xz and zstd, and writes all but bzip2.
package compression

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// maxWindow is the most history that a decompressor may ask for.
const maxWindow = 256 << 20

// NewReader returns the content of r, which its first bytes show to be plain
// or compressed. Closing the result does not close r.
func NewReader(r *bufio.Reader) (io.ReadCloser, error) {
	head, err := r.Peek(10)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	var content io.Reader
	var method string
	release := func() {}
	switch {
	case starts("\x1f\x8b"):
		method = "gzip"
		content, err = gzip.NewReader(r)
	case starts("BZh") && (bytes.HasSuffix(head, []byte("1AY&SY")) || bytes.HasSuffix(head, []byte("\x17rE8P\x90"))):
		method = "bzip2"
		content, err = bzip2.NewReader(r), nil
	case starts("\xfd7zXZ\x00"):
		method = "xz"
		content, err = newXZReader(r)
	case starts("\x28\xb5\x2f\xfd"), starts("\x50\x2a\x4d\x18"): // pzstd starts with a skippable frame
		method = "zstd"
		var decoder *zstd.Decoder
		decoder, err = zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxMemory(maxWindow))
		content, release = decoder, decoder.Close
	case starts("PK\x03\x04"):
		return nil, errors.New("this is a zip archive or a workbook; unpack it, or save the sheet as CSV (gzip, bzip2, xz and zstd are read as they are)")
	default:
		return io.NopCloser(r), nil
	}
	d := &decompressor{content, method, release}
	if err != nil {
		return nil, d.damaged(err)
	}
	return d, nil
}

// decompressor names its method in errors.
type decompressor struct {
	content io.Reader
	method  string
	release func()
}

func (d *decompressor) Read(p []byte) (int, error) {
	n, err := d.content.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = d.damaged(err)
	}
	return n, err
}

func (d *decompressor) Close() error {
	d.release()
	return nil
}

// damaged does not wrap err, which may be an io.EOF that is no proper end.
func (d *decompressor) damaged(err error) error {
	return fmt.Errorf("the %s data is truncated or corrupt (%s)", d.method, err.Error())
}
