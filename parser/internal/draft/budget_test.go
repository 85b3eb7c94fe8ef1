package draft

import (
	"errors"
	"testing"
)

func TestNamesCountTowardsTheLimit(t *testing.T) {
	d := New(0)
	d.Budget.Bytes = defaultNonzeros*bytesPerNonzero - ColumnBytes - 1
	if _, err := d.AddColumn([]byte("x")); err != nil {
		t.Errorf("the last name that fits gives %v", err)
	}
	if _, err := d.AddColumn([]byte("y")); !errors.Is(err, ErrNonzerosLimit) {
		t.Errorf("one more gives %v", err)
	}
}
