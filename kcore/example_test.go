package kcore_test

import (
	"context"
	"fmt"
	"log"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/kcore"
)

func ExampleCoreness() {
	ctx := context.Background()
	var b csr.Builder
	for _, e := range [][2]int64{{1, 2}, {2, 3}, {3, 1}, {3, 4}} {
		b.Edge(b.Node(e[0]), b.Node(e[1]))
	}
	g, err := b.Graph(ctx)
	if err != nil {
		log.Fatal(err)
	}
	core, err := kcore.Coreness(ctx, g)
	if err != nil {
		log.Fatal(err)
	}
	for _, v := range g.ByID() {
		fmt.Printf("%s:%d ", g.ID(v), core[v])
	}
	// Output: 1:2 2:2 3:2 4:1
}
