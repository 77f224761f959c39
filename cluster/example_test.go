package cluster_test

import (
	"context"
	"fmt"
	"log"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/csr"
)

func ExampleLayered() {
	ctx := context.Background()
	var b csr.Builder
	for _, e := range [][2]int64{{1, 2}, {2, 3}, {3, 1}, {3, 4}, {4, 5}, {5, 6}, {6, 4}} {
		b.Edge(b.Node(e[0]), b.Node(e[1]))
	}
	g, err := b.Graph(ctx)
	if err != nil {
		log.Fatal(err)
	}
	p, err := cluster.Layered{Seed: 1}.Cluster(ctx, g)
	if err != nil {
		log.Fatal(err)
	}
	for _, v := range g.ByID() {
		fmt.Printf("%s:%d ", g.ID(v), p[v])
	}
	// Output: 1:0 2:0 3:0 4:1 5:1 6:1
}

// byParity is a method of one's own. It parts odd ids from even ones.
type byParity struct{}

func (byParity) Cluster(_ context.Context, g *csr.Graph) (cluster.Partition, error) {
	p := make(cluster.Partition, g.Nodes())
	for v := range p {
		id := g.ID(uint32(v))
		p[v] = int32(id[len(id)-1] % 2)
	}
	return p, nil
}

func ExampleCoreCluster() {
	ctx := context.Background()
	var b csr.Builder
	for _, e := range [][2]int64{{1, 2}, {2, 3}, {3, 1}, {3, 4}, {4, 5}, {5, 6}, {6, 4}} {
		b.Edge(b.Node(e[0]), b.Node(e[1]))
	}
	g, err := b.Graph(ctx)
	if err != nil {
		log.Fatal(err)
	}
	p, err := cluster.CoreCluster{Base: byParity{}}.Cluster(ctx, g)
	if err != nil {
		log.Fatal(err)
	}
	for _, v := range g.ByID() {
		fmt.Printf("%s:%d ", g.ID(v), p[v])
	}
	// Output: 1:0 2:1 3:0 4:1 5:0 6:1
}
