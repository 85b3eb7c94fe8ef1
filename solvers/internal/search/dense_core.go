package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/packip/packip/internal/rng"
	"github.com/packip/packip/model"
	"github.com/packip/packip/solvers/internal/tableau"
	"github.com/packip/packip/solvers/internal/task"
)

// layer is the relaxation of a packing with the number of items fixed.
type layer struct {
	bound float64
	// x is its solution rounded to that many items, which may not fit.
	x []int64
	// reduced is each column's profit less its cost at the prices.
	prices, reduced []float64
}

// These were tuned on the knapsacks of Chu and Beasley and of Glover and Kochenberger.
const (
	// maxLayers is how many numbers of items are tried on each side of the
	// relaxation's, and layerPower how strongly those with high bounds are favoured.
	maxLayers  = 8
	layerPower = 4.0
	// A core has at least coreBase items of the solution, and coreSlope more for
	// each row up to coreRows. It may have up to coreSpread times that, and has
	// coreOthers times as many other items. Their reduced profits are blurred by
	// factors up to 1 + coreNoise.
	coreBase   = 11.0
	coreSlope  = 0.4
	coreRows   = 50
	coreSpread = 2.0
	coreOthers = 1.2
	coreNoise  = 1.0
	// Cores are drawn from nearBase columns, and nearSlope more for each row.
	nearBase  = 200
	nearSlope = 3
	// A run starts kicks random swaps from the relaxation, and makes up to maxSwaps.
	kicks    = 4
	maxSwaps = 20000
	// evenWeight is the share of the rows' weights that does not follow their prices.
	evenWeight = 0.5
)

// DenseTabu is the tabu search of Vasquez and Hao (2001) for a multidimensional
// knapsack, a packing with few, dense rows, given the relaxation's dual values y.
// Good solutions of such packings differ from the relaxation's only in the core
// (Puchinger, Raidl and Pferschy, 2010), the columns whose reduced profit is near
// 0, and have about as many items. Each run fixes that number, draws a core, and
// swaps within it.
func DenseTabu(p *model.Packing, y []float64, random *rng.Source, host task.SearchHost) {
	part := nearCore(p, y, host)
	layers := findLayers(part.Packing, part)
	s := &tabuSearch{host: part}
	for run := 0; ; run++ {
		best := float64(part.Best())
		layers = slices.DeleteFunc(layers, func(l layer) bool { return l.bound < best+0.5 })
		if len(layers) == 0 {
			return
		}
		s.start(part.Packing, pickLayer(layers, best, random), random)
		if !s.run(min(100+20*run, maxSwaps)) || !host.Spend(len(part.Columns.Index)+100*len(part.Profit)+10000) {
			return
		}
	}
}

// nearCore returns the part from which cores are drawn: the columns whose reduced
// profits at the prices y are nearest to 0. The others are taken if that is positive.
func nearCore(p *model.Packing, y []float64, host task.Host) *part {
	reduced, columns := reducedProfits(p, y), make([]int32, len(p.Profit))
	for j := range columns {
		columns[j] = int32(j)
	}
	slices.SortFunc(columns, func(a, b int32) int { return cmp.Compare(math.Abs(reduced[b]), math.Abs(reduced[a])) })
	far := max(0, len(columns)-nearBase-nearSlope*len(p.Capacity))
	taken := slices.DeleteFunc(columns[:far], func(j int32) bool { return reduced[j] <= 0 })
	return newPart(p, Filled(p, nil, taken), columns[far:], host)
}

// findLayers returns the layers near the relaxation that may hold a better solution.
func findLayers(p *model.Packing, host task.Host) []layer {
	root := tableau.New(p)
	if !root.Solve(0, host) {
		return nil
	}
	count := len(p.Profit)
	centre := int64(root.Value(root.Find(count)))
	var layers []layer
	lp := new(tableau.Tableau)
	for _, side := range [][2]int64{{centre, -1}, {centre + 1, 1}} {
		for k := range int64(maxLayers) {
			items, cutoff := side[0]+k*side[1], float64(host.Best())+0.5
			lp.CopyFrom(root)
			lp.Narrow(lp.Find(count), items, items)
			if !lp.Solve(cutoff, host) {
				return nil
			}
			if lp.Objective() < cutoff {
				break
			}
			layers = append(layers, newLayer(p, lp, items))
		}
	}
	return layers
}

