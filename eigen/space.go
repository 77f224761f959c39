package eigen

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/strata/strata/internal/mem"
	"github.com/strata/strata/internal/par"
	"github.com/strata/strata/internal/random"
	"github.com/strata/strata/internal/simd"
)

const (
	width = simd.PanelWidth
	// stripe is how many values of a panel are worked on at a time: two
	// stripes fit the first-level cache.
	stripe = 128 * width
)

// A panel is a row-major block of width vectors.
type panel = []float64

// A square holds the coefficients between two panels.
type square = simd.Square

func panelsFor(vectors int) int { return par.Blocks(vectors, width) }

// A space does all the work on vectors of length n. After an error its methods
// do nothing, so callers need to look at err only where they loop.
type space struct {
	ctx context.Context
	op  Operator
	n   int
	err error

	seed    uint64 // advances with each draw
	spare   []panel
	stripes *par.Local[[]float64]

	products int // of the operator with one vector
	passes   int // over one panel
}

// take returns a panel with unspecified contents.
func (s *space) take() panel {
	if last := len(s.spare) - 1; last >= 0 {
		p := s.spare[last]
		s.spare = s.spare[:last]
		return p
	}
	return mem.Make[float64](s.n * width)
}

func (s *space) give(panels ...panel) { s.spare = append(s.spare, panels...) }

// blockRows depends on n alone, which fixes the order of every sum.
func (s *space) blockRows() int { return 2048 * par.Blocks(s.n, 2048*512) }

func (s *space) eachBlock(do func(worker, lo, hi int)) {
	if s.err == nil {
		s.err = par.Range(s.ctx, s.n, s.blockRows(), do)
	}
}

// sum adds up the size partial sums that add makes for each block of rows.
func (s *space) sum(size int, add func(sums []float64, lo, hi int)) []float64 {
	partial := make([]float64, size*par.Blocks(s.n, s.blockRows()))
	s.eachBlock(func(_, lo, hi int) { add(partial[lo/s.blockRows()*size:][:size], lo, hi) })
	total := partial[:size]
	for at := size; at < len(partial); at += size {
		floats.Add(total, partial[at:][:size])
	}
	if s.err == nil && !finite(floats.Norm(total, 1)) {
		s.err = errNotFinite
	}
	return total
}

// randomize fills every stride-th value of x, from first on.
func (s *space) randomize(x []float64, first, stride int) {
	s.seed = random.Derive(s.seed, 0)
	s.eachBlock(func(_, lo, hi int) {
		stream := random.New(s.seed, uint64(lo))
		for i := lo; i < hi; i++ {
			x[i*stride+first] = stream.Float64() - 0.5
		}
	})
}

func (s *space) randomPanel() panel {
	p := s.take()
	for j := range width {
		s.randomize(p, j, width)
	}
	return p
}

// dots returns pᵀ·w for each p of panels.
func (s *space) dots(panels []panel, w panel) []square {
	s.passes += len(panels)
	sums := s.sum(len(panels)*len(square{}), func(sums []float64, lo, hi int) {
		squares := mem.View[square](mem.Bytes(sums))
		for at := lo * width; at < hi*width; at += stripe {
			end := min(at+stripe, hi*width)
			for i, p := range panels {
				simd.PanelDot(&squares[i], p[at:end], w[at:end])
			}
		}
	})
	return mem.View[square](mem.Bytes(sums))
}

// combine sets dst[j] to the sum of src[i]·c[j][i]. It goes a stripe at a time,
// so dst may share panels with src, and each is read from memory once.
func (s *space) combine(dst, src []panel, c [][]square) {
	s.passes += len(dst) * len(src)
	s.eachBlock(func(worker, lo, hi int) {
		sums := mem.Resize(*s.stripes.Get(worker), len(dst)*stripe)
		*s.stripes.Get(worker) = sums
		for at := lo * width; at < hi*width; at += stripe {
			end := min(at+stripe, hi*width)
			clear(sums)
			for j := range dst {
				for i, p := range src {
					simd.PanelMul(sums[j*stripe:], p[at:end], &c[j][i])
				}
			}
			for j, p := range dst {
				copy(p[at:end], sums[j*stripe:])
			}
		}
	})
}

// recur sets dst to the end of a recurrence from src, for blocks of at most
// width columns.
func (s *space) recur(dst, src []float64, steps ...simd.Step) {
	if s.err != nil {
		return
	}
	columns, scratch := len(src)/s.n, s.take()
	defer s.give(scratch)
	s.products += columns * len(steps)
	if op, ok := s.op.(recurrer); ok {
		s.err = op.Recur(s.ctx, dst, src, scratch[:len(src)], columns, steps)
		return
	}
	product := s.take()
	defer s.give(product)
	// The two blocks take turns, and the last turn must be that of dst.
	turns := [2][]float64{scratch[:len(src)], dst}
	before, current := src, src
	for j, step := range steps {
		next := turns[(len(steps)-j)%2]
		if s.err == nil {
			s.err = s.op.Apply(s.ctx, product[:len(src)], current, columns)
		}
		s.eachBlock(func(_, lo, hi int) {
			for i := lo * columns; i < hi*columns; i++ {
				next[i] = step.A*product[i] + step.B*current[i] + step.C*before[i]
			}
		})
		before, current = current, next
	}
}
