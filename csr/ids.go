package csr

import (
	"slices"

	"github.com/strata/strata/internal/mem"
)

// ID returns the id that v has in the input, exactly as written there.
func (g *Graph) ID(v uint32) string { return string(g.AppendID(nil, v)) }

// AppendID appends the id of v to dst.
func (g *Graph) AppendID(dst []byte, v uint32) []byte {
	return g.arrays().Names.Append(dst, g.Rank(v))
}

// Rank returns the number of ids below that of v. Ids compare as numbers if all
// are integers, and bytewise otherwise. In a subgraph, ranks are those of the
// whole graph.
func (g *Graph) Rank(v uint32) uint32 {
	if ranks := g.arrays().Ranks; ranks != nil {
		return ranks[v]
	}
	return v
}

// ByID returns all vertices in ascending order of their ids.
func (g *Graph) ByID() []uint32 {
	return slices.DeleteFunc(g.byRank(), func(v uint32) bool { return v == absent })
}

// Finder returns a function that finds the vertex with a given id. Making it
// takes time and memory in proportion to the nodes, so keep it for many calls.
func (g *Graph) Finder() func(id string) (v uint32, ok bool) {
	byRank := g.byRank()
	return func(id string) (uint32, bool) {
		rank, ok := g.arrays().Names.Find(id)
		if !ok || int(rank) >= len(byRank) || byRank[rank] == absent {
			return 0, false
		}
		return byRank[rank], true
	}
}

// absent stands where a table has no vertex.
const absent = ^uint32(0)

// byRank inverts Rank.
func (g *Graph) byRank() []uint32 {
	ranks := g.arrays().Ranks
	if len(ranks) == 0 {
		return mem.Sequence[uint32](g.Nodes())
	}
	vertices := mem.Filled(int(slices.Max(ranks))+1, absent)
	for v, rank := range ranks {
		vertices[rank] = uint32(v)
	}
	return vertices
}
