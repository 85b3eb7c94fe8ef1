package draft

import (
	"errors"
	"fmt"
	"math"
)

const (
	defaultNonzeros = 50_000_000
	// bytesPerNonzero turns the limit on nonzeros into one on memory, which also
	// covers rows, columns, names and long numbers.
	bytesPerNonzero = 30
)

// The memory that each part of a model takes, for the budget.
const (
	entryBytes  = 16
	RowBytes    = 80
	ColumnBytes = 110
	exactBytes  = 120
)

// ErrNonzerosLimit is wrapped by the error for a model that is too large.
var ErrNonzerosLimit = errors.New("the model exceeds the limit on nonzeros")

// Budget counts what a model holds while it is read.
type Budget struct {
	Nonzeros, Bytes int64
	maxNonzeros     int64
}

func newBudget(maxNonzeros int64) Budget {
	if maxNonzeros <= 0 {
		maxNonzeros = defaultNonzeros
	}
	return Budget{maxNonzeros: min(maxNonzeros, math.MaxInt32)}
}

// Check reports whether the model is still within its limits.
func (b *Budget) Check() error {
	if b.Nonzeros > b.maxNonzeros {
		return fmt.Errorf("%w, %d", ErrNonzerosLimit, b.maxNonzeros)
	}
	if room := max(b.maxNonzeros, defaultNonzeros) * bytesPerNonzero; b.Bytes+entryBytes*b.Nonzeros > room {
		return fmt.Errorf("%w: its constraints, variables, names and long numbers need over %d MB", ErrNonzerosLimit, room/1e6)
	}
	return nil
}
