package cluster_test

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/csr"
	"github.com/strata/strata/internal/graphtest"
	"github.com/strata/strata/internal/random"
)

// An abSetting has α and β in hundredths, so that the oracles are exact.
type abSetting struct{ alpha, beta, minSize, maxSize int }

var abSettings = []abSetting{
	{50, 100, 5, 0}, {25, 75, 5, 0}, {0, 100, 1, 0}, {0, 55, 1, 0}, {50, 51, 2, 64}, {30, 70, 3, 10},
	{50, 75, 1, 0}, {60, 70, 4, 6}, {90, 100, 2, 4}, {40, 90, 3, 0}, {75, 80, 3, 0}, {20, 60, 5, 5},
}

func (s abSetting) cover(t *testing.T, g *csr.Graph) (cluster.Cover, []cluster.Champion) {
	t.Helper()
	m := cluster.AlphaBeta{Alpha: new(float64(s.alpha) / 100), Beta: float64(s.beta) / 100, MinSize: s.minSize, MaxSize: s.maxSize}
	cover, champions, err := m.Cover(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	return cover, champions
}

// An abMatrix has the neighbours of up to 64 vertices, loops included, as bits.
type abMatrix []uint64

func abBits(vertices []uint32) (set uint64) {
	for _, v := range vertices {
		set |= 1 << v
	}
	return set
}

func newABMatrix(g *csr.Graph) (m abMatrix) {
	for v, row := range graphtest.Rows(g) {
		m = append(m, abBits(row)|1<<v)
	}
	return m
}

// isCluster is Definition 1, within the range of sizes.
func (m abMatrix) isCluster(set uint64, s abSetting) bool {
	size := bits.OnesCount64(set)
	for v, row := range m {
		links, member := 100*bits.OnesCount64(row&set), set>>v&1 == 1
		if member && links < s.beta*size || !member && links > s.alpha*size {
			return false
		}
	}
	return size >= s.minSize && size <= cmp.Or(s.maxSize, size)
}

// algorithm1 is the paper's, for each size until the threshold is out of reach.
func (m abMatrix) algorithm1(s abSetting) (cover cluster.Cover) {
	for size := s.minSize; size <= cmp.Or(s.maxSize, 100*len(m)/(2*s.beta-100)); size++ {
		for c := range m {
			var members []uint32
			for v := range m {
				if 100*bits.OnesCount64(m[v]&m[c]) >= (2*s.beta-100)*size {
					members = append(members, uint32(v))
				}
			}
			if m.isCluster(abBits(members), s) {
				cover = append(cover, members)
			}
		}
	}
	slices.SortFunc(cover, func(a, b []uint32) int { return cmp.Or(len(b)-len(a), slices.Compare(a, b)) })
	return slices.CompactFunc(cover, slices.Equal)
}

func (m abMatrix) champion(set uint64) cluster.Champion {
	share := func(of uint64) float64 { return float64(bits.OnesCount64(of)) / float64(bits.OnesCount64(set)) }
	c := cluster.Champion{Rho: math.Inf(1), Beta: 1}
	for v, row := range m {
		if set>>v&1 == 0 {
			c.Alpha = max(c.Alpha, share(row&set))
			continue
		}
		c.Beta = min(c.Beta, share(row&set))
		if rho := share(row &^ set); rho < c.Rho {
			c.Vertex, c.Rho = uint32(v), rho
		}
	}
	return c
}

// abGraph returns overlapping dense groups in noise, at times with a hub.
func abGraph(seed uint64, n int) *csr.Graph {
	r := random.New(seed, 0)
	edges := graphtest.Random(seed, n, r.IntN(n))
	for range 1 + r.IntN(1+n/5) {
		size, density := 2+r.IntN(min(n-1, 12)), 0.7+0.4*r.Float64()
		for _, e := range graphtest.Clique(r.IntN(n-size+1), size) {
			if r.Float64() < density {
				edges = append(edges, e)
			}
		}
	}
	if r.IntN(4) == 0 {
		edges = append(edges, graphtest.Star(r.IntN(n))...)
	}
	return graphtest.Undirected(n, edges)
}

func TestAlphaBetaIsAlgorithm1(t *testing.T) {
	if testing.Short() {
		t.Skip("the literal algorithm is too slow for -short")
	}
	found := map[abSetting]int{}
	graphtest.EachThreadCount(func(threads int) {
		for i := range 30 {
			g := abGraph(uint64(100*threads+i), 5+2*i)
			m := newABMatrix(g)
			for _, s := range abSettings {
				want := m.algorithm1(s)
				found[s] += len(want)
				for _, g := range []*csr.Graph{g, graphtest.Pack(g)} {
					got, champions := s.cover(t, g)
					if !slices.EqualFunc(got, want, slices.Equal) {
						t.Fatalf("graph %d, %d threads, %v:\n got %v\nwant %v", i, threads, s, got, want)
					}
					for c, members := range got {
						if want := m.champion(abBits(members)); champions[c] != want {
							t.Fatalf("graph %d, %v: champion of %v is %v, want %v", i, s, members, champions[c], want)
						}
					}
				}
			}
		}
	})
	for _, s := range abSettings {
		if found[s] == 0 {
			t.Errorf("no graph has a cluster at %v", s)
		}
	}
}

func TestAlphaBetaKeepsTheorem1(t *testing.T) {
	promised := 0
	for seed := range uint64(100) {
		g := abGraph(seed, 12)
		m := newABMatrix(g)
		for _, s := range abSettings {
			cover, _ := s.cover(t, g)
			found := map[uint64]bool{}
			for _, members := range cover {
				found[abBits(members)] = true
			}
			for set := range uint64(1) << len(m) {
				if !m.isCluster(set, s) {
					if found[set] {
						t.Fatalf("seed %d, %v: %b is no cluster", seed, s, set)
					}
					continue
				}
				leaving := bits.OnesCount64(m[m.champion(set).Vertex] &^ set)
				if 100*leaving < (2*s.beta-100-s.alpha)*bits.OnesCount64(set) {
					promised++
					if !found[set] {
						t.Fatalf("seed %d, %v: %b is missing", seed, s, set)
					}
				}
			}
		}
	}
	if promised < 100 {
		t.Errorf("the theorem promised only %d clusters", promised)
	}
}

// In floating point, 0.58 × 50 is below 29.
func TestAlphaBetaComparesExactly(t *testing.T) {
	g := graphtest.Undirected(51, append(graphtest.Clique(1, 50), graphtest.Star(29)...))
	for alpha, want := range map[int]int{57: 0, 58: 1} {
		if cover, _ := (abSetting{alpha, 100, 50, 0}).cover(t, g); len(cover) != want {
			t.Errorf("α = 0.%d: %d clusters, want %d", alpha, len(cover), want)
		}
	}
}

// These graphs would take billions of steps if each leaf walked the row of a hub.
func TestAlphaBetaOnHubs(t *testing.T) {
	const leaves = 60_000
	// fan joins all hubs to each other and to the leaves from first on.
	fan := func(hubs, first int) []graphtest.Edge {
		edges := graphtest.Clique(0, hubs)
		for i := range hubs * leaves {
			edges = append(edges, graphtest.Edge{uint32(i % hubs), uint32(first + i/hubs)})
		}
		return edges
	}
	barren, windmill := fan(5, 5+leaves), fan(1, 1)
	for i := range leaves {
		barren = append(barren, graphtest.Edge{uint32(i % 5), uint32(5 + i)})
	}
	for first := 1; first < leaves; first += 4 {
		windmill = append(windmill, graphtest.Clique(first, 4)...)
	}
	for name, c := range map[string]struct {
		edges []graphtest.Edge
		want  int
	}{
		"star":                       {graphtest.Star(leaves), 0},
		"two hubs":                   {fan(2, 2)[1:], 0},
		"private leaves before many": {barren, 0},
		"windmill":                   {windmill, leaves / 4},
	} {
		g := graphtest.Pack(graphtest.Undirected(5+2*leaves, c.edges))
		for _, s := range abSettings[:2] {
			if cover, _ := s.cover(t, g); len(cover) != c.want {
				t.Errorf("%s, %v: %d clusters, want %d", name, s, len(cover), c.want)
			}
		}
	}
}

func TestAlphaBetaOnRealGraphs(t *testing.T) {
	for name, counts := range map[string][2]int{
		"dimacs10/hep-th.graph":     {122, 40},
		"snap/ca-HepTh.txt":         {173, 58},
		"snap/ca-CondMat.txt":       {1480, 398},
		"dimacs10/netscience.graph": {64, 46},
	} {
		g := realGraph(t, name)
		byIDs := func(a, b []uint32) int {
			ranks := func(members []uint32) (ranks []uint32) {
				for _, v := range members {
					ranks = append(ranks, g.Rank(v))
				}
				slices.Sort(ranks)
				return ranks
			}
			return cmp.Or(len(b)-len(a), slices.Compare(ranks(a), ranks(b)))
		}
		graphtest.EachThreadCount(func(threads int) {
			for i, want := range counts {
				cover, _ := abSettings[i].cover(t, g)
				if sorted := slices.IsSortedFunc(cover, byIDs); len(cover) != want || !sorted {
					t.Errorf("%s, %v, %d threads: %d clusters, want %d; in order: %t", name, abSettings[i], threads, len(cover), want, sorted)
				}
			}
		})
	}
}

func TestAlphaBetaDefaultsAndNotice(t *testing.T) {
	g := graphtest.Undirected(9, append(graphtest.Clique(0, 4), graphtest.Clique(4, 5)...))
	var notices string
	ctx := csr.WithObserver(t.Context(), csr.Observer{Notice: func(text string) { notices += text }})
	cover, _, err := cluster.AlphaBeta{}.Cover(ctx, graphtest.Weigh(g, func(_, _ uint32) float64 { return 2 }))
	if err != nil || len(cover) != 1 || len(cover[0]) != 5 || !strings.Contains(notices, "weights") {
		t.Errorf("got %v, %v, with notices %q", cover, err, notices)
	}
	if cover, _, err := (cluster.AlphaBeta{}).Cover(ctx, new(csr.Graph)); err != nil || len(cover) != 0 {
		t.Errorf("without vertices: got %v, %v", cover, err)
	}
}

func TestAlphaBetaErrors(t *testing.T) {
	g := graphtest.Undirected(5, graphtest.Clique(0, 5))
	for want, m := range map[string]cluster.AlphaBeta{
		"beta is 0.5":        {Beta: 0.5},
		"beta is 1.5":        {Beta: 1.5},
		"beta is NaN":        {Beta: math.NaN()},
		"alpha is -1":        {Alpha: new(-1.0)},
		"alpha is 0.7":       {Alpha: new(0.7), Beta: 0.7},
		"alpha is NaN":       {Alpha: new(math.NaN())},
		"minimum size is -1": {MinSize: -1},
		"maximum size is 4":  {MaxSize: 4},
	} {
		if _, _, err := m.Cover(t.Context(), g); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := (cluster.AlphaBeta{}).Cover(ctx, g); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
}
