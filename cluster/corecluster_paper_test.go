package cluster_test

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/csr"
	"github.com/strata/strata/internal/graphtest"
)

// A literalCoreCluster follows the paper line by line, and counts everything afresh.
type literalCoreCluster struct {
	t        tester
	m        cluster.CoreCluster
	g        *csr.Graph
	rows     [][]uint32 // of the current core
	clusters [][]uint32
	label    map[uint32]int
}

// literalCore returns the rows of the i-core, and whether each vertex is in it.
func literalCore(g *csr.Graph, i int) (rows [][]uint32, inside []bool) {
	rows, inside = graphtest.Rows(g), slices.Repeat([]bool{true}, g.Nodes())
	for changed := true; changed; {
		changed = false
		for v := range rows {
			rows[v] = slices.DeleteFunc(rows[v], func(u uint32) bool { return !inside[u] })
			if inside[v] && len(rows[v]) < i {
				inside[v], changed = false, true
			}
		}
	}
	return rows, inside
}

func (l *literalCoreCluster) run() {
	degeneracy := 0
	for _, core := literalCore(l.g, 1); slices.Contains(core, true); _, core = literalCore(l.g, degeneracy+1) {
		degeneracy++
	}
	for i := degeneracy; i >= 0; i-- {
		var inside []bool
		l.rows, inside = literalCore(l.g, i)
		var layer []uint32
		for v := range uint32(len(inside)) {
			if _, done := l.label[v]; inside[v] && !done {
				layer = append(layer, v)
			}
		}
		if i < degeneracy {
			layer = l.selection(layer)
		}
		l.cluster(layer)
	}
}

func (l *literalCoreCluster) add(v uint32, c int) {
	if c == len(l.clusters) {
		l.clusters = append(l.clusters, nil)
	}
	l.clusters[c], l.label[v] = append(l.clusters[c], v), c
}

// span returns span(v) and argspan(v), which is a new cluster if the span is 0.
func (l *literalCoreCluster) span(v uint32) (span, argspan int) {
	counts := map[int]int{}
	for _, u := range l.rows[v] {
		if c, ok := l.label[u]; ok {
			counts[c]++
		}
	}
	argspan = len(l.clusters)
	for _, c := range slices.Sorted(maps.Keys(counts)) {
		if counts[c] > span || counts[c] == span && len(l.clusters[c]) < len(l.clusters[argspan]) {
			span, argspan = counts[c], c
		}
	}
	return span, argspan
}

func (l *literalCoreCluster) selection(layer []uint32) []uint32 {
	property := func(v uint32) bool {
		span, _ := l.span(v)
		return float64(span)/float64(len(l.rows[v])) >= l.m.Alpha && len(l.rows[v]) >= l.m.Beta
	}
	for i := slices.IndexFunc(layer, property); i >= 0; i = slices.IndexFunc(layer, property) {
		_, certificate := l.span(layer[i])
		l.add(layer[i], certificate)
		layer = slices.Delete(layer, i, i+1)
	}
	var v1, v2 []uint32
	for _, v := range layer {
		if span, _ := l.span(v); span > 0 {
			v1 = append(v1, v)
		} else {
			v2 = append(v2, v)
		}
	}
	for _, v := range v2 {
		if slices.ContainsFunc(l.rows[v], func(u uint32) bool { return slices.Contains(v2, u) }) {
			return layer
		}
	}
	l.assign(v1)
	l.assign(v2)
	return nil
}

func (l *literalCoreCluster) assign(set []uint32) {
	for len(set) > 0 {
		bySpan, highest := map[int][]uint32{}, 0
		for _, v := range set {
			span, _ := l.span(v)
			bySpan[span], highest = append(bySpan[span], v), max(highest, span)
		}
		for _, v := range bySpan[highest] {
			_, c := l.span(v)
			l.add(v, c)
			set = slices.DeleteFunc(set, func(u uint32) bool { return u == v })
		}
	}
}

