package cluster

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/internal/graphtest"
)

func TestSweepProfileAgainstRecomputation(t *testing.T) {
	for seed, n := range []int{2, 9, 60, 500} {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		plain := graphtest.Undirected(n, append(graphtest.Random(uint64(seed), n, n*n/16), graphtest.Path(n)...))
		if seed%2 == 1 {
			plain = graphtest.Weigh(plain, func(_, _ uint32) float64 { return float64(1 + r.IntN(9)) })
		}
		var order []sweepKey
		for _, v := range r.Perm(n) {
			order = append(order, sweepKey{vertex: uint32(v)})
		}
		var want []float64
		side, arcs := make([]int, n), graphtest.Arcs(plain)
		for _, key := range order[:n-1] {
			side[key.vertex] = 1
			var cut float64
			var volume [2]float64
			for _, arc := range arcs {
				weight := max(1, arc.Weight)
				if volume[side[arc.FromRank]] += weight; side[arc.FromRank] > side[arc.ToRank] {
					cut += weight
				}
			}
			want = append(want, cut/min(volume[0], volume[1]))
		}
		for _, g := range []*csr.Graph{plain, graphtest.Pack(plain)} {
			graphtest.EachThreadCount(func(threads int) {
				if got, err := sweepProfile(t.Context(), g, order); err != nil || !slices.Equal(got, want) {
					t.Fatalf("%d nodes, %d threads: %v, %v, want %v", n, threads, got, err, want)
				}
			})
		}
	}
}

func TestSweepKeysSortByValueThenID(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	var keys []sweepKey
	for _, rank := range r.Perm(4*sweepRun + 17) {
		keys = append(keys, sweepKey{value: float64(r.IntN(50)), rank: uint32(rank)})
	}
	want := slices.SortedFunc(slices.Values(keys), func(a, b sweepKey) int {
		return int(a.value-b.value)*len(keys) + int(a.rank) - int(b.rank)
	})
	graphtest.EachThreadCount(func(threads int) {
		if got, err := sortSweepKeys(t.Context(), slices.Clone(keys)); err != nil || !slices.Equal(got, want) {
			t.Errorf("%d threads: out of order, error %v", threads, err)
		}
	})
}
