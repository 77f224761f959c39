package cluster

import (
	"context"
	"errors"

	"github.com/strata/strata/csr"
)

// AlphaBeta finds overlapping (α,β)-clusters.
type AlphaBeta struct {
	// Alpha is 0.5 if nil, since 0 is a valid choice.
	Alpha *float64
	// Beta is 1 if 0.
	Beta float64
	// MinSize is 5 if 0. MaxSize is no limit if 0.
	MinSize, MaxSize int
}

// A Champion is the member of a cluster with the fewest neighbours outside it,
// and the tightest bounds that the cluster meets.
type Champion struct {
	Vertex           uint32
	Rho, Alpha, Beta float64
}

// Cover returns the clusters of g and the champion of each.
func (m AlphaBeta) Cover(context.Context, *csr.Graph) (Cover, []Champion, error) {
	return nil, nil, errors.New("the search for (α,β)-clusters is not implemented")
}
