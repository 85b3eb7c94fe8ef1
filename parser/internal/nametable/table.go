// Package nametable finds rows and columns by their names, fast.
package nametable

import (
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"strings"

	"golang.org/x/sys/cpu"

	"github.com/packip/packip/parser/internal/input"
	"github.com/packip/packip/parser/internal/pile"
)

const (
	// nameBlock is the size of the allocations that names share.
	nameBlock = 16 << 10
	// shortName is the most bytes in a name that is its own key.
	shortName = 8
)

// Table maps names to indices by open addressing. Finding a name is the
// main cost of reading. A short name takes one cache miss here, where a Go map
// takes three, and the garbage collector has no pointers to follow. The longest
// [series] among the names needs no slots, and takes no miss.
//
// While names come in ascending order each is known to be new, so the slots are
// only built once a look-up needs them. For the columns of MPS that may be never.
type Table struct {
	names  pile.Pile[storedName]
	blocks []string
	open   strings.Builder // holds the last block
	Last   string          // the name added last
	orders nameOrder       // those that the names are in, until there are slots
	Series series
	rival  series // the one that the last name outside series belongs to

	slots  []nameSlot
	filled int
	shift  int
	// The seed and the odd multiplier are random, so no file can aim at collisions.
	seed       maphash.Seed
	multiplier uint64

	_ cpu.CacheLinePad // one table is read by all goroutines while the next is written
}

type storedName struct{ block, from, to, index int32 }

type nameSlot struct {
	key      uint64 // 0 in an empty slot
	position int32  // in names
	index    int32
}

// nameOrder is a set of the orders in which programs commonly write names.
type nameOrder uint8

const (
	byBytes  nameOrder = 1 << iota // x1, x10, x2
	byLength                       // x1, x2, x10
)

// New returns an empty table.
func New() *Table {
	t := &Table{seed: maphash.MakeSeed(), orders: byBytes | byLength}
	t.multiplier = maphash.String(t.seed, "") | 1
	return t
}

// Name returns the name that was added at that position, counting from 0.
func (t *Table) Name(position int) string {
	stored := t.names.At(position)
	return t.blocks[stored.block][stored.from:stored.to]
}

// Add enters a name that is neither empty nor in the table, and returns a lasting copy.
func (t *Table) Add(name []byte, index int) string {
	if t.slots == nil {
		t.orders = t.ordersWith(name)
	}
	position := t.names.Size
	t.store(name, index)
	if t.Series.extend(name, index, position) {
		return t.Last
	}
	if t.slots != nil {
		t.insert(nameSlot{t.Key(name), int32(position), int32(index)})
	}
	if !t.rival.extend(name, index, position) {
		t.rival.start(t.Last, index, position)
	}
	// The factor keeps the cost of changing over linear.
	if t.rival.count > 2*t.Series.count {
		t.insertAll(t.Series.position, t.Series.position+t.Series.count)
		t.Series, t.rival = t.rival, series{}
	}
	return t.Last
}

func (t *Table) store(name []byte, index int) {
	if t.open.Len()+len(name) > t.open.Cap() {
		t.open.Reset()
		t.open.Grow(max(nameBlock, len(name)))
		t.blocks = append(t.blocks, "")
	}
	block, from := len(t.blocks)-1, t.open.Len()
	t.open.Write(name)
	t.blocks[block] = t.open.String()
	t.names.Push(storedName{int32(block), int32(from), int32(t.open.Len()), int32(index)})
	t.Last = t.blocks[block][from:]
}

// ordersWith returns the orders in which the names, followed by next, ascend strictly.
func (t *Table) ordersWith(next []byte) nameOrder {
	var orders nameOrder
	if t.Last < string(next) {
		orders = byBytes
	}
	if len(t.Last) < len(next) || len(t.Last) == len(next) && orders == byBytes {
		orders |= byLength
	}
	return t.orders & orders
}

// Find returns the index that a name was added with.
func (t *Table) Find(name []byte) (index int, found bool) {
	if t.slots == nil {
		if t.ordersWith(name) != 0 {
			return 0, false
		}
		t.Build()
	}
	if index, found = t.Series.find(name); found {
		return index, true
	}
	return t.search(t.Key(name), name)
}

// Has reports whether a name is in the table.
func (t *Table) Has(name []byte) bool {
	_, found := t.Find(name)
	return found
}

// Build makes the slots if there are none. From then on no look-up changes the
// table, so several goroutines may look at once.
func (t *Table) Build() {
	if t.slots == nil {
		t.allot(max(64, 1<<bits.Len(uint(3*(t.names.Size-t.Series.count)/2))))
		t.insertAll(0, t.Series.position)
		t.insertAll(t.Series.position+t.Series.count, t.names.Size)
	}
}

