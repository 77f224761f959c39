package eigen

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A lanczos is a block Krylov decomposition of the filtered operator F, in the
// complement of some locked vectors: F·basis = basis·t + next·link·Eᵀ, where E
// picks the last panel.
type lanczos struct {
	*space
	filter filter
	locked []panel
	basis  []panel
	next   panel
	t      *mat.SymDense
	link   square
	recent int // how many panels, at the end of basis, F couples to next

	values  []float64 // of t, as of the last call of project
	vectors *mat.Dense
	checked map[int][]pair // the panels of Ritz vectors measured since then
}

// newLanczos takes over start. The basis may grow to limit panels.
func newLanczos(s *space, f filter, locked []panel, start panel, limit int) *lanczos {
	s.orthonormalize(start, locked, len(locked))
	return &lanczos{space: s, filter: f, locked: locked, next: start, t: mat.NewSymDense(limit*width, nil)}
}

// extend adds a panel to the basis.
func (l *lanczos) extend() {
	w, last := l.take(), len(l.basis)
	l.recur(w, l.next, l.filter.steps()...)
	l.basis = append(l.basis, l.next)
	h, link := l.orthonormalize(w, slices.Concat(l.locked, l.basis), l.recent+1)
	for p, block := range h[len(l.locked):] {
		for i, x := range block {
			l.t.SetSym(p*width+i/width, last*width+i%width, x)
		}
	}
	l.next, l.link, l.recent = w, link, 1
}

// project finds the Ritz pairs of the basis.
func (l *lanczos) project() {
	l.values, l.vectors = l.decompose(l.t, len(l.basis)*width)
	l.checked = map[int][]pair{}
}

// within reports whether Ritz pair j has a residual of at most goal. In a cluster
// of eigenvalues the bound is far too high, so a near miss is measured.
func (l *lanczos) within(j int, goal float64) bool {
	if _, bound := l.estimate(j); bound <= goal || bound > 30*goal {
		return bound <= goal
	}
	first := j - j%width
	if l.checked[first] == nil {
		x := []panel{l.take()}
		l.combine(x, l.basis, [][]square{l.ritzPanel(first, first+width)})
		l.checked[first] = l.measure(x, width)
		l.give(x...)
	}
	return l.checked[first][j%width].residual <= goal
}

// ritzPanel returns the coefficients of Ritz vectors lo to hi−1 in the basis.
func (l *lanczos) ritzPanel(lo, hi int) []square {
	c := make([]square, len(l.basis))
	for i := range l.values {
		copy(c[i/width][i%width*width:], l.vectors.RawRowView(i)[lo:hi])
	}
	return c
}

// estimate returns Ritz value j of the operator, and a bound on its residual.
func (l *lanczos) estimate(j int) (value, residual float64) {
	for row := range slices.Chunk(l.link[:], width) {
		sum := 0.0
		for i, x := range row {
			sum += x * l.vectors.At(len(l.values)-width+i, j)
		}
		residual = math.Hypot(residual, sum)
	}
	return l.filter.undo(l.values[j], residual)
}

// restart shrinks the basis to its best count Ritz vectors. Columns that are
// left over in the last panel become zero, so only whole panels can be extended.
func (l *lanczos) restart(count int) {
	if l.err != nil {
		return
	}
	keep := panelsFor(count)
	c := make([][]square, keep)
	for p := range c {
		c[p] = l.ritzPanel(p*width, min(count, (p+1)*width))
	}
	l.t.Zero()
	for j := range count {
		l.t.SetSym(j, j, l.values[j])
	}
	l.combine(l.basis[:keep], l.basis, c)
	l.give(l.basis[keep:]...)
	l.basis, l.recent = l.basis[:keep], keep
}

// fold ends the decomposition and returns the sum of its first panels, from
// which a new one soon recovers the vectors in them.
func (l *lanczos) fold(panels int) panel {
	l.combine([]panel{l.next}, l.basis[:panels], [][]square{slices.Repeat([]square{identity()}, panels)})
	l.give(l.basis...)
	return l.next
}
