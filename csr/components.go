package csr

import (
	"context"

	"github.com/strata/strata/internal/forest"
	"github.com/strata/strata/internal/par"
)

// Components returns the connected component of each vertex and their number.
// Directions are ignored. Components are numbered from 0 in the order of their
// lowest vertices.
func (g *Graph) Components(ctx context.Context) (component []int32, count int, err error) {
	sets, offsets, readers := forest.New(g.Nodes()), g.Offsets(), par.NewLocal(g.Reader)
	err = par.Rows(ctx, offsets, func(worker int, s par.Span) {
		rows := readers.Get(worker).Rows(s.Lo, s.Hi)
		for v := s.Lo; v < s.Hi; v++ {
			for _, u := range rows[offsets[v]-offsets[s.Lo] : offsets[v+1]-offsets[s.Lo]] {
				if u > v {
					break
				}
				sets.Union(u, v)
			}
		}
	})
	if err != nil {
		return nil, 0, err
	}
	component, count = sets.Labels()
	return component, count, nil
}
