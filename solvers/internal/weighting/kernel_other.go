//go:build !amd64 || purego

package weighting

func cheapestMove(p *prices) int { return cheapestPortable(p) }
