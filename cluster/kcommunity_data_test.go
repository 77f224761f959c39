package cluster_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/cluster/quality"
)

func TestKCommunityReproducesItsTable(t *testing.T) {
	for name, want := range map[string]string{
		"celegans_metabolic": "30 [0.3111 0.5723 0.8248 0.8198 0.4998 3.3448 0.0417]",
		"polblogs":           "300 [0.2122 0.3951 0.8860 0.8786 0.0914 2.2200 0.0251]",
		"power":              "189 [0.8541 0.8650 0.9890 0.9889 0.1660 0.4896 0.0128]",
		"PGPgiantcompo":      "655 [0.7317 0.7414 0.9954 0.9953 0.2121 0.9913 0.0100]",
		"astro-ph":           "2530 [0.5376 0.5435 0.9990 0.9986 0.3968 2.8757 0.0399]",
	} {
		g := realGraph(t, "dimacs10/"+name+".graph").Unweighted()
		s, err := quality.Measure(t.Context(), g, mustCluster(t, cluster.KCommunity{}, g))
		if err != nil {
			t.Fatal(err)
		}
		got := fmt.Sprintf("%d %.4f", s.Clusters, []float64{s.Modularity, s.Coverage, s.MirrorCoverage, s.Performance, s.AIXC, s.AIXE, s.MID})
		if got != want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
		}
	}
}

func TestKCommunityOnFootball(t *testing.T) {
	g := realGraph(t, "dimacs10/football.graph")
	for _, want := range []struct{ minK, clusters, alone int }{{1, 13, 4}, {3, 12, 8}} {
		p, alone := mustCluster(t, cluster.KCommunity{MinK: want.minK, NoAttach: true}, g), 0
		for _, size := range p.Sizes() {
			if size == 1 {
				alone++
			}
		}
		if clusters := p.Count() - alone; clusters != want.clusters || alone != want.alone {
			t.Errorf("%d clusters and %d teams alone, want %+v", clusters, alone, want)
		}
	}
}

func TestKCommunityOnCores(t *testing.T) {
	for name, want := range map[string]float64{"jazz": .3363, "celegans_metabolic": .2004, "PGPgiantcompo": .6798} {
		g := realGraph(t, "dimacs10/"+name+".graph").Unweighted()
		if got := modularityOf(t, cluster.KCommunity{Cores: true}, g); math.Abs(got-want) > 0.00005 {
			t.Errorf("%s: modularity %.4f, want %.4f", name, got, want)
		}
	}
}

func TestEnhancedKCommunityMeetsThePublishedFigures(t *testing.T) {
	for name, floor := range map[string]float64{
		"jazz": .43, "celegans_metabolic": .33, "email": .51, "polblogs": .43, "power": .86, "PGPgiantcompo": .85, "astro-ph": .59,
	} {
		got := modularityOf(t, cluster.KCommunity{Enhanced: true}, realGraph(t, "dimacs10/"+name+".graph").Unweighted())
		t.Logf("%s: modularity %.4f", name, got)
		if got < floor-0.005 {
			t.Errorf("%s: modularity %.4f, want %.2f to two decimals", name, got, floor)
		}
	}
}