// cluster runs the base method on each component of four vertices or more.
func (l *literalCoreCluster) cluster(set []uint32) {
	for len(set) > 0 {
		component := []uint32{set[0]}
		for i := 0; i < len(component); i++ {
			for _, u := range l.rows[component[i]] {
				if slices.Contains(set, u) && !slices.Contains(component, u) {
					component = append(component, u)
				}
			}
		}
		slices.Sort(component)
		set = slices.DeleteFunc(set, func(v uint32) bool { return slices.Contains(component, v) })
		p := make(cluster.Partition, len(component))
		if len(component) >= 4 {
			sub, err := l.g.Subgraph(l.t.Context(), component)
			if err != nil {
				l.t.Fatal(err)
			}
			p = mustCluster(l.t, l.m.Base, sub)
		}
		numbers := map[int32]int{}
		for i, v := range component {
			if _, ok := numbers[p[i]]; !ok {
				numbers[p[i]] = len(l.clusters)
			}
			l.add(v, numbers[p[i]])
		}
	}
}

// checkCoreClusterAgainstPaper compares m with the literal procedures, in both
// layouts and at each thread count.
func checkCoreClusterAgainstPaper(t tester, m cluster.CoreCluster, g *csr.Graph) {
	t.Helper()
	literal := literalCoreCluster{t: t, m: m, g: g, label: map[uint32]int{}}
	literal.run()
	slices.SortFunc(literal.clusters, func(a, b []uint32) int {
		return cmp.Or(len(b)-len(a), cmp.Compare(slices.Min(a), slices.Min(b)))
	})
	want := make(cluster.Partition, g.Nodes())
	for c, members := range literal.clusters {
		for _, v := range members {
			want[v] = int32(c)
		}
	}
	graphtest.EachThreadCount(func(threads int) {
		for _, layout := range []*csr.Graph{g, graphtest.Pack(g)} {
			if got := mustCluster(t, m, layout); !slices.Equal(got, want) {
				t.Fatalf("%d threads:\n got %v\nwant %v", threads, got, want)
			}
		}
	})
}

// coreBaseByID is a user's method that cuts the ids into runs of a given length,
// and numbers its clusters with gaps.
func coreBaseByID(length uint32) cluster.Method {
	return coreBaseFunc(func(_ context.Context, g *csr.Graph) (cluster.Partition, error) {
		p := make(cluster.Partition, g.Nodes())
		for v := range p {
			p[v] = 1e6 - 7*int32(g.Rank(uint32(v))/length)
		}
		return p, nil
	})
}

func TestCoreClusterFollowsThePaper(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		seed, groups := rapid.Uint64().Draw(t, "seed"), rapid.IntRange(1, 8).Draw(t, "groups")
		n := 15 * groups
		edges := graphtest.Random(seed, n, rapid.IntRange(0, 8*n).Draw(t, "random edges"))
		edges = append(edges, graphtest.Planted(seed, groups, 12, rapid.IntRange(0, 6).Draw(t, "inside"), 0)...)
		m := cluster.CoreCluster{
			Base:  rapid.SampledFrom([]cluster.Method{coreBaseByID(1), coreBaseByID(12), coreBaseByID(50), cluster.Leiden{}}).Draw(t, "base"),
			Alpha: rapid.SampledFrom([]float64{0.8, 0.51, 0.6, 0.7, 1}).Draw(t, "alpha"),
			Beta:  rapid.IntRange(1, 6).Draw(t, "beta"),
		}
		checkCoreClusterAgainstPaper(t, m, graphtest.Undirected(n, edges))
	})
}

// The shells and waves here span several parallel tasks.
func TestCoreClusterFollowsThePaperOnWideShells(t *testing.T) {
	const wide = 600
	edges := append(graphtest.Clique(0, 10), graphtest.Clique(10, 10)...)
	for i := range uint32(wide) {
		first, second, third := 20+i, 20+wide+i, 20+2*wide+i
		side := i % 2 * 10
		edges = append(edges,
			graphtest.Edge{first, side}, graphtest.Edge{first, side + 1}, graphtest.Edge{first, side + 2}, graphtest.Edge{first, side + 3},
			graphtest.Edge{second, first}, graphtest.Edge{second, 20 + (i+2)%wide}, graphtest.Edge{second, side}, graphtest.Edge{second, i % 17},
			graphtest.Edge{third, second}, graphtest.Edge{third, i % 19})
	}
	checkCoreClusterAgainstPaper(t, cluster.CoreCluster{Base: coreBaseByID(10), Alpha: 0.6, Beta: 3}, graphtest.Undirected(20+3*wide, edges))
}
