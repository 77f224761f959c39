package csr_test

import (
	"context"
	"fmt"
	"log"

	"github.com/strata/strata/csr"
)

func ExampleBuilder() {
	var b csr.Builder
	for _, e := range [][2]string{{"ann", "bo"}, {"bo", "cy"}, {"cy", "bo"}} {
		b.Edge(b.NamedNode(e[0]), b.NamedNode(e[1]))
	}
	g, err := b.Graph(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, v := range g.ByID() {
		fmt.Println(g.ID(v), g.Degree(v))
	}
	// Output:
	// ann 1
	// bo 2
	// cy 1
}
