package quality

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/internal/graphtest"
)

func TestTwoJoinedTriangles(t *testing.T) {
	g := graphtest.Undirected(6, slices.Concat(graphtest.Clique(0, 3), graphtest.Clique(3, 3), []graphtest.Edge{{2, 3}}))
	p := cluster.Partition{0, 0, 0, 1, 1, 1}
	if got, err := Modularity(t.Context(), g, p); got != 5.0/14 || err != nil {
		t.Errorf("Modularity = %v, %v, want 5/14", got, err)
	}
	if got, err := Coverage(t.Context(), g, p); got != 6.0/7 || err != nil {
		t.Errorf("Coverage = %v, %v, want 6/7", got, err)
	}
}

func naiveNMI(a, b cluster.Partition) float64 {
	inA, inB, inBoth, n := map[int32]float64{}, map[int32]float64{}, map[[2]int32]float64{}, 0.0
	for v := range a {
		if a[v] != cluster.None && b[v] != cluster.None {
			inA[a[v]]++
			inB[b[v]]++
			inBoth[[2]int32{a[v], b[v]}]++
			n++
		}
	}
	var mutual, entropies float64
	for pair, count := range inBoth {
		mutual += count / n * math.Log(count*n/inA[pair[0]]/inB[pair[1]])
		entropies -= count / n * math.Log(inA[pair[0]]/n*inB[pair[1]]/n)
	}
	return mutual / (entropies / 2)
}

func TestNMIAgainstDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, k := range []int32{3, 20, 400, math.MaxInt32} {
		a, b := make(cluster.Partition, 500), make(cluster.Partition, 500)
		for v := range a {
			a[v], b[v] = r.Int32N(k)-1, r.Int32N(7)-1
			if r.IntN(2) == 0 {
				b[v] = a[v] / 2
			}
		}
		want := naiveNMI(a, b)
		for _, got := range []float64{NMI(a, b), NMI(b, a)} {
			if !(math.Abs(got-want) < 1e-12) {
				t.Errorf("%d clusters: NMI = %v, want %v", k, got, want)
			}
		}
	}
}

func TestNMIExtremes(t *testing.T) {
	for name, c := range map[string]struct {
		a, b cluster.Partition
		want float64
	}{
		"empty":             {nil, nil, 0},
		"nothing in common": {cluster.Partition{0, -1}, cluster.Partition{-1, 0}, 0},
		"renamed":           {cluster.Partition{0, 0, 1, 2}, cluster.Partition{9, 9, 0, 4}, 1},
		"one cluster each":  {cluster.Partition{0, 0}, cluster.Partition{1, 1}, 1},
		"one against two":   {cluster.Partition{0, 0}, cluster.Partition{0, 1}, 0},
		"one is shorter":    {cluster.Partition{0, 1, 1}, cluster.Partition{1, 0}, 1},
	} {
		if got := NMI(c.a, c.b); got != c.want {
			t.Errorf("%s: NMI = %v, want %v", name, got, c.want)
		}
	}
}
