package parser

import (
	"github.com/packip/packip/parser/internal/draft"
	"github.com/packip/packip/parser/internal/input"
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
	ErrNonzerosLimit = draft.ErrNonzerosLimit
	ErrBytesLimit    = input.ErrBytesLimit
)
