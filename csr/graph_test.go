package csr_test

import (
	"math"
	"slices"
	"testing"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/internal/graphtest"
)

func TestSubgraphKeepsExactlyTheInducedEdges(t *testing.T) {
	const n = 3000
	whole := graphtest.Weigh(graphtest.Directed(n, graphtest.Random(1, n, 20*n)), func(u, v uint32) float64 { return float64(u*n + v) })
	var vertices []uint32
	for v := uint32(100); v < n-100; v += 1 + v%3 {
		vertices = append(vertices, v)
	}
	want := slices.DeleteFunc(graphtest.Arcs(whole), func(a graphtest.Arc) bool {
		return !slices.Contains(vertices, a.FromRank) || !slices.Contains(vertices, a.ToRank)
	})
	graphtest.EachThreadCount(func(threads int) {
		for _, g := range []*csr.Graph{whole, graphtest.Pack(whole)} {
			sub, err := g.Subgraph(t.Context(), vertices)
			if err != nil || !slices.Equal(graphtest.Arcs(sub), want) {
				t.Fatalf("%d threads: wrong subgraph (error %v)", threads, err)
			}
			if v, ok := sub.Finder()(whole.ID(vertices[7])); !ok || v != 7 || len(sub.ByID()) != len(vertices) {
				t.Errorf("the id of vertex 7 leads to %d, %t", v, ok)
			}
		}
	})
	if _, err := whole.Subgraph(t.Context(), []uint32{2, 1}); err == nil {
		t.Error("vertices out of order were accepted")
	}
}

func TestComponentsMatchFlooding(t *testing.T) {
	for seed, n := range []int{0, 1, 50, 30_000} {
		g := graphtest.Undirected(n, graphtest.Random(uint64(seed), n, n*3/4))
		rows, want, count := graphtest.Rows(g), slices.Repeat([]int32{-1}, n), int32(0)
		for v := range uint32(n) {
			if want[v] >= 0 {
				continue
			}
			for queue := []uint32{v}; len(queue) > 0; queue = queue[1:] {
				if u := queue[0]; want[u] < 0 {
					want[u], queue = count, append(queue, rows[u]...)
				}
			}
			count++
		}
		graphtest.EachThreadCount(func(threads int) {
			got, gotCount, err := graphtest.Pack(g).Components(t.Context())
			if err != nil || gotCount != int(count) || !slices.Equal(got, want) {
				t.Errorf("%d nodes, %d threads: %d components, want %d (error %v)", n, threads, gotCount, count, err)
			}
		})
	}
}

func TestBuilder(t *testing.T) {
	var b csr.Builder
	b.WeightedEdge(b.Node(-5), b.NamedNode("7"), 2)
	b.WeightedEdge(b.Node(7), b.Node(-5), 2)
	b.Arc(b.Node(7), b.Node(1<<40))
	b.Node(3)
	g, err := b.Graph(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	want := []graphtest.Arc{
		{FromRank: 0, ToRank: 2, Direction: csr.Both, Weight: 2}, {FromRank: 2, ToRank: 0, Direction: csr.Both, Weight: 2},
		{FromRank: 2, ToRank: 3, Direction: csr.Out, Weight: 1}, {FromRank: 3, ToRank: 2, Direction: csr.In, Weight: 1},
	}
	if got := graphtest.Arcs(g); !slices.Equal(got, want) || !slices.Equal(graphtest.IDs(g), []string{"-5", "3", "7", "1099511627776"}) {
		t.Errorf("got %v on %q", got, graphtest.IDs(g))
	}
	b.WeightedArc(b.Node(0), b.Node(1), math.NaN())
	if _, err := b.Graph(t.Context()); err == nil {
		t.Error("a weight of NaN was accepted")
	}
}
