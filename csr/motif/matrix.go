package motif

import (
	"context"
	"fmt"
	"strings"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/internal/mem"
	"github.com/strata/strata/internal/par"
	"github.com/strata/strata/internal/store"
	"github.com/strata/strata/internal/triangle"
)

// shapes describes M1 to M7, in that order.
var shapes = [...]triangle.Shape{
	{AB: csr.Out, AC: csr.In, BC: csr.Out},
	{AB: csr.Both, AC: csr.In, BC: csr.Out},
	{AB: csr.Both, AC: csr.In, BC: csr.Both},
	{AB: csr.Both, AC: csr.Both, BC: csr.Both},
	{AB: csr.Out, AC: csr.Out, BC: csr.Out},
	{AB: csr.Both, AC: csr.In, BC: csr.In},
	{AB: csr.Both, AC: csr.Out, BC: csr.Out},
}

// Matrix returns the motif adjacency matrix W, in which W[i][j] is the number of
// instances of m that hold both i and j. It is an undirected, weighted graph in
// the plain layout, on the vertices of g, with an edge for each entry that is not
// 0. It shares its ids with g, so the file of a mapped g must stay open.
//
// If there is no instance, the error wraps [ErrAbsent] and names the motifs that
// do occur. The cost is about that of [Support], plus 24 bytes an edge of W.
func Matrix(ctx context.Context, g *csr.Graph, m Motif) (*csr.Graph, error) {
	var (
		counts []uint32
		err    error
	)
	switch {
	case m >= endOfMotifs:
		return nil, fmt.Errorf("unknown motif %v; use a constant of package motif", m)
	case m <= Triangle, m == M4 && !g.Directed():
		counts, err = triangle.Support(ctx, g)
	case !g.Directed():
		return nil, absent(ctx, g, m)
	default:
		counts, err = triangle.ShapeSupport(ctx, g, shapes[m-M1])
	}
	if err != nil {
		return nil, err
	}
	w, err := weighBy(ctx, g, counts)
	mem.Release(counts)
	if err == nil && w.Edges() == 0 {
		return nil, absent(ctx, g, m)
	}
	return w, err
}

// weighBy returns the arcs of g that have a count, with that as their weight.
func weighBy(ctx context.Context, g *csr.Graph, counts []uint32) (*csr.Graph, error) {
	from, offsets := store.Unseal((*store.Sealed)(g)), g.Offsets()
	w := store.Arrays{Offsets: mem.Make[uint64](g.Nodes() + 1), Ranks: from.Ranks, Names: from.Names}
	err := par.Rows(ctx, offsets, func(_ int, s par.Span) {
		for v := s.Lo; v < s.Hi; v++ {
			var degree uint64
			for _, count := range counts[offsets[v]:offsets[v+1]] {
				degree += positive(count)
			}
			w.Offsets[v+1] = degree
		}
	})
	if err != nil {
		return nil, err
	}
	for v := range g.Nodes() {
		w.Offsets[v+1] += w.Offsets[v]
	}

	arcs, readers := int(w.Offsets[g.Nodes()]), par.NewLocal(g.Reader)
	w.Neighbors, w.Weights = mem.Make[uint32](arcs), mem.Make[float64](arcs)
	err = par.Rows(ctx, offsets, func(worker int, s par.Span) {
		rows, counts := readers.Get(worker).Rows(s.Lo, s.Hi), counts[offsets[s.Lo]:]
		// Every arc is written, and only those with a count advance.
		for i, to, end := 0, w.Offsets[s.Lo], w.Offsets[s.Hi]; to < end; i++ {
			w.Neighbors[to], w.Weights[to] = rows[i], float64(counts[i])
			to += positive(counts[i])
		}
	})
	if err != nil {
		return nil, err
	}
	return (*csr.Graph)(store.Seal(w)), nil
}

// positive returns 1 if count is, and otherwise 0, without a branch.
func positive(count uint32) uint64 { return -uint64(count) >> 63 }

// absent returns the error for a motif that g has no instance of.
func absent(ctx context.Context, g *csr.Graph, m Motif) error {
	var names []string
	if m > Triangle {
		counts, err := triangle.Census(ctx, g, shapes[:])
		if err != nil {
			return err
		}
		for i, count := range counts {
			if count > 0 {
				names = append(names, (M1 + Motif(i)).String())
			}
		}
	}
	if len(names) == 0 {
		return fmt.Errorf("%v: %w, which has no triangle of any kind; use a method that works on edges", m, ErrAbsent)
	}
	kind := ""
	if !g.Directed() {
		kind = ", which is undirected"
	}
	return fmt.Errorf("%v: %w%s; choose one that does: %v, %s", m, ErrAbsent, kind, Triangle, strings.Join(names, ", "))
}
