package bench_test

import (
	"context"
	"fmt"
	"log"

	"github.com/strata/strata/bench"
)

func ExampleRMAT() {
	sample, err := bench.RMAT{Scale: 10, EdgeFactor: 8, Seed: 1}.Generate(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sample.Nodes, "nodes,", len(sample.Edges), "arcs")
	// Output: 1024 nodes, 8192 arcs
}
