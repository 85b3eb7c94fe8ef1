package report

import (
	"math"
	"math/cmplx"
	"slices"
)

const (
	// maxPivots searches place a component of any size. A large network gets
	// fewer, down to minPivots, so that they visit about pivotVisits link ends.
	maxPivots   = 40
	minPivots   = 4
	pivotVisits = 10_000_000
	// A network of up to stressNodes is then refined over all its pairs of nodes.
	stressNodes  = 300
	stressSweeps = 60
	powerSteps   = 60
)

// effort is how much work the layout of a network gets.
type effort struct {
	pivots int
	stress bool
}

func newEffort(g graph) effort {
	visits := 1
	for _, neighbours := range g {
		visits += 4 + len(neighbours)
	}
	return effort{pivots: min(max(pivotVisits/visits, minPivots), maxPivots), stress: len(g) <= stressNodes}
}

// layOut places the nodes of a connected graph so that distances resemble hops.
func (e effort) layOut(g graph) []point {
	if len(g) <= 2 {
		return []point{0, 1}[:len(g)]
	}
	// Fewer pivots in a small component keep many such components cheap.
	places := g.pivotMDS(min(e.pivots, 2+int(math.Sqrt(float64(len(g))))))
	low, high := bounds(places)
	unit := max(length(high-low), 1) / math.Sqrt(float64(len(g)))
	for v := range places { // part the nodes that no pivot tells apart
		places[v] = scaled(places[v], 1/unit) + scaled(spiral(v), 0.05)
	}
	if e.stress {
		g.reduceStress(places)
	}
	turnToFit(places)
	return places
}

// turnToFit rotates places so that their box is least, and no higher than wide.
// That sets a mesh upright. A sample of the places decides.
func turnToFit(places []point) {
	const samples = 2000
	angles := min(90, 4*len(places))
	best, least := point(1), math.Inf(1)
	stride := 1 + len(places)/samples
	var turned []point
	for k := range angles {
		turn := cmplx.Rect(1, math.Pi/2*float64(k)/float64(angles))
		turned = turned[:0]
		for v := 0; v < len(places); v += stride {
			turned = append(turned, places[v]*turn)
		}
		low, high := bounds(turned)
		if size := high - low; real(size)*imag(size) < least {
			if best, least = turn, real(size)*imag(size); imag(size) > real(size) {
				best *= 1i
			}
		}
	}
	for v := range places {
		places[v] *= best
	}
}

// hops returns each node's distance from source. The queue is scratch space.
func (g graph) hops(source int, queue []int32) []float32 {
	hops := slices.Repeat([]float32{-1}, len(g))
	hops[source] = 0
	g.spread(append(queue[:0], int32(source)), func(from, to int32) bool {
		if hops[to] >= 0 {
			return false
		}
		hops[to] = hops[from] + 1
		return true
	})
	return hops
}

// pivotMDS is Brandes and Pich's approximation of classical scaling: it projects
// the doubly centred squared distances to k far-apart pivots on their two main axes.
func (g graph) pivotMDS(k int) []point {
	columns, queue := make([][]float32, k), make([]int32, 0, len(g))
	nearest, mean := slices.Repeat([]float32{math.MaxFloat32}, len(g)), make([]float32, len(g))
	for c := range columns {
		column := g.hops(slices.Index(nearest, slices.Max(nearest)), queue)
		total := 0.0
		for v, hops := range column {
			nearest[v] = min(nearest[v], hops)
			total += float64(hops * hops)
		}
		for v, hops := range column {
			column[v] = hops*hops - float32(total/float64(len(g)))
			mean[v] += column[v] / float32(k)
		}
		columns[c] = column
	}
	gram := make([][]float64, k)
	for a, column := range columns {
		for v := range column {
			column[v] -= mean[v]
		}
		gram[a] = make([]float64, k)
		for b := range a + 1 {
			gram[a][b] = dotProduct(column, columns[b])
			gram[b][a] = gram[a][b]
		}
	}
	first := mainAxis(gram, make([]float64, k))
	second := mainAxis(gram, first)
	places := make([]point, len(g))
	for c, column := range columns {
		for v, value := range column {
			places[v] += scaled(complex(first[c], second[c]), float64(value))
		}
	}
	return places
}

// mainAxis finds by power iteration the leading unit eigenvector of a symmetric
// matrix that is orthogonal to other, or 0 if there is none.
func mainAxis(matrix [][]float64, other []float64) []float64 {
	axis, next := make([]float64, len(matrix)), make([]float64, len(matrix))
	for c := range axis {
		axis[c] = real(spiral(c+1)) + other[(c+1)%len(other)]
	}
	for range powerSteps {
		for c, row := range matrix {
			next[c] = dotProduct(row, axis)
		}
		along := dotProduct(next, other)
		for c := range next {
			next[c] -= along * other[c]
		}
		norm := max(math.Sqrt(dotProduct(next, next)), 1e-9)
		for c := range next {
			axis[c] = next[c] / norm
		}
	}
	return axis
}

func dotProduct[T float32 | float64](a, b []T) (sum float64) {
	for k, v := range a {
		sum += float64(v * b[k])
	}
	return sum
}

// reduceStress is the localised stress majorisation of Gansner, Koren and North.
// Each node moves to the mean, weighted by 1/hops², of where the others want it.
func (g graph) reduceStress(places []point) {
	distances := make([][]float32, len(g))
	for v := range g {
		distances[v] = g.hops(v, nil)
	}
	for range stressSweeps {
		for v, row := range distances {
			sum, total := point(0), 0.0
			for u, hops := range row {
				if away := places[v] - places[u]; away != 0 {
					weight := 1 / float64(hops*hops)
					sum += scaled(places[u]+scaled(away, float64(hops)/length(away)), weight)
					total += weight
				}
			}
			places[v] = scaled(sum, 1/total)
		}
	}
}
