// Package load keeps track of who uses which capacity while a search moves paths about.
package load

import (
	"slices"

	"github.com/packip/packip/internal/rng"
)

// Set holds indices below a limit, so that one can be drawn at random.
type Set struct{ items, place []int32 }

// NewSet returns an empty set of indices below limit.
func NewSet(limit int) Set { return Set{place: make([]int32, limit)} }

// Len returns the number of indices in the set.
func (s *Set) Len() int { return len(s.items) }

// Draw returns a random index of a set that is not empty.
func (s *Set) Draw(random *rng.Source) int32 { return s.items[random.IntN(len(s.items))] }

// Add adds an index that is not in the set.
func (s *Set) Add(item int32) { s.place[item], s.items = int32(len(s.items)), append(s.items, item) }

// Remove removes an index that is in the set.
func (s *Set) Remove(item int32) {
	last := s.items[len(s.items)-1]
	s.items[s.place[item]], s.place[last] = last, s.place[item]
	s.items = s.items[:len(s.items)-1]
}

// Table holds the loads of cells: rows, or rows in rounds.
type Table struct {
	// Room is what each cell has left. It is negative in the Overloaded ones.
	Room       []int64
	Overloaded Set
	users      [][]int32
}

// NewTable returns a table of empty cells, which takes room over.
func NewTable(room []int64) Table {
	return Table{Room: room, Overloaded: NewSet(len(room)), users: make([][]int32, len(room))}
}

// Users returns the number of requests in a cell.
func (t *Table) Users(cell int32) int { return len(t.users[cell]) }

// DrawUser returns a random request of a cell that is not empty.
func (t *Table) DrawUser(cell int32, random *rng.Source) int32 {
	return t.users[cell][random.IntN(len(t.users[cell]))]
}

// Enter puts request r into a cell.
func (t *Table) Enter(cell, r int32, need int64) {
	if room := t.Room[cell]; room >= 0 && room < need {
		t.Overloaded.Add(cell)
	}
	t.Room[cell], t.users[cell] = t.Room[cell]-need, append(t.users[cell], r)
}

// Leave takes request r out of a cell.
func (t *Table) Leave(cell, r int32, need int64) {
	if room := t.Room[cell]; room < 0 && room+need >= 0 {
		t.Overloaded.Remove(cell)
	}
	users := t.users[cell]
	users[slices.Index(users, r)] = users[len(users)-1]
	t.Room[cell], t.users[cell] = t.Room[cell]+need, users[:len(users)-1]
}
