package eigen

import (
	"cmp"
	"math"
	"slices"

	"github.com/strata/strata/internal/mem"
	"github.com/strata/strata/internal/par"
	"github.com/strata/strata/internal/simd"
)

// A pair is a column of a panel, with its Rayleigh quotient and residual.
type pair struct {
	value, residual float64
	vector          []float64 // entry i is vector[i*width]
}

func sortPairs(pairs []pair) {
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(b.value, a.value) })
}

// measure returns the pairs of the first count columns of panels.
func (s *space) measure(panels []panel, count int) []pair {
	var pairs []pair
	product := s.take()
	defer s.give(product)
	for _, p := range panels[:min(len(panels), panelsFor(count))] {
		s.recur(product, p, simd.Step{A: 1})
		quotients := s.dots([]panel{p}, product)[0]
		var minus square
		for j := range width {
			minus[j*width+j] = -quotients[j*width+j]
		}
		s.combine([]panel{product}, []panel{product, p}, [][]square{{identity(), minus}})
		gram := s.dots([]panel{product}, product)[0]
		for j := range min(width, count-len(pairs)) {
			pairs = append(pairs, pair{quotients[j*width+j], math.Sqrt(gram[j*width+j]), p[j:]})
		}
	}
	return pairs
}

// result gathers pairs and fixes their signs. It is the last use of the space.
func (s *space) result(pairs []pair) *Result {
	for _, p := range s.spare {
		mem.Release(p)
	}
	if s.spare = nil; s.err != nil {
		return nil
	}
	k := len(pairs)
	peaks := make([]float64, k*par.Blocks(s.n, s.blockRows()))
	s.eachBlock(func(_, lo, hi int) {
		for j, p := range pairs {
			peak := 0.0
			for i := lo; i < hi; i++ {
				if x := p.vector[i*width]; math.Abs(x) > math.Abs(peak) {
					peak = x
				}
			}
			peaks[lo/s.blockRows()*k+j] = peak
		}
	})
	for i, peak := range peaks {
		if math.Abs(peak) > math.Abs(peaks[i%k]) {
			peaks[i%k] = peak
		}
	}
	r, signs := &Result{Vectors: mem.Make[float64](s.n * k)}, make([]float64, k)
	for j, p := range pairs {
		r.Values, r.Residuals = append(r.Values, p.value), append(r.Residuals, p.residual)
		signs[j] = math.Copysign(1, peaks[j])
	}
	s.eachBlock(func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			for j, sign := range signs {
				r.Vectors[i*k+j] = sign * pairs[j].vector[i*width]
			}
		}
	})
	return r
}
