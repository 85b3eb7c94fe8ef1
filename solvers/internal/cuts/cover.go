package cuts

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// maxLiftedSum limits the sum of a cover's coefficients, and so its table.
const maxLiftedSum = 600

// cover makes a lifted cover inequality from the base, if all its columns are 0/1,
// in the order of Gu, Nemhauser and Savelsbergh (1998): a minimal cover of the
// fractional columns beside those at 1, lifted exactly by the other fractional
// ones, then by those at 1, then by those at 0.
func (s *Separator) cover() {
	k := knapsack{slices.Clone(s.base.terms), s.base.limit}
	var open, full, empty []int
	for at := range k.terms {
		if k.terms[at].width > 1 {
			return
		}
		if k.terms[at].size < 0 {
			k.complement(at)
		}
		switch t := k.terms[at]; {
		case t.value > 1-atBound:
			full = append(full, at)
		case t.value > atBound:
			open = append(open, at)
		default:
			empty = append(empty, at)
		}
	}
	k, s.base = s.base, k
	defer func() { s.base = k }()
	terms := s.base.terms
	slices.SortFunc(open, func(a, b int) int { return cmp.Compare(terms[b].value, terms[a].value) })
	slices.SortFunc(full, func(a, b int) int { return cmp.Compare(terms[b].size, terms[a].size) })
	l := lifting{terms: terms, room: s.base.limit, sizes: make([]int64, len(terms)), lightest: []int64{0}}
	for _, at := range full {
		l.room -= terms[at].size
	}
	rest, found := l.start(open)
	if found && l.liftAll(rest, full) && l.violated() {
		l.lightest = l.lightest[:min(len(l.lightest), int(l.limit)+1)]
		for _, at := range empty {
			l.liftUp(at)
			l.lightest = l.lightest[:min(len(l.lightest), int(l.limit)+1)]
		}
		s.emit(l.sizes, l.limit)
	}
	s.ticks += l.ticks + 30*len(terms)
}

// lifting is the inequality Σ sizes·t ≤ limit. It is valid where the terms
// lifted so far share room, the others being held at their values.
type lifting struct {
	terms       []term
	sizes       []int64
	limit, room int64
	// lightest[z] is the least weight of a choice of lifted terms whose sizes add up to z or more.
	lightest []int64
	ticks    int
}

// start takes a minimal cover from the front of the open terms, and returns the others.
func (l *lifting) start(open []int) (rest []int, found bool) {
	count, excess := 0, -l.room
	for ; count < len(open) && excess <= 0; count++ {
		excess += l.terms[open[count]].size
	}
	if excess <= 0 || l.room < 0 {
		return nil, false
	}
	l.limit = -1
	for _, at := range slices.Backward(open[:count]) {
		if size := l.terms[at].size; size < excess {
			excess -= size
		} else {
			l.include(at, 1)
			l.limit++
		}
	}
	return slices.DeleteFunc(open, func(at int) bool { return l.sizes[at] > 0 }), true
}

// liftAll lifts the terms that are held at 0, each as soon as it fits, and those
// held at 1. It reports false if the coefficients grow too large.
func (l *lifting) liftAll(rest, full []int) bool {
	for {
		rest = slices.DeleteFunc(rest, func(at int) bool {
			fits := (l.terms[at].size <= l.room || len(full) == 0) && len(l.lightest) <= maxLiftedSum
			if fits {
				l.liftUp(at)
			}
			return fits
		})
		if len(l.lightest) > maxLiftedSum || len(full) == 0 {
			return len(l.lightest) <= maxLiftedSum
		}
		l.room += l.terms[full[0]].size
		gain := max(l.best(l.room)-l.limit, 0)
		l.limit += gain
		l.include(full[0], gain)
		full = full[1:]
	}
}

func (l *lifting) liftUp(at int) { l.include(at, l.limit-max(l.best(l.room-l.terms[at].size), 0)) }

// best returns the most that the lifted terms add up to within a weight, or −1 if that is negative.
func (l *lifting) best(weight int64) int64 {
	return int64(sort.Search(len(l.lightest), func(z int) bool { return l.lightest[z] > weight })) - 1
}

// include gives a term its size in the inequality.
func (l *lifting) include(at int, size int64) {
	if l.sizes[at] = size; size == 0 {
		return
	}
	const unreached = math.MaxInt64 / 2
	for range size {
		l.lightest = append(l.lightest, unreached)
	}
	for z := len(l.lightest) - 1; z > 0; z-- {
		l.lightest[z] = min(l.lightest[z], l.lightest[max(z-int(size), 0)]+l.terms[at].size)
	}
	l.ticks += 2 * len(l.lightest)
}

func (l *lifting) violated() bool {
	sum := 0.0
	for at, t := range l.terms {
		sum += float64(l.sizes[at]) * t.value
	}
	return sum > float64(l.limit)+1e-3
}
