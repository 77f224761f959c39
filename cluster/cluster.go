// Package cluster finds the communities of a graph.
//
// A method is a small struct whose zero value is a good default. Every method
// gives the same result for the same graph, options and seed, at any number of
// threads and in either layout; for methods that work in floating point this
// holds on one kind of processor. Disconnected graphs, isolated nodes and
// graphs without edges are ordinary input.
package cluster

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/internal/mem"
)

// A Method divides the vertices of a graph into clusters.
type Method interface {
	Cluster(ctx context.Context, g *csr.Graph) (Partition, error)
}

// A Partition holds the cluster of each vertex. The methods of this package
// number clusters from 0 by falling size, and those of equal size by their
// lowest ids.
type Partition []int32

// None marks a vertex that has no cluster, as in a ground truth that covers
// part of a graph. No method returns it.
const None = -1

// Count returns one more than the highest cluster number. Like Sizes and Cover,
// it takes any negative label for [None].
func (p Partition) Count() int {
	if len(p) == 0 {
		return 0
	}
	return max(0, int(slices.Max(p))+1)
}

// Sizes returns the number of vertices in each cluster.
func (p Partition) Sizes() []int {
	sizes := make([]int, p.Count())
	for _, c := range p {
		if c >= 0 {
			sizes[c]++
		}
	}
	return sizes
}

// canonical renumbers p in place as methods promise, and returns it. Every
// vertex must have a cluster.
func (p Partition) canonical(g *csr.Graph) Partition {
	type tally struct {
		label, size int32
		lowest      uint32
	}
	tallies := mem.Filled(p.Count(), tally{lowest: math.MaxUint32})
	for v, c := range p {
		t := &tallies[c]
		*t = tally{c, t.size + 1, min(t.lowest, g.Rank(uint32(v)))}
	}
	number := make([]int32, len(tallies))
	tallies = slices.DeleteFunc(tallies, func(t tally) bool { return t.size == 0 })
	slices.SortFunc(tallies, func(a, b tally) int {
		return cmp.Or(cmp.Compare(b.size, a.size), cmp.Compare(a.lowest, b.lowest))
	})
	for i, t := range tallies {
		number[t.label] = int32(i)
	}
	for v, c := range p {
		p[v] = number[c]
	}
	return p
}
