package cluster_test

import (
	"slices"
	"testing"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/csr/motif"
	"github.com/strata/strata/internal/graphtest"
)

func TestCoreClusterDoesWithoutAnAbsentMotif(t *testing.T) {
	g := graphtest.Undirected(120, graphtest.Planted(1, 4, 30, 5, 1)) // M6 needs directions
	for _, bases := range [][2]cluster.Method{
		{cluster.Motif{Motif: motif.M6}, cluster.Motif{}},
		{cluster.KCoreMotif{Motif: motif.M6}, cluster.KCoreMotif{}},
	} {
		got, want := mustCluster(t, cluster.CoreCluster{Base: bases[0]}, g), mustCluster(t, cluster.CoreCluster{Base: bases[1]}, g)
		if !slices.Equal(got, want) {
			t.Errorf("%T: got %v, want %v", bases[0], got, want)
		}
	}
}