// insertAll gives slots, if those are built, to the names in a range of positions.
func (t *Table) insertAll(from, to int) {
	var name []byte
	for position := from; position < to && t.slots != nil; position++ {
		name = append(name[:0], t.Name(position)...)
		t.insert(nameSlot{t.Key(name), int32(position), t.names.At(position).index})
	}
}

// Key returns a short name's bytes, or a long name's hash with a low byte of 0.
// Names hold no NUL, so the two never meet.
func (t *Table) Key(name []byte) uint64 {
	switch {
	case len(name) > shortName:
		return maphash.Bytes(t.seed, name)<<8 | 1<<63
	case cap(name) >= shortName:
		return input.FirstBytes(binary.LittleEndian.Uint64(name[:shortName]), len(name))
	}
	var padded [shortName]byte
	copy(padded[:], name)
	return binary.LittleEndian.Uint64(padded[:])
}

func isHash(key uint64) bool { return key != 0 && byte(key) == 0 }

// home returns the slot at which the search for key starts.
func (t *Table) home(key uint64) int {
	high, low := bits.Mul64(key, t.multiplier)
	return int((high ^ low) * 0x9e3779b97f4a7c15 >> (t.shift & 63))
}

// search is find among the slots, given the name's key.
func (t *Table) search(key uint64, name []byte) (index int, found bool) {
	for at := t.home(key); ; at = (at + 1) & (len(t.slots) - 1) {
		slot := &t.slots[at]
		if slot.key == 0 {
			return 0, false
		}
		if slot.key == key && (len(name) <= shortName || t.Name(int(slot.position)) == string(name)) {
			return int(slot.index), true
		}
	}
}

// Query is a name to be found among the slots, and where it stands in some text.
type Query struct {
	Key   uint64
	Text  Span
	slot  nameSlot // the answer; its key is 0 if there is none
	first byte     // of the slot's name, read only to fetch that name early
}

// Fetch gives each query the first slot of its search.
func (t *Table) Fetch(queries []Query) {
	for k := range queries {
		queries[k].slot = t.slots[t.home(queries[k].Key)]
	}
}

// SearchAll is search for many names at once, except that it misses a name
// whose hash equals an earlier one's. In the loops that fetch, no branch depends
// on what is fetched, so their cache misses overlap.
func (t *Table) SearchAll(queries []Query, text []byte) {
	t.Fetch(queries)
	for k := range queries {
		q := &queries[k]
		for at := t.home(q.Key); q.slot.key != q.Key && q.slot.key != 0; {
			at = (at + 1) & (len(t.slots) - 1)
			q.slot = t.slots[at]
		}
	}
	for k := range queries {
		if q := &queries[k]; isHash(q.slot.key) {
			q.first = t.Name(int(q.slot.position))[0]
		}
	}
	for k := range queries {
		q := &queries[k]
		if name := Within(text, q.Text); isHash(q.slot.key) && (q.first != name[0] || t.Name(int(q.slot.position)) != string(name)) {
			q.slot = nameSlot{}
		}
	}
}

func (t *Table) allot(size int) {
	t.slots, t.shift = make([]nameSlot, size), bits.LeadingZeros64(uint64(size))+1
	// Fresh memory that is read before it is written costs two page faults.
	clear(t.slots)
}

// insert places the slot in a table that stays at most two thirds full.
func (t *Table) insert(slot nameSlot) {
	if t.filled++; 3*t.filled > 2*len(t.slots) {
		old := t.slots
		t.allot(2 * len(old))
		for _, slot := range old {
			if slot.key != 0 {
				t.place(slot)
			}
		}
	}
	t.place(slot)
}

func (t *Table) place(slot nameSlot) {
	at := t.home(slot.key)
	for t.slots[at].key != 0 {
		at = (at + 1) & (len(t.slots) - 1)
	}
	t.slots[at] = slot
}

// Span is a range of a piece's text, or of one of its lists.
type Span struct{ From, To int32 }

// Within returns the part of list that s covers.
func Within[T any](list []T, s Span) []T { return list[s.From:s.To] }

// Built reports whether the table has its slots.
func (t *Table) Built() bool { return t.slots != nil }

// Release frees the slots. Only Name may be called afterwards.
func (t *Table) Release() { t.slots = nil }

// Answer returns the index that SearchAll found, if it found one.
func (q *Query) Answer() (index int, found bool) { return int(q.slot.index), q.slot.key != 0 }
