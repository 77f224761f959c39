package eigen

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/strata/strata/internal/mem"
	"github.com/strata/strata/internal/simd"
)

// A survey estimates the ends of the spectrum, and a cut below the wanted
// eigenvalues. A poor estimate costs time, never correctness.
type survey struct{ bottom, cut, top float64 }

// survey runs plain Lanczos from one random vector. The squared first entries of
// its Ritz vectors are the weights of a Gauss rule for the density of
// eigenvalues, so those before a Ritz value count the eigenvalues above it.
func (s *space) survey(wanted, steps int) survey {
	before, x, next := mem.Make[float64](s.n), mem.Make[float64](s.n), mem.Make[float64](s.n)
	// subtract takes factor·y from next, and returns the product of next and z.
	subtract := func(factor float64, y, z []float64) float64 {
		return s.sum(1, func(sums []float64, lo, hi int) {
			sum := 0.0
			for i := lo; i < hi; i++ {
				next[i] -= factor * y[i]
				sum += next[i] * z[i]
			}
			sums[0] = sum
		})[0]
	}
	s.randomize(next, 0, 1)
	t, size := mat.NewSymDense(steps+1, nil), 0
	beta, largest := math.Sqrt(subtract(0, x, next)), 0.0
	for ; size < steps && beta > 1e-10*largest && s.err == nil; size++ {
		before, x, next = x, next, before
		s.eachBlock(func(_, lo, hi int) {
			for i := lo; i < hi; i++ {
				x[i] /= beta
			}
		})
		s.recur(next, x, simd.Step{A: 1})
		alpha := subtract(beta, before, x)
		beta = math.Sqrt(subtract(alpha, x, next))
		t.SetSym(size, size, alpha)
		t.SetSym(size, size+1, beta)
		largest = max(largest, math.Abs(alpha), beta)
	}
	values, vectors := s.decompose(t, size)
	if s.err != nil {
		return survey{}
	}
	// The count is random, so it aims well past what is wanted.
	j := 0
	for above := 0.0; j < size-1 && above < float64(2*wanted+32); j++ {
		above += float64(s.n) * vectors.At(0, j) * vectors.At(0, j)
	}
	top, bottom := values[0], values[size-1]
	return survey{bottom: bottom - 0.01*(top-bottom), cut: values[j], top: top}
}

// decompose is the function of that name, for the first size rows of t.
func (s *space) decompose(t *mat.SymDense, size int) (values []float64, vectors *mat.Dense) {
	if s.err == nil {
		values, vectors, s.err = decompose(t.SliceSym(0, size).(*mat.SymDense))
	}
	return values, vectors
}

func (v survey) norm() float64 { return max(math.Abs(v.top), math.Abs(v.bottom)) }

// A filter is the Chebyshev polynomial that stays within ±1 on center ± radius
// and rises steeply above. Its degree is odd, so an eigenvalue below that
// interval turns negative and is never taken for a large one.
type filter struct {
	degree         int
	center, radius float64
}

// filter returns the filter of the highest degree, up to maxDegree, that
// magnifies the top of the spectrum by at most maxGain. Rounding errors grow
// with the gain.
func (v survey) filter(maxDegree int, maxGain float64) filter {
	for degree := maxDegree | 1; degree > 1 && v.cut-v.bottom > 1e-6*v.norm(); degree -= 2 {
		// Ending a little short lifts an eigenvalue at the cut itself to 1.5.
		radius := (v.cut - v.bottom) / 2 * (1 - 0.25/float64(degree*degree))
		f := filter{degree, v.bottom + radius, radius}
		if float64(degree)*math.Acosh((v.top-f.center)/radius) <= math.Acosh(maxGain) {
			return f
		}
	}
	if v.norm() == 0 {
		return filter{degree: 1, radius: 1}
	}
	return filter{degree: 1, radius: v.norm()}
}

func (f filter) steps() []simd.Step {
	steps := []simd.Step{{A: 1 / f.radius, B: -f.center / f.radius}}
	for len(steps) < f.degree {
		steps = append(steps, simd.Step{A: 2 / f.radius, B: -2 * f.center / f.radius, C: -1})
	}
	return steps
}

// undo takes a Ritz value and residual of the filtered operator, and returns the
// value and a bound on the residual for the operator itself. The bound is
// infinite for a value that does not stand out of the damped interval.
func (f filter) undo(value, residual float64) (float64, float64) {
	switch {
	case f.degree == 1:
		return f.center + f.radius*value, f.radius * residual
	case value <= 1:
		return f.center + f.radius, math.Inf(1)
	}
	x := math.Cosh(math.Acosh(value) / float64(f.degree))
	return f.center + f.radius*x, residual * f.radius * (x + 1) / (value - 1)
}
