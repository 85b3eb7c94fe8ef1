package weighting

// block is the number of moves that the vector kernel prices at a time.
const block = 32

// barred is the cost of a move that is tabu.
const barred = 0x1p127

// hinge prices the excess of a row over one of its limits: a change d costs the
// larger of over·(excess+d) and under·(excess+d).
type hinge struct{ excess, over, under float32 }

// prices is what it takes to price all the moves of a table. Each slice but
// hinges has a value for each move, in whole blocks.
type prices struct {
	// changes holds a line of the moves' losses, and then for each hinge a line of
	// their changes to its excess.
	changes []float32
	hinges  []hinge
	// A move is tabu while step is below its until.
	until []int32
	// heat times its noise is added to each move's cost.
	noise []float32
	step  int32
	heat  float32
}

// cheapestPortable returns the move of least cost, which is tabu only if all are.
// It breaks ties as the vector kernel does, by the move's lane and then its index,
// and its conversions keep the compiler from fusing operations.
func cheapestPortable(p *prices) int {
	width, best, least := len(p.until), 0, float32(barred)
	for k, until := range p.until {
		if until > p.step {
			continue
		}
		cost := float32(p.heat*p.noise[k]) + p.changes[k]
		for r, h := range p.hinges {
			excess := h.excess + p.changes[(r+1)*width+k]
			if excess > 0 {
				cost += float32(h.over * excess)
			} else {
				cost += float32(h.under * excess)
			}
		}
		if cost < least || cost == least && k%8 < best%8 {
			best, least = k, cost
		}
	}
	return best
}