func newLayer(p *model.Packing, lp *tableau.Tableau, items int64) layer {
	n, m := len(p.Profit), len(p.Capacity)
	l := layer{bound: lp.Objective(), x: make([]int64, n), prices: make([]float64, m+1)}
	lp.Prices(l.prices)
	l.reduced = reducedProfits(p, l.prices)
	fraction, order := make([]float64, n), make([]int, 0, n)
	for position := range lp.Positions() {
		if j := lp.Column(position); j >= 0 && j < n {
			l.reduced[j] -= l.prices[m]
			l.x[j] = min(task.Floor(lp.Value(position)+1e-9), p.Upper[j])
			items -= l.x[j]
			if fraction[j] = lp.Value(position) - float64(l.x[j]); l.x[j] < p.Upper[j] {
				order = append(order, j)
			}
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(fraction[b], fraction[a]) })
	for _, j := range order[:min(max(int(items), 0), len(order))] {
		l.x[j]++
	}
	return l
}

// reducedProfits returns each column's profit less its cost at the prices y.
func reducedProfits(p *model.Packing, y []float64) []float64 {
	reduced := make([]float64, len(p.Profit))
	for j, profit := range p.Profit {
		reduced[j] = float64(profit) - cost(p, j, y)
	}
	return reduced
}

// pickLayer draws a layer, the likelier the more room it has above the best profit.
func pickLayer(layers []layer, best float64, random *rng.Source) *layer {
	picked, total := 0, 0.0
	for k, l := range layers {
		weight := math.Pow(l.bound-best, layerPower)
		if total += weight; random.Float64()*total < weight {
			picked = k
		}
	}
	return &layers[picked]
}

// drawCore returns the items that x may lose and those that it may gain: the
// ones whose change costs least, give or take some noise.
func (l *layer) drawCore(p *model.Packing, x []int64, random *rng.Source) (in, out []int32) {
	type candidate struct {
		cost   float64
		column int32
	}
	const maxCopies = 3
	var held, missing []candidate
	for j, count := range x {
		for copies := range min(count, maxCopies) {
			held = append(held, candidate{l.reduced[j] * float64(copies+1) * (1 + coreNoise*random.Float64()), int32(j)})
		}
		for copies := range min(p.Upper[j]-count, maxCopies) {
			missing = append(missing, candidate{-l.reduced[j] * float64(copies+1) * (1 + coreNoise*random.Float64()), int32(j)})
		}
	}
	cheapest := func(candidates []candidate, side int) (columns []int32) {
		slices.SortFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.cost, b.cost) })
		for _, c := range candidates[:min(side, len(candidates))] {
			columns = append(columns, c.column)
		}
		return columns
	}
	size := (coreBase + coreSlope*float64(min(len(p.Capacity), coreRows))) * math.Pow(coreSpread, random.Float64())
	in, out = cheapest(held, int(size)), cheapest(missing, int(size*coreOthers))
	for range min(kicks, len(in), len(out)) {
		a, b := random.IntN(len(in)), random.IntN(len(out))
		x[in[a]]--
		x[out[b]]++
		in[a], out[b] = out[b], in[a]
	}
	return in, out
}

// blended returns the row prices y with the given share of their total spread
// evenly over the rows' capacities, so that no row is free.
func blended(p *model.Packing, y []float64, share float64) []float64 {
	mean := 0.0
	for i, capacity := range p.Capacity {
		mean += y[i] * float64(capacity) / float64(len(p.Capacity))
	}
	prices := make([]float64, len(p.Capacity))
	for i, capacity := range p.Capacity {
		prices[i] = (1-share)*y[i] + share*max(mean, 1)/float64(max(capacity, 1))
	}
	return prices
}
