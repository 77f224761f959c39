package cluster_test

import (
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

func TestMotifMethodsFindPlantedGroups(t *testing.T) {
	const size = 200
	plain, truth := graphtest.Directed(2*size, graphtest.Planted(1, 2, size, 16, 1)), make(cluster.Partition, 2*size)
	for v := range truth {
		truth[v] = int32(v / size)
	}
	for _, m := range []cluster.Method{
		cluster.Motif{MaxK: 8}, cluster.Motif{K: 2, Motif: motif.M9}, cluster.Sweep{}, cluster.Sweep{Motif: motif.Bifan},
	} {
		want := mustCluster(t, m, plain)
		if nmi := quality.NMI(want, truth); nmi < 0.95 {
			t.Errorf("%+v: NMI %.3f", m, nmi)
		}
		graphtest.EachThreadCount(func(threads int) {
			if !slices.Equal(mustCluster(t, m, graphtest.Pack(plain)), want) {
				t.Errorf("%+v differs when packed, on %d threads", m, threads)
			}
		})
	}
}

func TestMotifMethodsOnSmallGraphs(t *testing.T) {
	// Two cliques share vertex 4 with a triangle; 9 hangs on the smaller, and 10 is alone.
	cliques := graphtest.Undirected(11, slices.Concat(graphtest.Clique(0, 5), graphtest.Clique(5, 4), []graphtest.Edge{{4, 5}, {4, 6}, {8, 9}}))
	for _, c := range []struct {
		m    cluster.Method
		g    *csr.Graph
		want cluster.Partition
	}{
		{cluster.Motif{}, cliques, cluster.Partition{0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 2}},
		{cluster.Motif{K: 2}, graphtest.Undirected(6, graphtest.Path(6)), cluster.Partition{0, 0, 0, 1, 1, 1}},
		{cluster.Motif{}, graphtest.Undirected(2, nil), cluster.Partition{0, 1}},
		{cluster.Motif{}, new(csr.Graph), nil},
		{cluster.Sweep{}, cliques, cluster.Partition{0, 0, 0, 0, 0, 1, 1, 1, 1, 0, 0}},
		{cluster.Sweep{}, graphtest.Undirected(7, graphtest.Path(6)), cluster.Partition{1, 1, 1, 0, 0, 0, 0}},
		{cluster.Sweep{}, graphtest.Undirected(2, graphtest.Path(2)), cluster.Partition{0, 1}},
		{cluster.Sweep{}, graphtest.Undirected(2, nil), cluster.Partition{0, 0}},
		{cluster.Sweep{}, new(csr.Graph), nil},
	} {
		if got := mustCluster(t, c.m, c.g); !slices.Equal(got, c.want) {
			t.Errorf("%T: %v, want %v", c.m, got, c.want)
		}
	}
	for _, m := range []cluster.Method{cluster.Motif{Motif: motif.M6}, cluster.Sweep{Motif: motif.M6}} {
		if _, err := m.Cluster(t.Context(), cliques); !errors.Is(err, motif.ErrAbsent) {
			t.Errorf("%T: error %v, want ErrAbsent", m, err)
		}
	}
}

func TestSweepOnRealGraphs(t *testing.T) {
	for file, want := range map[string]struct {
		motif                motif.Motif
		lambda2, conductance float64
		nodes                int
		ids                  string
	}{
		"Florida-bay.derived.txt": {motif.M6, 0.06705836, 0.12, 9, "56 57 58 64 65 67 68 71 98"},
		"C-elegans-frontal.txt":   {motif.Bifan, 0.23156690, 265.0 / 1005, 20, ""},
	} {
		g, got := realGraph(t, "motif/"+file), map[string]any{}
		ctx := csr.WithObserver(t.Context(), csr.Observer{Result: func(key string, value any) { got[key] = value }})
		p, err := cluster.Sweep{Motif: want.motif}.Cluster(ctx, g)
		if err != nil {
			t.Fatal(err)
		}
		var ids []string
		for _, v := range g.ByID() {
			if p[v] == 1 {
				ids = append(ids, g.ID(v))
			}
		}
		t.Logf("%s: %v, nodes %v", file, got, ids)
		if lambda2, _ := got["lambda2"].(float64); math.Abs(lambda2-want.lambda2) > 5e-9 || got["conductance"] != want.conductance ||
			got["sweep_nodes"] != want.nodes || len(ids) != want.nodes || want.ids != "" && strings.Join(ids, " ") != want.ids {
			t.Errorf("%s: want %+v", file, want)
		}
	}
}
