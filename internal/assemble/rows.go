package assemble

import (
	"context"
	"io"

	"github.com/strata/strata/internal/mem"
	"github.com/strata/strata/internal/par"
	"github.com/strata/strata/internal/progress"
	"github.com/strata/strata/internal/simd"
)

// Streams take the arrays that have an entry for each arc, from first to last.
// Directions and Weights are nil for a graph that has none.
type Streams struct {
	Adjacency, Directions, Weights io.Writer
}

// A rowWriter sorts shares of arcs on all workers and writes them in order.
type rowWriter struct {
	Streams
	coding
	plain   bool
	offsets []uint64
	starts  []uint64 // nil if plain
	sorters *par.Local[sorter]
	pending uint8 // the directions that do not yet fill a byte
}

// A piece is a share in its final form.
type piece struct {
	share
	adjacency  []byte
	directions []byte
	weights    []float64
}

func newRowWriter(nodes int, plain bool, to Streams) *rowWriter {
	w := &rowWriter{
		Streams: to, coding: newCoding(nodes), plain: plain,
		offsets: mem.Make[uint64](nodes + 1), sorters: par.NewLocal[sorter](nil),
	}
	if !plain {
		w.starts = mem.Make[uint64](nodes + 1)
	}
	return w
}

// write writes the rows of the shares, which cover all vertices in order. For
// each, fill must leave its arcs in the sorter, sorted and tagged with their
// directions.
func (w *rowWriter) write(ctx context.Context, name string, shares []share, fill func(*sorter, share) error) error {
	stage := progress.Start(ctx, name, int64(len(w.offsets)-1))
	defer stage.End()
	err := par.Pipeline[piece]{
		Next: func(p *piece, index int) (bool, error) {
			if index < len(shares) {
				p.share = shares[index]
			}
			return index < len(shares), nil
		},
		Work: func(worker int, p *piece) error {
			s := w.sorters.Get(worker)
			err := fill(s, p.share)
			if err == nil {
				w.encode(p, s)
			}
			return err
		},
		Commit: func(p *piece) error {
			stage.Add(int64(p.hi - p.lo))
			return w.commit(p)
		},
	}.Run(ctx)
	if err == nil && w.Directions != nil && w.offsets[len(w.offsets)-1]%4 != 0 {
		_, err = w.Directions.Write([]byte{w.pending})
	}
	if err == nil && !w.plain {
		_, err = w.Adjacency.Write(make([]byte, simd.ReadSlack))
	}
	return err
}

// encode turns sorted arcs into a piece, and notes the ends of its rows,
// counted from the start of the piece.
func (w *rowWriter) encode(p *piece, s *sorter) {
	arcs, c := s.arcs, w.coding
	p.arcs = len(arcs)
	ends, targets := w.offsets[p.lo+1:p.hi+1], mem.View[uint32](mem.Bytes(s.spareArcs))[:len(arcs)]
	for i, arc := range arcs {
		targets[i], ends[c.source(arc)] = c.target(arc), uint64(i+1)
	}
	for i := 1; i < len(ends); i++ {
		ends[i] = max(ends[i], ends[i-1]) // an empty row
	}
	if w.plain {
		p.adjacency = append(p.adjacency[:0], mem.Bytes(targets)...)
	} else {
		packed := mem.Resize(p.adjacency, simd.MaxPackedSize(len(ends), len(arcs)))
		size, begin := 0, uint64(0)
		for i, end := range ends {
			size += simd.EncodeRow(packed[size:], targets[begin:end])
			w.starts[int(p.lo)+1+i], begin = uint64(size), end
		}
		p.adjacency = packed[:size]
	}
	if w.Directions != nil {
		p.directions = mem.Resize(p.directions, len(arcs)/4+2)
		clear(p.directions)
		for i, arc := range arcs {
			p.directions[i/4] |= uint8(arc%4) << (uint(i) % 4 * 2)
		}
	}
	p.weights = append(p.weights[:0], s.weights...)
}

// commit appends a piece to the streams.
func (w *rowWriter) commit(p *piece) error {
	for v := p.lo + 1; v <= p.hi; v++ {
		w.offsets[v] += w.offsets[p.lo]
		if !w.plain {
			w.starts[v] += w.starts[p.lo]
		}
	}
	_, err := w.Adjacency.Write(p.adjacency)
	if err == nil && w.Weights != nil {
		_, err = w.Weights.Write(mem.Bytes(p.weights))
	}
	if err == nil && w.Directions != nil {
		carried := int(w.offsets[p.lo] % 4)
		for i, b := range p.directions {
			p.directions[i], w.pending = b<<(2*carried)|w.pending, b>>(8-2*carried)
		}
		whole := (carried + p.arcs) / 4
		w.pending = p.directions[whole]
		_, err = w.Directions.Write(p.directions[:whole])
	}
	return err
}
