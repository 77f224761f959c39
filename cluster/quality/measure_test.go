package quality

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/csr"
	"github.com/strata/strata/internal/graphtest"
)

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-11*max(1, math.Abs(b)) }

// A dense is a graph as its matrix of weights.
type dense [][]float64

func denseOf(g *csr.Graph) dense {
	a := make(dense, g.Nodes())
	for v, row := range graphtest.Rows(g) {
		a[v] = make([]float64, g.Nodes())
		for i, u := range row {
			if a[v][u] = 1; g.Weighted() {
				a[v][u] = g.Weights()[g.Offsets()[v]+uint64(i)]
			}
		}
	}
	return a
}

func (a dense) describe(members []uint32) (s ClusterScores, leaving, volume, rest float64) {
	in := make([]bool, len(a))
	for _, v := range members {
		in[v] = true
	}
	for v, row := range a {
		for u, weight := range row {
			switch {
			case !in[v]:
				rest += weight
				continue
			case !in[u]:
				leaving += weight
			case u < v && weight > 0:
				s.Edges++
			}
			volume += weight
		}
	}
	s.Size, s.Conductance = len(members), ratio(leaving, min(volume, rest))
	if s.Density = ratio(2*float64(s.Edges), float64(s.Size*(s.Size-1))); s.Size == 1 {
		s.Density = 1
	}
	return s, leaving, volume, rest
}

func (a dense) connected(members []uint32) bool {
	reached := []uint32{members[0]}
	for i := 0; i < len(reached); i++ {
		for _, u := range members {
			if a[reached[i]][u] > 0 && !slices.Contains(reached, u) {
				reached = append(reached, u)
			}
		}
	}
	return len(reached) == len(members)
}

func (a dense) measure(p cluster.Partition) Scores {
	groups := map[int][]uint32{}
	for v, c := range p {
		key := int(c)
		if c == cluster.None {
			key = -1 - v
		}
		groups[key] = append(groups[key], uint32(v))
	}
	s := Scores{Clusters: len(groups), MID: 1}
	for _, members := range groups {
		one, leaving, volume, rest := a.describe(members)
		inside, share := ratio(volume-leaving, volume+rest), ratio(volume, volume+rest)
		s.Coverage += inside
		s.Modularity += inside - share*share
		s.AIXC += one.Conductance / float64(len(groups))
		s.AIXE += ratio(leaving, float64(min(one.Size, len(p)-one.Size))) / float64(len(groups))
		s.MID = min(s.MID, one.Density)
		if !a.connected(members) {
			s.Disconnected++
		}
	}
	counts := map[[2]bool]float64{} // by adjacent and together
	for v := range a {
		for u := range v {
			counts[[2]bool{a[v][u] > 0, p[u] == p[v] && p[v] != cluster.None}]++
		}
	}
	apart := counts[[2]bool{false, false}]
	s.MirrorCoverage = ratio(apart, apart+counts[[2]bool{false, true}])
	s.Performance = ratio(apart+counts[[2]bool{true, true}], float64(len(p)*(len(p)-1)/2))
	return s
}

func sampleGraphs() []*csr.Graph {
	large := graphtest.Undirected(400, graphtest.Random(1, 400, 60000))
	sparse := graphtest.Undirected(90, graphtest.Random(2, 80, 300))
	weight := func(u, v uint32) float64 { return 0.1 + float64((7*u+v)%13)/3 }
	return []*csr.Graph{
		large, sparse, graphtest.Weigh(large, weight), graphtest.Weigh(sparse, weight),
		graphtest.Undirected(1, nil), graphtest.Undirected(5, nil), graphtest.Undirected(6, graphtest.Clique(0, 6)),
	}
}

func TestMeasureAgainstDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for i, g := range sampleGraphs() {
		for _, k := range []int32{1, 3, 25} {
			p := make(cluster.Partition, g.Nodes())
			for v := range p {
				if p[v] = 1000 * r.Int32N(k); k > 3 && r.IntN(20) == 0 {
					p[v] = cluster.None
				}
			}
			want := denseOf(g).measure(p)
			got, err := Measure(t.Context(), g, p)
			floats := func(s Scores) []float64 {
				return []float64{float64(s.Clusters), s.Modularity, s.Coverage, s.MirrorCoverage, s.Performance, s.AIXC, s.AIXE, s.MID, float64(s.Disconnected)}
			}
			if err != nil || !slices.EqualFunc(floats(got), floats(want), near) {
				t.Errorf("graph %d, %d clusters: got %+v, %v, want %+v", i, k, got, err, want)
			}
			graphtest.EachThreadCount(func(threads int) {
				if again, _ := Measure(t.Context(), graphtest.Pack(g), p); again != got {
					t.Errorf("graph %d, packed, %d threads: got %+v, want %+v", i, threads, again, got)
				}
			})
		}
	}
}

func TestMeasureCountsBillionsOfPairs(t *testing.T) {
	const n = 200000
	p := make(cluster.Partition, n)
	for v := range n / 2 {
		p[v] = 1
	}
	s, err := Measure(t.Context(), graphtest.Undirected(n, nil), p)
	if want := n / 2.0 / (n - 1); err != nil || s.MirrorCoverage != want || s.Performance != want || s.Disconnected != 2 {
		t.Errorf("got %+v, %v, want shares of %v", s, err, want)
	}
}

func TestProfileAgainstDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	same := func(a, b ClusterScores) bool {
		return a.Size == b.Size && a.Edges == b.Edges && near(a.Conductance, b.Conductance) && near(a.Density, b.Density)
	}
	for i, g := range sampleGraphs() {
		c := append(randomCover(r, g.Nodes(), 12), nil, []uint32{0}, g.ByID())
		var want []ClusterScores
		for _, members := range c {
			s, _, _, _ := denseOf(g).describe(members)
			want = append(want, s)
		}
		got, err := Profile(t.Context(), g, c)
		if err != nil || !slices.EqualFunc(got, want, same) {
			t.Errorf("graph %d: got %v, %v, want %v", i, got, err, want)
		}
		graphtest.EachThreadCount(func(threads int) {
			if again, _ := Profile(t.Context(), graphtest.Pack(g), c); !slices.Equal(again, got) {
				t.Errorf("graph %d, packed, %d threads: got %v, want %v", i, threads, again, got)
			}
		})
	}
}

func TestBadClustersAreRefused(t *testing.T) {
	g := graphtest.Undirected(3, nil)
	for _, c := range []cluster.Cover{{{3}}, {{1, 1}}, {{0}, {2, 1}}} {
		if _, err := Profile(t.Context(), g, c); err == nil {
			t.Errorf("the cover %v was accepted", c)
		}
	}
	for _, p := range []cluster.Partition{{0}, {0, 0, -2}} {
		if _, err := Measure(t.Context(), g, p); err == nil {
			t.Errorf("the partition %v was accepted", p)
		}
	}
}
