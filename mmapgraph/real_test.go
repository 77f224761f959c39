package mmapgraph_test

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/csr/motif"
	"github.com/strata/strata/internal/graphtest"
	"github.com/strata/strata/kcore"
	"github.com/strata/strata/mmapgraph"
)

func TestRealGraphsHaveTheirKnownCounts(t *testing.T) {
	table, err := os.Open(graphtest.DataPath(t, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	defer table.Close()
	reader := csv.NewReader(table)
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		name, want := row[0], row[1:7]
		if want[2] == "" || strings.HasSuffix(name, ".graph") || testing.Short() && len(want[1]) > 5 {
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
					if want[i] != "" && fmt.Sprint(got) != want[i] {
						t.Errorf("%s is %d, want %s", rows[0][i+1], got, want[i])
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
