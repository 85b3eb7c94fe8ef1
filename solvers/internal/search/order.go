package search

import "github.com/packip/packip/model"

// Order returns the columns from most to least promising: by their value, up to 1,
// in the fractional solution x, less their cost over profit at the row prices y.
// Without prices each row costs the share of its capacity. Either may be nil.
func Order(p *model.Packing, x, y []float64) []int32 {
	if y == nil {
		y = make([]float64, len(p.Capacity))
		for i, capacity := range p.Capacity {
			y[i] = 1 / float64(capacity)
		}
	}
	return orderBy(len(p.Profit), func(j int) float32 {
		demerit := cost(p, j, y) / float64(p.Profit[j])
		if x != nil {
			demerit += 1 - min(x[j], 1)
		}
		return float32(demerit)
	})
}

// orderBy returns the numbers from 0 to count−1 by rising key, and ties by
// rising number. It is a radix sort, a byte of the key at a time.
func orderBy(count int, key func(j int) float32) []int32 {
	items, spare := make([]uint64, count), make([]uint64, count)
	for j := range items {
		// Flipping the sign, and all else of a negative float, orders floats as unsigned integers.
		bits := rank(key(j))
		items[j] = uint64(uint32(bits)^(uint32(bits>>31)|1<<31))<<32 | uint64(j)
	}
	for shift := 32; shift < 64; shift += 8 {
		var next [256]int
		for _, item := range items {
			next[byte(item>>shift)]++
		}
		at := 0
		for digit, size := range &next {
			next[digit], at = at, at+size
		}
		for _, item := range items {
			spare[next[byte(item>>shift)]] = item
			next[byte(item>>shift)]++
		}
		items, spare = spare, items
	}
	order := make([]int32, count)
	for k, item := range items {
		order[k] = int32(uint32(item))
	}
	return order
}
