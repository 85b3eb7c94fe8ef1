package weighting

import "math"

// noiseSpread is the number of places at which the noise of a step may start.
const noiseSpread = 4096

// tabuSearch always makes the cheapest move of the table that is not tabu (Glover,
// 1989), while the weights make it oscillate about the limits. Gumbel noise on the
// costs turns "cheapest" into a Boltzmann choice at the plan's temperature.
func tabuSearch(t *table, p plan) {
	noise := make([]float32, t.width+noiseSpread)
	for k := range noise {
		noise[k] = float32(math.Log(t.exponential()))
	}
	t.ticks += 30 * len(noise)
	for t.record(); t.going(); t.record() {
		temperature := t.cooled(p.heat)
		t.step++
		t.adapt(1+p.pace, temperature)
		for k, l := range t.limits {
			r := &t.rows[l.row]
			t.hinges[k] = hinge{float32(l.sign*r.activity - l.bound), float32(r.weight), float32(p.rebate * r.weight)}
		}
		t.heat, t.noise = float32(temperature), noise[t.random.IntN(noiseSpread):]
		t.ticks += 40 + (len(t.limits)+2)*(3+t.width/16)
		if move := cheapestMove(&t.prices); t.until[move] <= t.step {
			t.apply(move, t.step+2+int32(t.random.IntN(p.tenure)))
		}
	}
}
