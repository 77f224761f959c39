package cluster_test

import (
	"testing"

	"github.com/strata/strata/cluster"
)

// The graphs are those of the KCoreMotif paper, and the figures are the
// modularities that an independent implementation of each method reached.
func TestSpectralMethodsOnRealGraphs(t *testing.T) {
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
			g := realGraph(t, "snap/"+file).Undirected()
			for i, m := range []cluster.Method{cluster.KCoreMotif{Keep: 0.5}, cluster.Spectral{}} {
				q := modularityOf(t, m, g)
				t.Logf("%T: modularity %.3f", m, q)
				if q < reached[i]-slack {
					t.Errorf("%T: modularity %.3f, want %.3f less %v at worst", m, q, reached[i], slack)
				}
			}
		})
	}
}
