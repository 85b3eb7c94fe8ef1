package compression

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/ulikunitz/xz"
)

// maxXZHeader is the size of the longest block header.
const maxXZHeader = 1024

// xzBuffer is how many bytes an xzGuard sees at once.
const xzBuffer = 64 << 10

// newXZReader adds two checks to the library, which would allocate up to 4 GiB
// for a file of 60 bytes, and take a file that is cut between blocks for whole.
func newXZReader(r io.Reader) (io.Reader, error) {
	return xz.NewReader(bufio.NewReader(&xzGuard{r: bufio.NewReaderSize(r, xzBuffer)}))
}

// xzGuard looks at the bytes that pass. Everything in the container is aligned
// to 4 bytes and a block header ends in a CRC-32, so it need not follow the rest.
type xzGuard struct {
	r      *bufio.Reader
	offset int
	closed bool // the last word before any padding ends a stream
}

func (g *xzGuard) Read(p []byte) (int, error) {
	size := min(len(p), xzBuffer-maxXZHeader)
	ahead, err := g.r.Peek(size + maxXZHeader)
	if size = min(size, len(ahead)); size == 0 {
		if errors.Is(err, io.EOF) && !g.closed {
			return 0, errors.New("it has no footer")
		}
		return 0, err
	}
	for at := -g.offset & 3; at < size; at += 4 {
		if word := ahead[at:min(at+4, len(ahead))]; string(word) != "\x00\x00\x00\x00" {
			g.closed = len(word) == 4 && word[0] == 0 && string(word[2:]) == "YZ"
		}
		if window := xzWindow(ahead[at:]); window > maxWindow {
			return 0, fmt.Errorf("it needs a window of %d MiB, and the limit is %d", window>>20, maxWindow>>20)
		}
	}
	g.offset += size
	return g.r.Read(p[:size])
}

// xzWindow returns the dictionary size if data starts with the header of a block
// with one filter (section 3.1 of the .xz specification), and else 0.
func xzWindow(data []byte) int64 {
	end := 4 * int(data[0])
	if end == 0 || len(data) < end+4 || data[1]&0x3f != 0 || crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]) {
		return 0
	}
	rest := data[2:end]
	for range 1 + data[1]>>7 + data[1]>>6&1 { // the optional sizes, and the filter's identifier
		_, size := binary.Uvarint(rest)
		rest = rest[max(size, 0):]
	}
	if len(rest) < 2 {
		return 0
	}
	code := min(rest[1], 40)
	return int64(2|code&1) << (code/2 + 11)
}
