// Package pile has a list for millions of items whose number is not known ahead.
package pile

const (
	pileShift = 8
	pileBlock = 1 << pileShift
)

// Pile is a list that grows without moving its items, and so leaves no garbage.
type Pile[T any] struct {
	blocks []*[pileBlock]T
	Size   int
}

// Push adds an item at the end.
func (p *Pile[T]) Push(item T) {
	if p.Size == len(p.blocks)*pileBlock {
		// The nil check in at would read fresh memory, which costs a second page fault.
		block := new([pileBlock]T)
		block[0], p.blocks = item, append(p.blocks, block)
	} else {
		*p.At(p.Size) = item
	}
	p.Size++
}

// At returns the place of item i, which never moves.
func (p *Pile[T]) At(i int) *T { return &p.blocks[i>>pileShift][i&(pileBlock-1)] }

// Slice returns a copy of the items.
func (p *Pile[T]) Slice() []T {
	items := make([]T, p.Size)
	for k, block := range p.blocks {
		copy(items[k*pileBlock:], block[:])
	}
	return items
}
