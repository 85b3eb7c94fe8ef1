package parser

import (
	"errors"
	"fmt"
	"math"
)

const (
	defaultNonzeros = 50_000_000
	defaultBytes    = 2 << 30
	// Unless Limits.Bytes is set, a compressed file may expand to freeBytes plus
	// maxExpansion times its own size. Models shrink some 5 to 50 times, so this
	// stops only a bomb, and long before defaultBytes would.
	freeBytes    = 128 << 20
	maxExpansion = 200
	// maxWindow is the most history that a decompressor may ask for.
	maxWindow = 256 << 20
	// maxLine applies to the formats with a record a line.
	maxLine = 128 << 20
	// maxToken is the most bytes in a name or a number.
	maxToken = 1024
	// bytesPerNonzero turns the limit on nonzeros into one on memory, which also
	// covers rows, columns, names and long numbers.
	bytesPerNonzero = 30
)

// Limits bounds what a reader takes in. A field that is 0 has its default.
type Limits struct {
	// Nonzeros is the most coefficients in a model, 50 million by default.
	// Raising it also makes room for more rows, columns and names.
	Nonzeros int64
	// Bytes is the most bytes in a file after decompression. The default is
	// 2 GiB, and no more than 128 MiB plus 200 times the compressed size.
	Bytes int64
}

// A file that passes one of the [Limits] gives an error that wraps one of these.
var (
	ErrNonzerosLimit = errors.New("the model is past the limit on nonzeros")
	ErrBytesLimit    = errors.New("the file is past the limit on size")
)

var errLongName = fmt.Errorf("a name may have at most %d bytes", maxToken)

func (l Limits) nonzeros() int64 {
	if l.Nonzeros <= 0 {
		return defaultNonzeros
	}
	return min(l.Nonzeros, math.MaxInt32)
}

// checkBytes reports whether stored bytes may have expanded to size.
func (l Limits) checkBytes(size, stored int64) error {
	most := l.Bytes
	if most <= 0 {
		most = defaultBytes
		if size > freeBytes+maxExpansion*stored {
			return fmt.Errorf("%w: it expands more than %d times", ErrBytesLimit, maxExpansion)
		}
	}
	if size > most {
		return fmt.Errorf("%w of %d bytes", ErrBytesLimit, most)
	}
	return nil
}

// budget counts what a model holds while it is read.
type budget struct {
	limits          Limits
	nonzeros, bytes int64
}

func (b *budget) check() error {
	most := b.limits.nonzeros()
	if b.nonzeros > most {
		return fmt.Errorf("%w, %d", ErrNonzerosLimit, most)
	}
	if room := max(most, defaultNonzeros) * bytesPerNonzero; b.bytes+entryBytes*b.nonzeros > room {
		return fmt.Errorf("%w: its rows, columns, names and long numbers need over %d MB", ErrNonzerosLimit, room/1e6)
	}
	return nil
}
