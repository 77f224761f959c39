package cluster

import (
	"context"
	"errors"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/csr/motif"
	"github.com/strata/strata/internal/progress"
)

// A motifFallback is a base method for the small pieces of a shell, many of
// which lack the motif that was asked for.
type motifFallback struct{ asked, otherwise Method }

// withMotifFallback returns base, made to do without its motif where it must.
func withMotifFallback(ctx context.Context, base Method) Method {
	var asked motif.Motif
	var otherwise Method
	switch m := base.(type) {
	case Motif:
		asked, m.Motif = m.Motif, 0
		otherwise = m
	case KCoreMotif:
		asked, m.Motif = m.Motif, 0
		otherwise = m
	}
	if asked == 0 {
		return base
	}
	progress.Noticef(ctx, "a piece of a shell that lacks %v is clustered by its triangles, or else by its edges", asked)
	return motifFallback{base, otherwise}
}

func (m motifFallback) Cluster(ctx context.Context, g *csr.Graph) (Partition, error) {
	p, err := m.asked.Cluster(ctx, g)
	if errors.Is(err, motif.ErrAbsent) {
		return m.otherwise.Cluster(ctx, g)
	}
	return p, err
}
