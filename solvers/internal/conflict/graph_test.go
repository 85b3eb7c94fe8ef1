package conflict

import (
	"slices"
	"testing"

	"github.com/packip/packip/internal/modeltest"
	"github.com/packip/packip/internal/work"
	"github.com/packip/packip/model"
)

func TestEdgesAreThePairsThatDoNotFit(t *testing.T) {
	modeltest.Each(t, 40, func(t *testing.T, program *model.Program) {
		p := modeltest.Pack(t, program).Inner
		g, n := New(p, work.New(t.Context(), 0)), int32(len(p.Profit))
		for u := range n {
			for v := range u {
				pair := make([]int64, n)
				pair[u], pair[v] = 1, 1
				want := p.Upper[u] == 1 && p.Upper[v] == 1 && !modeltest.Fits(p, pair)
				if got := g != nil && g.Adjacent(u, v); got != want || g != nil && slices.Contains(g.Neighbours(v), u) != want {
					t.Errorf("%d and %d: got %v, want %v", u, v, got, want)
				}
			}
		}
	})
}
