package motif_test

import (
	"context"
	"fmt"
	"log"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/csr/motif"
)

func ExampleCensus() {
	ctx := context.Background()
	var b csr.Builder
	for _, e := range [][2]int64{{1, 2}, {2, 3}, {3, 1}, {3, 4}} {
		b.Arc(b.Node(e[0]), b.Node(e[1]))
	}
	g, err := b.Graph(ctx)
	if err != nil {
		log.Fatal(err)
	}
	counts, err := motif.Census(ctx, g)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("cycles:", counts[motif.M1], "paths:", counts[motif.M9])
	// Output: cycles: 1 paths: 1
}
