package engine

import (
	"cmp"
	"math"
	"slices"

	"github.com/packip/packip/solvers/internal/domain"
	"github.com/packip/packip/solvers/internal/integer"
)

const (
	// Pairs are branched on where there are pairWidth columns for each row.
	pairWidth = 6
	// At most pairRows rows are tried as the first of a pair, and the maxPairs most balanced are kept.
	pairRows = 64
	maxPairs = 24
)

// pair is two rows that each hold one 0/1 column at most. Either one column takes
// both, or none does (Ryan and Foster, 1981). Where columns far outnumber rows,
// this splits the solutions far more evenly than one column can.
type pair [2]int32

// pairing is the workspace for finding pairs.
type pairing struct {
	unit    []bool    // by row; nil if pairs are not used
	shared  []float64 // by row; zero between calls
	holders [][]int32 // by row, its fractional columns; empty between calls
}

func newPairing(f *integer.Form) (p pairing) {
	rows := len(f.RowLower)
	if len(f.Profit) < pairWidth*rows || len(f.Rows.Index) < 3*len(f.Profit) {
		return p
	}
	p = pairing{make([]bool, rows), make([]float64, rows), make([][]int32, rows)}
	for i := range rows {
		row := f.Row(i)
		p.unit[i] = row.Upper == 1 && !slices.ContainsFunc(row.Value, func(a int64) bool { return a != 1 })
	}
	return p
}

// addPairs adds branches on the pairs that the point takes together nearest to half.
func (t *tree) addPairs() {
	p := &t.pairing
	if p.unit == nil {
		return
	}
	var rows []int32
	for _, j := range t.fractional {
		for _, i := range t.rowsOf(j) {
			if !p.unit[i] {
				continue
			}
			if p.holders[i] = append(p.holders[i], j); len(p.holders[i]) == 1 {
				rows = append(rows, i)
			}
		}
	}
	first := len(t.branches)
	for _, i := range rows {
		if t.random.IntN(len(rows)) < pairRows {
			t.addPairsOf(i, len(rows) <= pairRows)
		}
		p.holders[i] = p.holders[i][:0]
	}
	imbalance := func(b branch) float64 { return math.Abs(b.distance[down] - 0.5) }
	slices.SortFunc(t.branches[first:], func(a, b branch) int { return cmp.Compare(imbalance(a), imbalance(b)) })
	t.Spend(30*len(t.fractional) + 150*(len(t.branches)-first))
	kept := first
	for k := first; k < len(t.branches); k++ {
		if b := t.branches[k]; k < first+maxPairs || t.history.pairs[b.pair] != nil {
			t.branches[kept] = t.rated(b)
			kept++
		}
	}
	t.branches = t.branches[:kept]
}

// addPairsOf adds the pairs of row i, or only those with later rows.
func (t *tree) addPairsOf(i int32, later bool) {
	const minShare = 0.05
	p, total := &t.pairing, 0.0
	for _, j := range p.holders[i] {
		total += t.x[j]
		for _, other := range t.rowsOf(j) {
			p.shared[other] += t.x[j]
		}
	}
	for _, j := range p.holders[i] {
		for _, other := range t.rowsOf(j) {
			together := p.shared[other]
			if p.shared[other] = 0; p.unit[other] && together > minShare && together < total-minShare && (other > i || !later) {
				split := split{column: -1, pair: pair{min(i, other), max(i, other)}}
				t.branches = append(t.branches, branch{split: split, distance: [2]float64{together, total - together}})
			}
		}
	}
}

func (s *search) rowsOf(j int32) []int32 {
	rows, _ := s.form.Columns.Line(int(j))
	return rows
}

// separate fixes at 0 the columns that are in both rows of a pair, or for up, those in only one.
func (s *search) separate(p pair, way direction) (feasible bool) {
	a, _ := s.form.Rows.Line(int(p[0]))
	b, _ := s.form.Rows.Line(int(p[1]))
	s.domain.Ticks += 3 * (len(a) + len(b))
	for len(a)+len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && b[0] < a[0] {
			a, b = b, a
		}
		j, both := a[0], len(b) > 0 && a[0] == b[0]
		if a = a[1:]; both {
			b = b[1:]
		}
		if both == (way == down) && !s.domain.Narrow(domain.Range{Column: j}) {
			return false
		}
	}
	return true
}
