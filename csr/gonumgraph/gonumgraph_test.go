package gonumgraph_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/community"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
	"gonum.org/v1/gonum/mat"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/cluster/quality"
	"github.com/strata/strata/csr"
	"github.com/strata/strata/csr/gonumgraph"
	"github.com/strata/strata/internal/graphtest"
)

var (
	_ graph.Undirected         = gonumgraph.Undirected{}
	_ graph.WeightedUndirected = gonumgraph.Undirected{}
	_ mat.Symmetric            = gonumgraph.Matrix{}
)

func Example() {
	source := simple.NewUndirectedGraph()
	for _, e := range [][2]simple.Node{{1, 2}, {2, 3}, {10, 11}} {
		source.SetEdge(simple.Edge{F: e[0], T: e[1]})
	}
	g, err := gonumgraph.Build(context.Background(), source)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("components:", len(topo.ConnectedComponents(gonumgraph.NewUndirected(g))))
	fmt.Println("sum of the matrix:", mat.Sum(gonumgraph.NewMatrix(g)))
	// Output:
	// components: 2
	// sum of the matrix: 6
}

func TestViewsAgreeWithTheGraph(t *testing.T) {
	const n = 60
	g := graphtest.Weigh(graphtest.Undirected(n, graphtest.Random(1, n, 150)), func(u, v uint32) float64 { return float64(u + v) })
	view, want := gonumgraph.NewUndirected(graphtest.Pack(g)), mat.NewDense(n, n, nil)
	for _, a := range graphtest.Arcs(g) {
		want.Set(int(a.FromRank), int(a.ToRank), a.Weight)
	}
	if !mat.Equal(gonumgraph.NewMatrix(graphtest.Pack(g)), want) {
		t.Error("the matrix differs")
	}
	if view.Node(n) != nil || view.Edge(0, 0) != nil || view.HasEdgeBetween(-1, 0) || view.From(n).Next() {
		t.Error("the view has a node or an edge that the graph lacks")
	}
	back, err := gonumgraph.Build(t.Context(), view)
	if err != nil || back.Nodes() != n || !slices.Equal(graphtest.Arcs(back), graphtest.Arcs(g)) {
		t.Errorf("the round trip changed the graph (error %v)", err)
	}

	p, communities := make(cluster.Partition, n), make([][]graph.Node, 3)
	for v := range p {
		p[v], communities[v%3] = int32(v%3), append(communities[v%3], simple.Node(v))
	}
	if q, err := quality.Modularity(t.Context(), g, p); err != nil || math.Abs(q-community.Q(view, communities, 1)) > 1e-12 {
		t.Errorf("modularity %v, gonum's %v (error %v)", q, community.Q(view, communities, 1), err)
	}
}

func TestBuildKeepsDirections(t *testing.T) {
	source := simple.NewDirectedGraph()
	source.SetEdge(simple.Edge{F: simple.Node(9), T: simple.Node(-4)})
	g, err := gonumgraph.Build(t.Context(), source)
	if err != nil || g.Weighted() || !slices.Equal(graphtest.IDs(g), []string{"-4", "9"}) || graphtest.Arcs(g)[0].Direction != csr.In {
		t.Errorf("got %v (error %v)", graphtest.Arcs(g), err)
	}
}
