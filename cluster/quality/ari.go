package quality

import (
	"math/big"

	"github.com/strata/strata/cluster"
)

// ARI returns the adjusted Rand index of Hubert and Arabie (1985), on the
// vertices that both a and b label: 1 if they group those alike, and 0 if they
// agree on as many pairs as chance would, or there are no such vertices. It may
// be negative. Time and memory are linear in the vertices.
func ARI(a, b cluster.Partition) float64 {
	t := newContingency(a, b)
	inA, inB, inBoth := pairsWithin(t.rows), pairsWithin(t.columns), pairsWithin(t.cells)
	switch {
	case t.vertices == 0:
		return 0
	case inA == inBoth && inB == inBoth:
		return 1 // also where the fraction is 0/0
	}
	// Products of pair counts need two words, and their difference every digit.
	product := func(x, y int64) *big.Int { return new(big.Int).Mul(big.NewInt(x), big.NewInt(y)) }
	all, chance := pairs(t.vertices), product(2*inA, inB)
	found, best := product(2*inBoth, all), product(inA+inB, all)
	index, _ := new(big.Rat).SetFrac(found.Sub(found, chance), best.Sub(best, chance)).Float64()
	return index
}

func pairsWithin(sizes []int32) (sum int64) {
	for _, size := range sizes {
		sum += pairs(size)
	}
	return sum
}
