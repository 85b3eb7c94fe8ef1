package negotiate

import (
	"math"
	"slices"
	"testing"

	"github.com/packip/packip/internal/rng"
)

func TestKernelMatchesPortable(t *testing.T) {
	const nodes, rows = 12, 20
	for seed := range uint64(50) {
		random := rng.New(seed, 0)
		fast := tables{stride: lanes * (1 + random.IntN(5))}
		for range rows * fast.stride {
			fast.room, fast.weight = append(fast.room, float32(4*random.Float64()-1)), append(fast.weight, float32(1+random.Float64()))
		}
		fast.distance = slices.Repeat([]float32{float32(math.Inf(1))}, nodes*fast.stride)
		clear(fast.distance[:fast.stride])
		steps := make([]step, 60)
		for k := range steps {
			steps[k] = step{int32(random.IntN(nodes)), int32(random.IntN(nodes)), int32(random.IntN(rows)), float32(random.Float64())}
		}
		portable := fast
		portable.distance = slices.Clone(fast.distance)
		fast.relax(steps, 1.3)
		portable.relaxPortable(steps, 1.3)
		if !slices.Equal(fast.distance, portable.distance) {
			t.Fatalf("seed %d: the distances differ", seed)
		}
	}
}
