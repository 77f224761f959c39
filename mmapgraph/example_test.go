package mmapgraph_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/strata/strata/mmapgraph"
	"github.com/strata/strata/mmapgraph/graphio"
)

func Example() {
	folder, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	path := filepath.Join(folder, "paw.csr")

	input := graphio.Options{Stdin: strings.NewReader("1 2\n2 3\n3 1\n3 4\n")}
	if _, err := mmapgraph.Convert(context.Background(), path, []string{"-"}, mmapgraph.Options{Input: input}); err != nil {
		log.Fatal(err)
	}
	g, err := mmapgraph.Open(path)
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	defer g.Close()
	fmt.Println(g.Nodes(), "nodes,", g.Edges(), "edges")
	// Output: 4 nodes, 4 edges
}
