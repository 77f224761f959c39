package quality_test

import (
	"context"
	"fmt"
	"log"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/cluster/quality"
	"github.com/strata/strata/csr"
)

func ExampleMeasure() {
	ctx := context.Background()
	var b csr.Builder
	for _, e := range [][2]int64{{1, 2}, {2, 3}, {3, 1}, {3, 4}, {4, 5}, {5, 6}, {6, 4}} {
		b.Edge(b.Node(e[0]), b.Node(e[1]))
	}
	g, err := b.Graph(ctx)
	if err != nil {
		log.Fatal(err)
	}
	p, err := cluster.Layered{}.Cluster(ctx, g)
	if err != nil {
		log.Fatal(err)
	}
	scores, err := quality.Measure(ctx, g, p)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("modularity %.3f, coverage %.3f\n", scores.Modularity, scores.Coverage)
	// Output: modularity 0.357, coverage 0.857
}
