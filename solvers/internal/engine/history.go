package engine

import (
	"math"
	"slices"
)

// record sums what branching one way has done: the fall of the bound for each
// unit of distance from the point (its pseudocost), and how often nothing was left.
type record struct{ fall, prunings, count float64 }

// history holds the records of each split, and of all columns and all pairs together.
type history struct {
	columns            [][2]record
	pairs              map[pair]*[2]record
	anyColumn, anyPair [2]record
}

// of returns the history of some columns.
func (h history) of(columns []int32) history {
	if h.columns == nil {
		return h
	}
	part := history{columns: make([][2]record, len(columns)), anyColumn: h.anyColumn, anyPair: h.anyPair}
	for k, j := range columns {
		part.columns[k] = h.columns[j]
	}
	return part
}

func (h history) clone() history {
	h.columns, h.pairs = slices.Clone(h.columns), nil
	return h
}

// records returns those of a split, and of all of its kind.
func (h *history) records(s split) (own [2]record, kind *[2]record) {
	if s.column >= 0 {
		return h.columns[s.column], &h.anyColumn
	}
	if known := h.pairs[s.pair]; known != nil {
		own = *known
	}
	return own, &h.anyPair
}

func (h *history) learn(s split, way direction, distance, fall float64, wasPruned bool) {
	own, kind := h.records(s)
	if fall = max(fall, 0) / max(distance, 0.01); !(fall < math.MaxFloat32) {
		fall = 2 * own[way].mean(kind[way].mean(0))
	}
	for _, r := range [...]*record{&own[way], &kind[way]} {
		if r.fall, r.count = r.fall+fall, r.count+1; wasPruned {
			r.prunings++
		}
	}
	if s.column >= 0 {
		h.columns[s.column] = own
		return
	}
	if h.pairs == nil {
		h.pairs = map[pair]*[2]record{}
	}
	h.pairs[s.pair] = new(own)
}

// mean returns the pseudocost, or a guess if there is none.
func (r record) mean(guess float64) float64 {
	if r.count > 0 {
		return r.fall / r.count
	}
	return guess
}

// rated returns b with the falls and the score that its history suggests.
func (s *search) rated(b branch) branch {
	own, kind := s.history.records(b.split)
	for way := range b.falls {
		b.falls[way] = b.distance[way] * own[way].mean(kind[way].mean(1))
	}
	b.score, b.seen = s.history.score(own, b.falls), min(own[down].count, own[up].count)
	return b
}

// score rates a branch by the product of its two falls, and breaks ties by prunings.
func (h *history) score(own [2]record, falls [2]float64) float64 {
	least := 1e-9 + 5e-4*(h.anyColumn[down].mean(1)+h.anyColumn[up].mean(1))
	prunings := own[down].prunings/(own[down].count+1) + own[up].prunings/(own[up].count+1)
	return (falls[down] + least) * (falls[up] + least) * (1 + prunings)
}
