package assemble

import (
	"context"
	"slices"

	"github.com/strata/strata/internal/mem"
	"github.com/strata/strata/internal/par"
	"github.com/strata/strata/internal/store"
)

// A Draft is a whole graph whose vertices do not have their final numbers yet.
type Draft struct {
	store.Arrays
	// Loops and Repeats count the edges that were dropped and merged.
	Loops, Repeats int64

	order []uint32 // the vertex of the draft for each final number
	scale float64  // of the weights
}

// Copy returns the draft of a finished graph, which keeps its vertex numbers.
func Copy(a *store.Arrays) (*Draft, error) {
	d := &Draft{Arrays: *a, order: mem.Sequence[uint32](a.Nodes()), scale: 1}
	if len(d.Offsets) == 0 {
		d.Offsets = []uint64{0}
	}
	ranks := slices.Sorted(slices.Values(a.Ranks))
	if a.Ranks == nil {
		ranks = d.order
	}
	// A subgraph shares the whole graph's table of ids; keep only its own.
	d.Ranks = slices.Clone(a.Ranks)
	for v, rank := range d.Ranks {
		place, _ := slices.BinarySearch(ranks, rank)
		d.Ranks[v] = uint32(place)
	}
	var err error
	d.Names, err = a.Names.Select(ranks)
	return d, err
}

// Arcs returns the number of arcs.
func (d *Draft) Arcs() uint64 { return d.Offsets[d.Nodes()] }

// Write sends the final rows to the streams. It returns the rest of the graph:
// the arrays that have an entry for each vertex.
func (d *Draft) Write(ctx context.Context, plain bool, to Streams) (store.Arrays, error) {
	number := mem.Make[uint32](d.Nodes())
	defer mem.Release(number)
	w := newRowWriter(d.Nodes(), plain, to)
	for final, v := range d.order {
		number[v] = uint32(final)
		w.offsets[final+1] = d.Offsets[v+1] - d.Offsets[v]
	}
	for v := range d.Nodes() {
		w.offsets[v+1] += w.offsets[v]
	}
	var shares []share
	for _, s := range par.Spans(w.offsets) {
		shares = append(shares, share{s.Lo, s.Hi, int(w.offsets[s.Hi] - w.offsets[s.Lo])})
	}
	clear(w.offsets)

	err := w.write(ctx, "write", shares, func(s *sorter, part share) error {
		d.load(s, part, number)
		s.sort(w.coding, part.hi-part.lo)
		return nil
	})
	ranks := d.order
	if d.Ranks != nil {
		ranks = d.Ranks // a copy, whose order is the identity
	}
	return store.Arrays{Offsets: w.offsets, Starts: w.starts, Ranks: ranks, Names: d.Names}, err
}

// load puts the arcs of a share of the final vertices into s.
func (d *Draft) load(s *sorter, part share, number []uint32) {
	s.reset(part.arcs, d.Weights != nil)
	c, at := newCoding(d.Nodes()), 0
	for source, v := range d.order[part.lo:part.hi] {
		row, first := d.Rows(v, v+1, &s.row), d.Offsets[v]
		arcs, base := s.arcs[at:at+len(row)], c.arc(uint32(source), 0, 0)
		for i, u := range row {
			arcs[i] = base | uint64(number[u])<<tagBits
		}
		if d.Directions != nil {
			for i := range arcs {
				arcs[i] |= uint64(d.Direction(first + uint64(i)))
			}
		}
		if d.Weights != nil {
			for i := range arcs {
				s.weights[at+i] = d.scale * d.Weights[first+uint64(i)]
			}
		}
		at += len(row)
	}
}

// Build returns the final graph in memory.
func (d *Draft) Build(ctx context.Context, plain bool) (store.Arrays, error) {
	need := 20*float64(d.Nodes()) + float64(len(d.Packed)+len(d.Directions)+8*len(d.Weights))
	if err := mem.Require(need, "the graph", "convert it to a .csr file, which is mapped from the disk"); err != nil {
		return store.Arrays{}, err
	}
	var to scrolls
	for i, size := range scrollSizes(d.Nodes(), int(d.Arcs()), d.Directions != nil, d.Weights != nil) {
		if size >= 0 {
			to[i] = newScroll(size)
		}
	}
	a, err := d.Write(ctx, plain, to.streams())
	if err != nil {
		return a, err
	}
	err = to.attach(&a)
	return a, err
}
