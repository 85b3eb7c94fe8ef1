package weighting

// set holds numbers below a limit, in no order. Each operation takes constant time.
type set struct {
	items []int32
	place []int32 // one more than the index in items, or 0
}

func newSet(limit int) set { return set{place: make([]int32, limit)} }

func (s *set) has(k int32) bool { return s.place[k] != 0 }

func (s *set) add(k int32) {
	if !s.has(k) {
		s.items = append(s.items, k)
		s.place[k] = int32(len(s.items))
	}
}

func (s *set) remove(k int32) {
	if !s.has(k) {
		return
	}
	last := s.items[len(s.items)-1]
	s.items[s.place[k]-1], s.place[last] = last, s.place[k]
	s.items, s.place[k] = s.items[:len(s.items)-1], 0
}
