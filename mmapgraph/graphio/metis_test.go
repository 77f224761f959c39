package graphio

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/strata/strata/csr"
)

func TestMETIS(t *testing.T) {
	for text, want := range map[string]string{
		"4 2\n2\n1 4\n\n2\n":                "1,2,3,4 1-2 2-4",
		"% c\n3 1 0\n2 \r\n% c\n1\n\n\n":    "1,2,3 1-2",
		"3 2 1\n2 5\n1 5 3 7\n2 7\n":        "1,2,3 1-2:5 2-3:7",
		"2 1 111 2\n9 8 7 2 5\n9 8 7 1 5\n": "1,2 1-2:5",
		"3 1\n1 2\n2 3\n":                   "1,2,3 1>2 2>3 3>1", // an edge list
	} {
		if g, err := readText(t, text, Options{}); err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := describe(g); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestMETISRowsKeepTheirNumbersAcrossChunks(t *testing.T) {
	const n = 60_000
	var text strings.Builder
	fmt.Fprintf(&text, "%d %d\n2\n", n, n-1)
	for v := 2; v < n; v++ {
		fmt.Fprintf(&text, "%% node %d\n%d %d\n", v, v-1, v+1)
	}
	fmt.Fprintln(&text, n-1)
	if g, err := readText(t, text.String(), Options{}); err != nil || g.Nodes() != n || g.Edges() != n-1 {
		t.Errorf("the path was misread (error %v)", err)
	}
}

func TestBadMETIS(t *testing.T) {
	for text, want := range map[string]string{
		"3 2\n2\n1 4\n2\n":        "g.graph:3:",
		"3 2\n2\n1 3\n":           "only 2 rows",
		"2 1\n2\n1\n1 2\n":        "g.graph:4:",
		"1000000000000 1\n2\n1\n": "limit",
	} {
		path := filepath.Join(t.TempDir(), "g.graph")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if err := Read(t.Context(), new(csr.Builder), []string{path}, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q in it", text, err, want)
		}
	}
}
