package graphio_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/mmapgraph/graphio"
)

func ExampleRead() {
	ctx := context.Background()
	var b csr.Builder
	text := strings.NewReader("Source,Target,Weight\nann,bo,2\nann,bo,0.5\n")
	if err := graphio.Read(ctx, &b, []string{"-"}, graphio.Options{Stdin: text}); err != nil {
		log.Fatal(err)
	}
	g, err := b.Graph(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Edges(), "edge of weight", g.Weights()[0])
	// Output: 1 edge of weight 2.5
}
