package quality

import (
	"context"
	"fmt"
	"slices"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/internal/mem"
)

// memberships is a cover transposed: the clusters of each vertex, ascending.
type memberships struct {
	offsets  []int
	clusters []int32
}

// transpose returns the memberships of c, whose vertices must be below n.
func transpose(c cluster.Cover, n int) memberships {
	offsets := mem.Make[int](n + 1)
	for _, members := range c {
		for _, v := range members {
			offsets[v]++
		}
	}
	for v := range n {
		offsets[v+1] += offsets[v]
	}
	clusters := mem.Make[int32](offsets[n])
	for i := len(c) - 1; i >= 0; i-- {
		for _, v := range c[i] {
			offsets[v]--
			clusters[offsets[v]] = int32(i)
		}
	}
	return memberships{offsets, clusters}
}

func (m memberships) of(v uint32) []int32 { return m.clusters[m.offsets[v]:m.offsets[v+1]] }

// bound returns one more than the highest vertex of the covers.
func bound(covers ...cluster.Cover) (n int) {
	for _, c := range covers {
		for _, members := range c {
			for _, v := range members {
				n = max(n, int(v)+1)
			}
		}
	}
	return n
}

// covered tells for each vertex below n whether any of the covers holds it.
func covered(n int, covers ...cluster.Cover) (holds []bool, count int) {
	holds = mem.Make[bool](n)
	for _, c := range covers {
		for _, members := range c {
			for _, v := range members {
				if !holds[v] {
					holds[v] = true
					count++
				}
			}
		}
	}
	return holds, count
}

// checkRepeats reports a cluster that lists a vertex twice, and so would share
// more vertices with another than it has.
func checkRepeats(covers ...cluster.Cover) error {
	for _, c := range covers {
		for i, members := range c {
			if !slices.IsSorted(members) {
				members = slices.Sorted(slices.Values(members))
			}
			for k := 1; k < len(members); k++ {
				if members[k] == members[k-1] {
					return fmt.Errorf("cluster %d repeats the vertex %d; list each once", i, members[k])
				}
			}
		}
	}
	return nil
}

// verticesPerCheck is how often a large cluster looks for a cancellation.
const verticesPerCheck = 1 << 10

// eachOverlap calls visit for each cluster i of a, with the clusters of b that
// it meets and the number of vertices that it shares with every cluster of b.
// Going through the vertices, it never sees the pairs that share none.
func eachOverlap(ctx context.Context, a, b cluster.Cover, visit func(i int, met, shared []int32)) error {
	inB, shared := transpose(b, bound(a, b)), mem.Make[int32](len(b))
	var met []int32
	for i, members := range a {
		for k, v := range members {
			if k%verticesPerCheck == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			for _, j := range inB.of(v) {
				if shared[j]++; shared[j] == 1 {
					met = append(met, j)
				}
			}
		}
		visit(i, met, shared)
		for _, j := range met {
			shared[j] = 0
		}
		met = met[:0]
	}
	return ctx.Err()
}
