package cluster_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/cluster/quality"
	"github.com/strata/strata/csr"
	"github.com/strata/strata/csr/motif"
	"github.com/strata/strata/internal/graphtest"
)

func spectralMethods(k int) []cluster.Method {
	return []cluster.Method{cluster.Spectral{K: k}, cluster.KCoreMotif{K: k}}
}

// clusterWithNotices runs m and returns its notices as well, one to a line.
func clusterWithNotices(t *testing.T, m cluster.Method, g *csr.Graph) (p cluster.Partition, notices string) {
	t.Helper()
	ctx := csr.WithObserver(t.Context(), csr.Observer{Notice: func(text string) { notices += text + "\n" }})
	p, err := m.Cluster(ctx, g)
	if err != nil {
		t.Fatalf("%#v: %v", m, err)
	}
	if len(p) != g.Nodes() || slices.Contains(p, cluster.None) || slices.Contains(p.Sizes(), 0) {
		t.Fatalf("%#v: not a partition: %v", m, p)
	}
	return p, notices
}

// cliqueRow returns count cliques of five, each joined to the next if linked.
func cliqueRow(count int, linked bool) (edges []graphtest.Edge) {
	for i := range count {
		edges = append(edges, graphtest.Clique(5*i, 5)...)
		if linked && i > 0 {
			edges = append(edges, graphtest.Edge{uint32(5*i - 1), uint32(5 * i)})
		}
	}
	return edges
}

func TestSpectralMethodsFindPlantedGroups(t *testing.T) {
	const groups, size = 6, 300
	g := graphtest.Undirected(groups*size, graphtest.Planted(1, groups, size, 12, 2))
	truth := make(cluster.Partition, g.Nodes())
	for v := range truth {
		truth[v] = int32(v / size)
	}
	for _, m := range []cluster.Method{
		cluster.Spectral{K: groups},
		cluster.Spectral{MaxK: 16},
		cluster.Spectral{MaxK: 16, Regularize: new(0.0), ChooseK: cluster.ByEigengap},
		cluster.KCoreMotif{K: groups, Keep: 0.8},
		cluster.KCoreMotif{MaxK: 16, Keep: 0.8},
	} {
		want, _ := clusterWithNotices(t, m, g)
		if nmi := quality.NMI(want, truth); nmi < 0.98 {
			t.Errorf("%#v: NMI %.3f with %d clusters", m, nmi, want.Count())
		}
		graphtest.EachThreadCount(func(threads int) {
			if got, _ := clusterWithNotices(t, m, graphtest.Pack(g)); !slices.Equal(got, want) {
				t.Errorf("%#v: packed at %d threads differs", m, threads)
			}
		})
	}
}

func TestSpectralMethodsCountClusters(t *testing.T) {
	row := graphtest.Undirected(30, cliqueRow(6, true))
	apart := graphtest.Undirected(30, cliqueRow(6, false))
	dusty := graphtest.Undirected(305, append(graphtest.Planted(2, 3, 100, 8, 1), graphtest.Edge{300, 301}))
	coreless := cliqueRow(6, true) // and a path that holds no part of the core
	for v := uint32(30); v < 39; v++ {
		coreless = append(coreless, graphtest.Edge{v, v + 1})
	}
	for _, c := range []struct {
		name    string
		g       *csr.Graph
		k, want int
		notice  string
	}{
		{"one", row, 1, 1, ""},
		{"fewer than groups", row, 4, 4, ""},
		{"more than groups", row, 11, 11, ""},
		{"all but one", row, 29, 29, ""},
		{"all", row, 30, 30, ""},
		{"chosen", row, 0, 6, ""},
		{"too many components", apart, 2, 6, "6 components"},
		{"split components", apart, 8, 8, ""},
		{"component without a core", graphtest.Undirected(40, coreless), 3, 3, ""},
		{"small components", dusty, 3, 7, "under 1%"},
		{"all, with small components", dusty, 305, 305, ""},
		{"no nodes", graphtest.Undirected(0, nil), 0, 0, ""},
		{"one node", graphtest.Undirected(1, nil), 0, 1, ""},
		{"one node, one cluster", graphtest.Undirected(1, nil), 1, 1, ""},
		{"one edge", graphtest.Undirected(2, graphtest.Path(2)), 0, 1, ""},
		{"no edges", graphtest.Undirected(500, nil), 0, 500, ""},
		{"no edges, two clusters", graphtest.Undirected(500, nil), 2, 500, "cannot be met"},
		{"clique", graphtest.Undirected(20, graphtest.Clique(0, 20)), 0, 1, ""},
		{"star", graphtest.Undirected(200_001, graphtest.Star(200_000)), 0, 1, ""},
		{"split star", graphtest.Undirected(2001, graphtest.Star(2000)), 3, 3, ""},
		{"path", graphtest.Undirected(5000, graphtest.Path(5000)), 4, 4, ""},
	} {
		for _, m := range spectralMethods(c.k) {
			p, notices := clusterWithNotices(t, m, c.g)
			if p.Count() != c.want || !strings.Contains(notices, c.notice) {
				t.Errorf("%s, %T: %d clusters and notices %q, want %d and %q", c.name, m, p.Count(), notices, c.want, c.notice)
			}
		}
	}
}

