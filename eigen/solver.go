package eigen

import (
	"context"
	"math"
	"slices"

	"github.com/strata/strata/internal/par"
	"github.com/strata/strata/internal/progress"
)

const (
	epsilon = 0x1p-52
	// degreeLimit ends the growth of a filter on a hard spectrum.
	degreeLimit = 400
	// stepCost is the dense work of a Lanczos step, in products with a panel.
	stepCost = 8
)

// A solver steers Lanczos searches until the k largest pairs are locked.
type solver struct {
	space
	stage *progress.Stage

	spectrum  survey
	goal      float64 // the residual to reach
	maxDegree int
	maxGain   float64
	panels    int // for locked vectors and the basis together
	budget    int // products with a panel that are still allowed

	locked []panel
	pairs  []pair // of the locked vectors, by falling value
}

func solveSparse(ctx context.Context, op Operator, k int, o Options) (*Result, error) {
	s := &solver{
		space:  space{ctx: ctx, op: op, n: op.Size(), seed: o.Seed, stripes: par.NewLocal[[]float64](nil)},
		stage:  progress.Start(ctx, "eigenvectors", 0),
		panels: o.basisPanels(k),
		// Each digit takes about as many products, and a step should not overshoot.
		maxDegree: int(min(max(-4*math.Log10(o.tol())-1, 11), 23)),
	}
	defer s.stage.End()
	s.budget = max(600*s.panels, min(200_000, 500_000_000/s.n)) // small problems can afford more
	s.spectrum = s.survey(k, 2*s.maxDegree+6)
	if s.err != nil {
		return nil, s.err
	}
	norm := s.spectrum.norm()
	s.goal = max(o.tol()*min(1, norm), 1e-12*norm)
	// Eigenvalues within a few residuals need not be told apart, and a lower cut
	// then buys a stronger damping of the rest.
	s.spectrum.cut -= min(8*s.goal, (s.spectrum.cut-s.spectrum.bottom)/8)
	// A step that damps by more than the tolerance asks for wastes products.
	s.maxGain = min(1e8, 0.01*s.goal/norm/epsilon, max(1e5, 0.2*norm/s.goal))

	var converged bool
	s.locked, converged = s.search(k, func(l *lanczos) bool {
		for j := k - 1; j >= 0; j-- { // the last is the likeliest to fail
			if !l.within(j, 0.9*s.goal) {
				return false
			}
		}
		return true
	})
	s.pairs = s.measure(s.locked, k)
	sortPairs(s.pairs)
	if converged && s.mayLackCopies() {
		// The filter magnifies the square of the error in a locked vector.
		s.maxGain = min(s.maxGain, 0.1*(norm/s.goal)*(norm/s.goal))
		for found := true; found && converged; {
			found, converged = s.searchAfresh()
		}
	}
	progress.Record(ctx, "eigen_products", s.products)
	progress.Record(ctx, "eigen_panel_passes", s.passes)
	r := s.result(s.pairs)
	if s.err != nil {
		return nil, s.err
	}
	r.Converged = converged && slices.Max(r.Residuals) <= s.goal
	return r, nil
}

// search runs Lanczos from a random panel, outside the locked vectors, until
// done accepts it or the budget is spent. It returns the best count Ritz vectors.
func (s *solver) search(count int, done func(*lanczos) bool) (vectors []panel, converged bool) {
	wanted, limit := panelsFor(count), s.panels-len(s.locked)
	keep := wanted + (limit-wanted)/3
	l := newLanczos(&s.space, s.spectrum.filter(s.maxDegree, s.maxGain), s.locked, s.randomPanel(), limit)
	for steps, unchecked := 0, 0; s.err == nil; {
		l.extend()
		s.stage.Add(1)
		s.budget -= l.filter.degree + stepCost
		steps, unchecked = steps+1, unchecked+1
		// In the first steps a small residual may only mean that a rare
		// eigenvalue has not surfaced. Later, projecting costs the cube of the
		// basis and waits until the steps since the last time have cost more.
		size := len(l.basis)
		if size < limit && (steps < wanted+2 || unchecked*s.n < 32*size*size*size) {
			continue
		}
		unchecked = 0
		if l.project(); s.err != nil {
			break
		}
		if converged = done(l); converged || s.budget <= 0 {
			l.restart(count)
			s.give(l.next)
			return l.basis, converged
		}
		if size < limit {
			continue
		}
		l.restart(keep * width)
		if steps >= 5*s.panels {
			if f, better := s.retune(l, count); better {
				l = newLanczos(&s.space, f, s.locked, l.fold(wanted), limit)
			}
			steps = len(l.basis)
		}
	}
	return nil, false
}

// retune moves the cut to the lowest Ritz vector of a slow search, just after a
// restart. A new filter discards the Krylov space, so it is better only if it is
// much steeper, or if the old one damps a wanted value.
func (s *solver) retune(l *lanczos, count int) (f filter, better bool) {
	pairs := s.measure(l.basis, len(l.basis)*width)
	sortPairs(pairs)
	s.spectrum.top = max(s.spectrum.top, pairs[0].value)
	s.spectrum.cut = pairs[len(pairs)-1].value
	s.maxDegree = min(4*s.maxDegree, degreeLimit)
	f = s.spectrum.filter(s.maxDegree, s.maxGain)
	return f, f.degree >= 2*l.filter.degree || l.filter.degree > 1 && l.values[count-1] <= 1
}

// mayLackCopies reports whether a value above the k-th is there nearly as often
// as one block can see it. Any other has shown all its copies. Values count as
// equal unless they differ by much more than their residuals.
func (s *solver) mayLackCopies() bool {
	const copies = width - 2
	for i := 0; i+copies <= len(s.pairs) && s.pairs[i].value > s.floor(); i++ {
		blur := 1e-13 * s.spectrum.norm()
		for _, p := range s.pairs[i:][:copies] {
			blur = max(blur, p.residual)
		}
		if s.pairs[i].value-s.pairs[i+copies-1].value <= 10*blur {
			return true
		}
	}
	return false
}

// floor returns the value that a new pair must exceed to displace the k-th.
func (s *solver) floor() float64 { return s.pairs[len(s.pairs)-1].value + s.goal }

// searchAfresh looks for pairs above the floor, and locks them in place of the
// lowest.
func (s *solver) searchAfresh() (found, converged bool) {
	floor, above := s.floor(), 0
	vectors, converged := s.search(width, func(l *lanczos) bool {
		for above = 0; above < width; {
			value, _ := l.estimate(above)
			if value <= floor {
				// With nothing found, this value must be known to stay below.
				return above > 0 || l.within(0, max(s.goal, 0.01*(floor-value)))
			}
			if !l.within(above, 0.9*s.goal) {
				return false
			}
			above++
		}
		return true
	})
	if !converged {
		return false, false
	}
	for _, p := range s.measure(vectors, above) {
		if lowest := &s.pairs[len(s.pairs)-1]; p.value > s.floor() {
			s.eachBlock(func(_, lo, hi int) {
				for i := lo; i < hi; i++ {
					lowest.vector[i*width] = p.vector[i*width]
				}
			})
			lowest.value, lowest.residual, found = p.value, p.residual, true
			sortPairs(s.pairs)
		}
	}
	s.give(vectors...)
	return found, true
}
