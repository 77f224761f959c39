package kcore

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/internal/graphtest"
)

// naiveTrussness finds each truss from the one before, counting every support anew.
func naiveTrussness(g *csr.Graph) []int32 {
	rows, offsets := graphtest.Rows(g), g.Offsets()
	truss, left, marked := make([]int32, 2*g.Edges()), graphtest.Rows(g), make([]bool, g.Nodes())
	for k, done := int32(2), 0; done < len(truss); {
		before, next := done, make([][]uint32, len(left))
		for u, row := range left {
			clear(marked)
			for _, v := range row {
				marked[v] = true
			}
			for _, v := range row {
				support := int32(0)
				for _, w := range left[v] {
					if marked[w] {
						support++
					}
				}
				if support > k-2 {
					next[u] = append(next[u], v)
				} else {
					truss[int(offsets[u])+slices.Index(rows[u], v)] = k
					done++
				}
			}
		}
		if left = next; done == before {
			k++
		}
	}
	return truss
}

func checkTrussness(t *testing.T, g *csr.Graph, want []int32) {
	t.Helper()
	for _, layout := range []*csr.Graph{g, graphtest.Pack(g)} {
		graphtest.EachThreadCount(func(threads int) {
			got, err := Trussness(t.Context(), layout)
			if err != nil || !slices.Equal(got, want) {
				t.Errorf("%d nodes, %d edges, %d threads: wrong trussness (error %v)", g.Nodes(), g.Edges(), threads, err)
			}
		})
	}
}

func TestTrussnessMatchesNaivePeeling(t *testing.T) {
	graphs := []*csr.Graph{
		graphtest.Undirected(1200, graphtest.Planted(1, 20, 60, 12, 2)),
		graphtest.Undirected(2000, append(graphtest.Random(2, 2000, 9000), graphtest.Star(1999)...)),
		graphtest.Directed(200, graphtest.Random(3, 200, 7000)),
	}
	for seed := range 30 {
		n := 5 + 3*seed
		graphs = append(graphs, graphtest.Undirected(n, graphtest.Random(uint64(seed), n, n*(1+seed%12))))
	}
	for _, g := range graphs {
		checkTrussness(t, g, naiveTrussness(g))
	}
}

func TestTrussnessOfTwoCopies(t *testing.T) {
	const n = 200
	edges := graphtest.Random(1, n, 3000)
	want := naiveTrussness(graphtest.Undirected(n, edges))
	for _, e := range edges {
		edges = append(edges, graphtest.Edge{e[0] + n, e[1] + n})
	}
	checkTrussness(t, graphtest.Undirected(2*n, edges), slices.Repeat(want, 2))
}

func TestTrussnessOfShapes(t *testing.T) {
	const n = 5000
	// Only the edges at the mouths of a tube of triangles have support 1, so it
	// comes apart a few edges a round.
	tube := graphtest.Path(n)
	for v := range uint32(n - 5) {
		tube = append(tube, graphtest.Edge{v, v + 4}, graphtest.Edge{v, v + 5})
	}
	tube = append(tube, graphtest.Edge{n - 5, n - 1})
	for name, c := range map[string]struct {
		graph *csr.Graph
		truss int32
	}{
		"empty":    {new(csr.Graph), 0},
		"no edges": {graphtest.Undirected(3, nil), 0},
		"K5":       {graphtest.Undirected(5, graphtest.Clique(0, 5)), 5},
		"K100":     {graphtest.Undirected(100, graphtest.Clique(0, 100)), 100},
		"star":     {graphtest.Undirected(n, graphtest.Star(n-1)), 2},
		"fan":      {graphtest.Undirected(n, append(graphtest.Path(n), graphtest.Star(n-1)...)), 3},
		"tube":     {graphtest.Undirected(n, tube), 3},
	} {
		t.Run(name, func(t *testing.T) {
			checkTrussness(t, c.graph, slices.Repeat([]int32{c.truss}, 2*c.graph.Edges()))
		})
	}
}

func TestTrussnessStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	ctx = csr.WithObserver(ctx, csr.Observer{Progress: func(stage string, _, _ int64) {
		if stage == "trussness" {
			cancel()
		}
	}})
	if _, err := Trussness(ctx, graphtest.Undirected(5, graphtest.Clique(0, 5))); !errors.Is(err, context.Canceled) {
		t.Errorf("got error %v, want cancellation", err)
	}
}
