package cluster_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/csr"
	"github.com/strata/strata/csr/motif"
)

// twelveCycle is one shell without triangles.
func twelveCycle(t *testing.T) *csr.Graph {
	t.Helper()
	var b csr.Builder
	for id := range int64(12) {
		b.Edge(b.Node(id), b.Node((id+1)%12))
	}
	g, err := b.Graph(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestNegativeLabelsAreNone(t *testing.T) {
	p := cluster.Partition{1, -2, 0, cluster.None, 1}
	if got, want := p.Cover(), (cluster.Cover{{2}, {0, 4}}); !reflect.DeepEqual(got, want) {
		t.Errorf("the cover is %v, want %v", got, want)
	}
	if sizes := (cluster.Partition{-3}).Sizes(); len(sizes) != 0 {
		t.Errorf("no clusters have the sizes %v", sizes)
	}
}

func TestLevelsRefusesWrongLength(t *testing.T) {
	for _, p := range []cluster.Partition{nil, {}, {0, 0}} {
		if levels, err := (cluster.Leiden{}).Levels(t.Context(), twelveCycle(t), p); err == nil || levels != nil {
			t.Errorf("%#v gave %v and the error %v", p, levels, err)
		}
	}
}

func TestBaseBehindPointer(t *testing.T) {
	g := twelveCycle(t)
	s, m, k := cluster.Spectral{}, cluster.Motif{Motif: motif.Triangle}, cluster.KCoreMotif{Motif: motif.Triangle}
	for _, bases := range [][2]cluster.Method{{s, &s}, {m, &m}, {k, &k}} {
		want, err := cluster.CoreCluster{Base: bases[0]}.Cluster(t.Context(), g)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := (cluster.CoreCluster{Base: bases[1]}).Cluster(t.Context(), g); err != nil || !slices.Equal(got, want) {
			t.Errorf("%T gave %v and the error %v, want %v", bases[1], got, err, want)
		}
	}
}
