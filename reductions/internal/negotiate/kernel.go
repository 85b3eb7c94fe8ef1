package negotiate

// lanes is the number of rounds in one vector. Tables by round are padded to a multiple.
const lanes = 8

// step is an arc of a corridor. The assembly kernel knows this layout.
type step struct {
	// from and to are nodes of the corridor.
	from, to int32
	row      int32
	cost     float32
}

// tables are what a shortest-path search over all rounds reads and writes. Each
// has stride entries, one a round, for each row or each node.
type tables struct {
	room, weight, distance []float32
	stride                 int
}

// penalty is the weighted growth of the overload when need enters a cell.
func (t *tables) penalty(cell int, need float32) float32 {
	return float32(t.weight[cell] * min(max(need-t.room[cell], 0), need))
}

// relaxPortable is one pass of Bellman and Ford over the steps, in every round at once.
func (t *tables) relaxPortable(steps []step, need float32) {
	for _, s := range steps {
		from, to := t.distance[int(s.from)*t.stride:][:t.stride], t.distance[int(s.to)*t.stride:][:t.stride]
		for round, distance := range from {
			if distance += s.cost; distance < to[round] {
				to[round] = min(to[round], distance+t.penalty(int(s.row)*t.stride+round, need))
			}
		}
	}
}
