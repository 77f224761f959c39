package graphio

import (
	"context"
	"io"

	"github.com/strata/strata/internal/progress"
	rows "github.com/strata/strata/internal/table"
)

// writeEdgeList writes a table with a header, which declares the weights and
// keeps the first edge from being taken for anything else.
func (e *export) writeEdgeList(ctx context.Context, w io.Writer) error {
	header := []string{"source", "target"}
	if e.weights != nil {
		header = append(header, "weight")
	}
	// CSV has no comments, so there Gephi's column declares undirected edges.
	typed := e.Format == CSV && !e.g.Directed()
	if typed {
		header = append(header, "type")
	}
	if e.Labels != nil {
		header = append(header, "source_cluster", "target_cluster")
	}
	if e.isolated > 0 {
		progress.Noticef(ctx, "an edge list cannot hold isolated nodes, and %d are left out; GraphML keeps them", e.isolated)
	}
	format := rows.TSV
	if e.Format == CSV {
		format = rows.CSV
	}
	if !e.g.Directed() && !typed {
		if _, err := io.WriteString(w, "# Undirected graph\n"); err != nil {
			return err
		}
	}
	return e.listing(ctx, header, func(r *rows.Row, u uint32, to rows.Neighbor) {
		r.ID(e.g, u)
		r.ID(e.g, to.Vertex)
		if e.weights != nil {
			r.Float(e.weight(u, to))
		}
		if typed {
			r.Text("Undirected")
		}
		if e.Labels != nil {
			e.label(r, u)
			e.label(r, to.Vertex)
		}
	}).Write(ctx, w, format)
}
