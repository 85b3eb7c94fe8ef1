package input

import (
	"errors"
	"fmt"
)

const (
	defaultBytes = 2 << 30
	// Unless the caller sets a limit, a compressed file may expand to freeBytes plus
	// maxExpansion times its own size. Models shrink some 5 to 50 times, so this
	// stops only a bomb, and long before defaultBytes would.
	freeBytes    = 128 << 20
	maxExpansion = 200
	// maxLine applies to the formats with a record a line.
	maxLine = 128 << 20
	// MaxToken is the most bytes in a name or a number.
	MaxToken = 1024
)

// ErrBytesLimit is wrapped by the error for a file that is too large.
var ErrBytesLimit = errors.New("the file exceeds the limit on size")

// ErrLongName is the cause for a name of more than MaxToken bytes.
var ErrLongName = fmt.Errorf("a name may have at most %d bytes", MaxToken)

// checkBytes reports whether stored bytes may have expanded to size. If most
// is 0, the default limits apply.
func checkBytes(size, stored, most int64) error {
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
