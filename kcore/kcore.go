// Package kcore peels a graph into its cores.
package kcore

import (
	"context"

	"github.com/strata/strata/csr"
)

// Coreness returns, for each vertex, the largest k for which it lies in a
// subgraph of minimum degree k. Directions and weights are ignored.
func Coreness(ctx context.Context, g *csr.Graph) ([]int32, error) { return peel(ctx, g, false) }

// TotalCoreness is like [Coreness], with in-degree plus out-degree as the
// degree: a neighbour joined both ways counts twice. On an undirected graph it
// equals Coreness.
func TotalCoreness(ctx context.Context, g *csr.Graph) ([]int32, error) {
	return peel(ctx, g, g.Directed())
}
