package table

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/internal/par"
)

// ByEdge returns a table with a row for each edge of g, in ascending order of
// its ids. Its first columns are "source", the lower id, and "target"; fill adds
// the others, given the number of the arc.
func ByEdge(g *csr.Graph, columns []string, fill func(r *Row, arc uint64)) Grouped {
	return edgeRows(g, append([]string{"source", "target"}, columns...), func(r *Row, u, v uint32, arc uint64) {
		r.ID(g, u)
		r.ID(g, v)
		fill(r, arc)
	})
}

// WriteCounts writes g, whose weights must be whole numbers, as a symmetric
// Matrix Market file. Rows and columns are in ascending order of id, so g must
// not be a subgraph. The comment is one line.
func WriteCounts(ctx context.Context, w io.Writer, g *csr.Graph, comment string) error {
	const head = "%%%%MatrixMarket matrix coordinate integer symmetric\n%% %s\n%d %[2]d %d\n"
	if _, err := fmt.Fprintf(w, head, comment, g.Nodes(), g.Edges()); err != nil {
		return err
	}
	weights := g.Weights()
	return edgeRows(g, nil, func(r *Row, u, v uint32, arc uint64) {
		r.Int(int64(g.Rank(v)) + 1) // the format wants the lower triangle
		r.Int(int64(g.Rank(u)) + 1)
		r.Int(int64(weights[arc]))
	}).Write(ctx, w, ' ')
}

// edgeRows gives each edge a row, as the arc from u to a v of higher id. The
// neighbours of a vertex are sorted as it is written, so memory does not grow
// with the edges.
func edgeRows(g *csr.Graph, header []string, fill func(r *Row, u, v uint32, arc uint64)) Grouped {
	order, offsets := g.ByID(), g.Offsets()
	readers, scratch := par.NewLocal(g.Reader), par.NewLocal[[]uint64](nil)
	return Grouped{
		header: header,
		groups: len(order),
		size:   func(i int) int { return 1 + g.Degree(order[i])/2 },
		fill: func(r *Row, worker, i int) {
			u := order[i]
			row, keys := readers.Get(worker).Row(u), (*scratch.Get(worker))[:0]
			for place, v := range row {
				if rank := g.Rank(v); rank > g.Rank(u) {
					keys = append(keys, uint64(rank)<<32|uint64(place))
				}
			}
			slices.Sort(keys)
			for _, key := range keys {
				place := uint32(key)
				fill(r, u, row[place], offsets[u]+uint64(place))
				r.end()
			}
			*scratch.Get(worker) = keys
		},
	}
}
