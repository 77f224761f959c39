package csr_test

import (
	"slices"
	"testing"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/internal/graphtest"
)

// Small integers keep every sum exact, whatever its order.
func TestMul(t *testing.T) {
	const n = 3000
	plain := graphtest.Undirected(n, graphtest.Random(1, n-5, 20000))
	weighted := graphtest.Weigh(plain, func(u, v uint32) float64 { return float64(1 + (u+v)%5) })
	for _, g := range []*csr.Graph{plain, weighted, graphtest.Pack(plain), graphtest.Pack(weighted)} {
		rows := graphtest.Rows(g)
		for _, width := range []int{1, 3, 4, 8, 16} {
			src, want := make([]float64, n*width), make([]float64, n*width)
			for i := range src {
				src[i] = float64(i*i%101 - 50)
			}
			for i := range want {
				for arc, u := range rows[i/width] {
					weight := 1.0
					if g.Weighted() {
						weight = g.Weights()[int(g.Offsets()[i/width])+arc]
					}
					want[i] += weight * src[int(u)*width+i%width]
				}
			}
			graphtest.EachThreadCount(func(threads int) {
				got := slices.Clone(src)
				if err := g.Mul(t.Context(), got, src, width); err != nil || !slices.Equal(got, want) {
					t.Errorf("width %d, %d threads, weighted %v: wrong product, error %v", width, threads, g.Weighted(), err)
				}
			})
		}
	}
}

func TestMulChecksBlocks(t *testing.T) {
	g, x, y := graphtest.Undirected(3, graphtest.Path(3)), make([]float64, 6), make([]float64, 6)
	for i, err := range []error{
		g.Mul(t.Context(), x, y, 0), g.Mul(t.Context(), x, y, 1), g.Mul(t.Context(), x[:3], y, 2), g.Mul(t.Context(), x, x, 2),
	} {
		if err == nil {
			t.Errorf("call %d is accepted", i)
		}
	}
}
