package cluster_test

import (
	"testing"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/internal/graphtest"
	"github.com/strata/strata/internal/objective"
	"github.com/strata/strata/mmapgraph"
)

// The graphs are those of the KCoreMotif paper, and the figures are the
// modularities that an independent implementation of each method reached.
func TestSpectralMethodsOnRealGraphs(t *testing.T) {
	if testing.Short() {
		t.Skip("solves sixteen eigenproblems")
	}
	const slack = 0.05
	for file, reached := range map[string][2]float64{
		"ca-CondMat.txt":               {.665, .658},
		"ca-HepTh.txt":                 {.708, .713},
		"reachability.txt":             {.050, .099},
		"musae_facebook_edges.csv":     {.706, .730},
		"facebook_combined.txt":        {.792, .809},
		"soc-sign-bitcoinalpha.csv.gz": {.378, .454},
		"lastfm_asia_edges.csv":        {.773, .780},
		"deezer_europe_edges.csv":      {.573, .587},
	} {
		t.Run(file, func(t *testing.T) {
			f, err := mmapgraph.Load(t.Context(), []string{graphtest.DataPath(t, "snap/"+file)}, mmapgraph.Options{})
			if err != nil {
				t.Fatal(err)
			}
			defer f.Close()
			g := f.Undirected().Unweighted()
			for i, m := range []cluster.Method{cluster.KCoreMotif{Keep: 0.5}, cluster.Spectral{}} {
				p, _ := clusterWithNotices(t, m, g)
				q, err := objective.Modularity(t.Context(), g, p, 1)
				if err != nil {
					t.Fatal(err)
				}
				t.Logf("%T: modularity %.3f, %d clusters", m, q, p.Count())
				if q < reached[i]-slack {
					t.Errorf("%T: modularity %.3f, want %.3f less %v at worst", m, q, reached[i], slack)
				}
			}
		})
	}
}
