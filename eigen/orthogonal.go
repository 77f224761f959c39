package eigen

import (
	"math"
	"slices"

	"github.com/strata/strata/internal/simd"
)

const (
	// maxRounds is far more than the two that are usual, or the five that a
	// panel of rank 0 takes.
	maxRounds = 12
	// roundoff is the share of a column below which what remains is noise.
	roundoff = 1e-14
)

// orthonormalize makes w orthonormal and orthogonal to basis, and returns h and
// r such that the old w is Σ basis[i]·h[i] + w·r. Columns that vanish are
// replaced by random ones, which carries a search on when its Krylov space closes.
//
// A round is one Gram-Schmidt step and one Cholesky QR in two passes, with the
// Gram matrix of the remainder had by Pythagoras. Rounds repeat until one loses
// little to cancellation. The first takes only the last recent panels, where
// Lanczos puts all but rounding errors, so one full round usually suffices.
func (s *space) orthonormalize(w panel, basis []panel, recent int) (h []square, r square) {
	h, r = make([]square, len(basis)), identity()
	var original square
	for round, from := 0, max(0, len(basis)-recent); round < maxRounds && s.err == nil; round, from = round+1, 0 {
		panels := append(slices.Clone(basis[from:]), w)
		c := s.dots(panels, w)
		last := len(c) - 1
		if round == 0 {
			original = c[last]
		}
		if s.revive(w, &r, &c[last], &original) {
			continue
		}
		u, kept := factorRemainder(c[:last], &c[last])
		inverse := invertUpper(&u)
		for i := range c[:last] {
			simd.PanelMul(h[from+i][:], c[i][:], &r)
			c[i] = times(&c[i], &inverse)
			for j := range c[i] {
				c[i][j] = -c[i][j]
			}
		}
		c[last], r = inverse, times(&u, &r)
		s.combine([]panel{w}, panels, [][]square{c})
		if from == 0 && kept > 0.25 {
			break
		}
	}
	return h, r
}

// revive draws anew each column of w whose part in the original panel is only
// noise, and reports whether there was one. A drawn column has a zero row in r.
func (s *space) revive(w panel, r, gram, original *square) (revived bool) {
	for i := range width {
		row, norm := r[i*width:][:width], math.Sqrt(gram[i*width+i])
		noise, drawn := true, true
		for j, x := range row {
			noise = noise && math.Abs(x)*norm <= roundoff*math.Sqrt(original[j*width+j])
			drawn = drawn && x == 0
		}
		if noise && (!drawn || norm == 0) {
			clear(row)
			s.randomize(w, i, width)
			revived = true
		}
	}
	return revived
}

// factorRemainder returns the upper Cholesky factor of gram − Σ cᵀc, and the
// least share of its squared norm that a column keeps. If the remainder is too
// near singular its diagonal is raised, and later rounds finish the job.
func factorRemainder(c []square, gram *square) (u square, kept float64) {
	var projected square
	for i := range c {
		simd.PanelDot(&projected, c[i][:], c[i][:])
	}
	for shift := 0.0; shift < width; shift = max(1e-12, 100*shift) {
		kept = 1
		for i := 0; i < width && kept > 1e-13; i++ {
			for j := i; j < width; j++ {
				x := gram[i*width+j] - projected[i*width+j]
				for l := range i {
					x -= u[l*width+i] * u[l*width+j]
				}
				if j > i {
					u[i*width+j] = x / u[i*width+i]
					continue
				}
				x += shift * gram[i*width+i]
				u[i*width+i], kept = math.Sqrt(x), min(kept, x/gram[i*width+i])
			}
		}
		if kept > 1e-13 {
			break
		}
	}
	return u, kept
}

func invertUpper(u *square) (inverse square) {
	for j := range width {
		inverse[j*width+j] = 1 / u[j*width+j]
		for i := j - 1; i >= 0; i-- {
			for l := i + 1; l <= j; l++ {
				inverse[i*width+j] -= u[i*width+l] * inverse[l*width+j]
			}
			inverse[i*width+j] /= u[i*width+i]
		}
	}
	return inverse
}

func times(a, b *square) (product square) {
	simd.PanelMul(product[:], a[:], b)
	return product
}

func identity() (m square) {
	for i := range width {
		m[i*width+i] = 1
	}
	return m
}