func TestSpectralReportsTheCap(t *testing.T) {
	g := graphtest.Undirected(100, cliqueRow(20, true))
	if p, notices := clusterWithNotices(t, cluster.Spectral{MaxK: 4}, g); p.Count() != 4 || !strings.Contains(notices, "cap of 4") {
		t.Errorf("%d clusters, notices %q", p.Count(), notices)
	}
}

func TestSpectralMethodsAndWeights(t *testing.T) {
	weighted := func(inside, across float64) *csr.Graph {
		return graphtest.Weigh(graphtest.Undirected(30, graphtest.Clique(0, 30)), func(u, v uint32) float64 {
			if u%3 == v%3 {
				return inside
			}
			return across
		})
	}
	for _, g := range []*csr.Graph{weighted(3, 0.1), weighted(3*1024, 0.1*1024), weighted(1e9, 1e-9)} {
		p, _ := clusterWithNotices(t, cluster.Spectral{}, g)
		if !slices.Equal(p, slices.Repeat(cluster.Partition{0, 1, 2}, 10)) {
			t.Errorf("Spectral: got %v", p)
		}
		if p, notices := clusterWithNotices(t, cluster.KCoreMotif{}, g); p.Count() != 1 || !strings.Contains(notices, "weights") {
			t.Errorf("KCoreMotif: %d clusters, notices %q", p.Count(), notices)
		}
	}
}

func TestKCoreMotifWithoutTriangles(t *testing.T) {
	g := graphtest.Undirected(40, graphtest.Cycle(40))
	if p, notices := clusterWithNotices(t, cluster.KCoreMotif{}, g); p.Count() < 4 || !strings.Contains(notices, "no triangle") {
		t.Errorf("%d clusters, notices %q", p.Count(), notices)
	}
	if _, err := (cluster.KCoreMotif{Motif: motif.Triangle}).Cluster(t.Context(), g); !errors.Is(err, motif.ErrAbsent) {
		t.Errorf("asked for triangles: got %v", err)
	}
}

func TestSpectralMethodsRefuse(t *testing.T) {
	g := graphtest.Undirected(10, cliqueRow(2, true))
	for want, m := range map[string]cluster.Method{
		"at most 10":            cluster.Spectral{K: 11},
		"11 clusters of 10":     cluster.KCoreMotif{K: 11},
		"-1 clusters":           cluster.Spectral{K: -1},
		"largest k":             cluster.Spectral{MaxK: -1},
		"regularization":        cluster.Spectral{Regularize: new(math.NaN())},
		"unknown rule":          cluster.Spectral{ChooseK: 9},
		"highest coreness is 4": cluster.KCoreMotif{Core: 5},
		"only one":              cluster.KCoreMotif{Core: 2, Keep: 0.5},
		"share of 1.5":          cluster.KCoreMotif{Keep: 1.5},
		"threshold":             cluster.KCoreMotif{Threshold: 2},
	} {
		if _, err := m.Cluster(t.Context(), g); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%#v: got %v, want an error with %q", m, err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, m := range spectralMethods(0) {
		if _, err := m.Cluster(ctx, g); !errors.Is(err, context.Canceled) {
			t.Errorf("%T, cancelled: got %v", m, err)
		}
	}
}
