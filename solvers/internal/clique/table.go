// Package clique is the clique table of an integer form (Atamtürk, Nemhauser and
// Savelsbergh, 2000): sets of literals of which at most one is true.
package clique

import (
	"cmp"
	"slices"

	"github.com/packip/packip/solvers/internal/integer"
)

// Literal says that a 0/1 column is 1, or that it is 0.
type Literal int32

// Raising returns the literal of column j that raises a sum in which j has the given entry.
func Raising(j int32, entry int64) Literal {
	if entry > 0 {
		return Literal(2 * j)
	}
	return Literal(2*j + 1)
}

// Column returns the literal's column.
func (l Literal) Column() int32 { return int32(l >> 1) }

// Negated reports whether the literal says that its column is 0.
func (l Literal) Negated() bool { return l&1 != 0 }

// Row returns the row that lets at most one of the literals be true. It sorts
// them, and no two may have the same column.
func Row(literals []Literal) integer.Row {
	slices.Sort(literals)
	r := integer.Row{Index: make([]int32, len(literals)), Value: make([]int64, len(literals)), Lower: -integer.Open, Upper: 1}
	for e, l := range literals {
		if r.Index[e], r.Value[e] = l.Column(), 1; l.Negated() {
			r.Value[e], r.Upper = -1, r.Upper-1
		}
	}
	return r
}

// Table holds cliques, and for each literal the cliques that it is in. It is not safe for concurrent use.
type Table struct {
	// Source is, for each clique, the row that says just that and no more, or −1.
	Source []int32
	// Ticks is the work done since the caller last reset it.
	Ticks int

	start, holderStart []int32
	members            []Literal
	holders            []int32
	seen               []int32 // by literal
	stamp              int32
	candidates         []Literal
}

// Members returns the literals of clique c, which must not be changed.
func (t *Table) Members(c int32) []Literal { return t.members[t.start[c]:t.start[c+1]] }

// Holders returns the cliques that l is in, which must not be changed.
func (t *Table) Holders(l Literal) []int32 { return t.holders[t.holderStart[l]:t.holderStart[l+1]] }

// item is a literal and how much of a row it takes.
type item struct {
	literal Literal
	size    int64
}

// New finds the cliques that single rows of f imply.
func New(f *integer.Form) *Table {
	t := &Table{start: []int32{0}, Ticks: 10 * len(f.Rows.Index)}
	var items []item
	for i := range f.RowLower {
		r := f.Row(i)
		least, most := r.Reach(f.Upper)
		for _, sign := range integer.Signs {
			if r.Side(sign) == integer.Open {
				continue
			}
			items = items[:0]
			for e, j := range r.Index {
				if f.Upper[j] == 1 {
					items = append(items, item{Raising(j, sign*r.Value[e]), max(r.Value[e], -r.Value[e])})
				}
			}
			source := int32(-1)
			if len(items) == len(r.Index) && r.Side(-sign) == integer.Open {
				source = int32(i)
			}
			t.addKnapsack(items, r.Side(sign)-min(sign*least, sign*most), source)
		}
	}
	t.index(2 * len(f.Upper))
	return t
}

// addKnapsack adds the clique of the largest items, and one for each smaller item
// and those of them that it does not fit beside.
func (t *Table) addKnapsack(items []item, capacity int64, source int32) {
	var first, second int64
	for _, it := range items {
		first, second = max(first, it.size), max(second, min(first, it.size))
	}
	if len(items) < 2 || first+second <= capacity {
		return
	}
	slices.SortFunc(items, func(a, b item) int { return cmp.Compare(b.size, a.size) })
	large := 2
	for large < len(items) && items[large-1].size+items[large].size > capacity {
		large++
	}
	if large < len(items) || first > capacity {
		source = -1
	}
	t.add(items[:large], source)
	room := 8 * len(items)
	for _, small := range items[large:] {
		for large > 0 && items[large-1].size+small.size <= capacity {
			large--
		}
		if room -= large; large == 0 || room < 0 {
			return
		}
		t.members = append(t.members, small.literal)
		t.add(items[:large], -1)
	}
}

func (t *Table) add(items []item, source int32) {
	for _, it := range items {
		t.members = append(t.members, it.literal)
	}
	t.start, t.Source = append(t.start, int32(len(t.members))), append(t.Source, source)
}

func (t *Table) index(literals int) {
	t.holderStart, t.holders, t.seen = make([]int32, literals+1), make([]int32, len(t.members)), make([]int32, literals)
	for _, l := range t.members {
		t.holderStart[l]++
	}
	for l := range literals {
		t.holderStart[l+1] += t.holderStart[l]
	}
	for c := range int32(len(t.Source)) {
		for _, l := range t.Members(c) {
			t.holderStart[l]--
			t.holders[t.holderStart[l]] = c
		}
	}
}

// Among returns the table of the literals with a positive weight.
func (t *Table) Among(weight []float64) *Table {
	part := &Table{start: []int32{0}, Ticks: 2*len(t.members) + 2*len(t.seen)}
	for c := range int32(len(t.Source)) {
		before := len(part.members)
		for _, l := range t.Members(c) {
			if weight[l] > 0 {
				part.members = append(part.members, l)
			}
		}
		if len(part.members) < before+2 {
			part.members = part.members[:before]
		} else {
			part.add(nil, -1)
		}
	}
	part.index(len(t.seen))
	return part
}

// Grow appends literals to a clique, each time the heaviest that conflicts with
// all so far, until it is maximal or has cost some passes over the table.
func (t *Table) Grow(clique []Literal, weight []float64) []Literal {
	t.candidates = t.candidates[:0]
	t.markNeighbours(clique[0], true)
	for next, limit := 1, t.Ticks+20*len(t.members)+100_000; len(t.candidates) > 0 && t.Ticks < limit; next++ {
		if next == len(clique) {
			clique = append(clique, slices.MaxFunc(t.candidates, func(a, b Literal) int { return cmp.Compare(weight[a], weight[b]) }))
		}
		t.markNeighbours(clique[next], false)
		t.Ticks += 4 * len(t.candidates)
		t.candidates = slices.DeleteFunc(t.candidates, func(l Literal) bool { return t.seen[l] != t.stamp })
	}
	return clique
}

// markNeighbours stamps the literals of other columns that conflict with l, and may list them as candidates.
func (t *Table) markNeighbours(l Literal, list bool) {
	t.stamp++
	for _, c := range t.Holders(l) {
		members := t.Members(c)
		for _, other := range members {
			if list && t.seen[other] != t.stamp && other != l {
				t.candidates = append(t.candidates, other)
			}
			t.seen[other] = t.stamp
		}
		t.Ticks += 4 + len(members)
	}
	t.seen[l], t.seen[l^1] = 0, 0
}
