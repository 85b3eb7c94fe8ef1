package conflict

// Set is a set of vertices, a bit each.
type Set []uint64

// NewSets returns count empty sets of vertices below order, in one block of memory.
func NewSets(count, order int) []Set {
	words := (order + 63) / 64
	block, sets := make(Set, count*words), make([]Set, count)
	for k := range sets {
		sets[k] = block[k*words : (k+1)*words : (k+1)*words]
	}
	return sets
}

// Add puts v into the set.
func (s Set) Add(v int32) { s[v>>6] |= 1 << (v & 63) }

// Remove takes v out of the set.
func (s Set) Remove(v int32) { s[v>>6] &^= 1 << (v & 63) }

// Has reports whether v is in the set.
func (s Set) Has(v int32) bool { return s[v>>6]&(1<<(v&63)) != 0 }
