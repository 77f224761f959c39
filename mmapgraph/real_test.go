package mmapgraph_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/csr/motif"
	"github.com/strata/strata/internal/graphtest"
	"github.com/strata/strata/kcore"
	"github.com/strata/strata/mmapgraph"
)

func TestRealGraphsHaveTheirKnownCounts(t *testing.T) {
	columns := []string{"nodes", "edges", "components", "degeneracy", "coreness_sum", "triangles"}
	for _, want := range graphtest.Expected(t) {
		name := want["path"]
		if testing.Short() && len(want["edges"]) > 5 {
			continue
		}
		for _, layout := range []mmapgraph.Layout{mmapgraph.Packed, mmapgraph.Plain} {
			t.Run(fmt.Sprint(name, "/", layout), func(t *testing.T) {
				path := filepath.Join(t.TempDir(), "g.csr")
				_, err := mmapgraph.Convert(t.Context(), path, []string{graphtest.DataPath(t, name)}, mmapgraph.Options{Layout: layout})
				if err == nil {
					err = mmapgraph.Verify(t.Context(), path)
				}
				if err != nil {
					t.Fatal(err)
				}
				f, err := mmapgraph.Open(path)
				if err != nil {
					t.Fatal(err)
				}
				defer f.Close()
				for i, got := range counts(t, f.Graph) {
					if figure := want[columns[i]]; figure != "" && fmt.Sprint(got) != figure {
						t.Errorf("%s is %d, want %s", columns[i], got, figure)
					}
				}
			})
		}
	}
}

// counts returns nodes, edges, components, degeneracy, coreness sum and triangles.
func counts(t *testing.T, g *csr.Graph) []int {
	t.Helper()
	_, components, err := g.Components(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	core, err := kcore.Coreness(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	triangles, err := motif.Triangles(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	sum := 0
	for _, k := range core {
		sum += int(k)
	}
	return []int{g.Nodes(), g.Edges(), components, int(slices.Max(core)), sum, int(triangles)}
}
