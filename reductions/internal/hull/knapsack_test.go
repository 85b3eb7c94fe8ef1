package hull

import (
	"testing"

	"github.com/packip/packip/internal/rng"
)

func TestKnapsackAgreesWithDynamicProgramming(t *testing.T) {
	var k knapsack
	inexact := 0
	for seed := range uint64(600) {
		random := rng.New(seed, 0)
		room, classes := int64(random.IntN([]int{20, 300, 5000}[seed%3])), 1+random.IntN([]int{6, 90}[seed%2])
		best, weights, profits, counts := make([]int64, room+1), make([]int64, classes), make([]int64, classes), make([]int64, classes)
		k.items = k.items[:0]
		for c := range classes {
			weights[c], counts[c] = int64(random.IntN(int(room)/(1+int(seed%5))+1)), int64(1+random.IntN(1+int(seed%4)))
			// Profits that follow the weights closely are the hard case, and the usual one.
			profits[c] = 1 + 1000*weights[c] + int64(random.IntN([]int{1, 50, 1e6}[seed/3%3]))
			k.add(int32(c), profits[c], weights[c], counts[c], room)
			for range counts[c] {
				for w := room; w >= weights[c]; w-- {
					best[w] = max(best[w], best[w-weights[c]]+profits[c])
				}
			}
		}
		bound, packed := k.solve(room), make([]float32, classes)
		k.packed(packed)
		var weight, profit int64
		for c, count := range packed {
			if weight, profit = weight+int64(count)*weights[c], profit+int64(count)*profits[c]; count < 0 || int64(count) > counts[c] {
				t.Fatalf("seed %d: %v of %d copies are packed", seed, count, counts[c])
			}
		}
		if bound < best[room] || weight > room || profit != k.best.profit || classes <= 3 && bound != profit {
			t.Fatalf("seed %d: the bound is %d, and %d is packed in %d of %d; the optimum is %d", seed, bound, profit, weight, room, best[room])
		}
		if bound > profit {
			inexact++
		}
	}
	if inexact == 0 || inexact > 150 {
		t.Errorf("%d knapsacks were cut short; a few should be", inexact)
	}
}
