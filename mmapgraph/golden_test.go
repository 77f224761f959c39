package mmapgraph

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/internal/graphtest"
)

// sameContent compares graphs whose vertex numbers may differ.
func sameContent(a, b *csr.Graph) bool {
	return slices.Equal(graphtest.IDs(a), graphtest.IDs(b)) && slices.Equal(graphtest.Arcs(a), graphtest.Arcs(b))
}

// The .csr files in testdata were written by released versions, from the text
// beside them. They are never regenerated: a new format version adds its own.
func TestReleasedFilesStillOpenWhole(t *testing.T) {
	paths, err := filepath.Glob("testdata/v*/*.csr")
	check(t, err)
	var seen []string
	for _, path := range paths {
		check(t, Verify(t.Context(), path))
		got, err := Open(path)
		check(t, err)
		name, layout, _ := strings.Cut(strings.TrimSuffix(filepath.Base(path), ".csr"), ".")
		want, err := Load(t.Context(), []string{filepath.Join("testdata", name+".txt")}, Options{})
		check(t, err)
		a, b := got.Info(), want.Info()
		if !sameContent(got.Graph, want.Graph) || a.Layout.String() != layout || a.Loops != b.Loops || a.Repeats != b.Repeats {
			t.Errorf("%s is not the graph of %s.txt: %+v", path, name, a)
		}
		check(t, got.Close())

		content, err := os.ReadFile(path)
		check(t, err)
		h, err := decodeHeader(content)
		check(t, err)
		for _, s := range h.sections {
			seen = append(seen, fmt.Sprint(h.Version, s.Kind))
		}
	}
	for k := offsetsKind; k < kinds; k++ {
		if !slices.Contains(seen, fmt.Sprint(version, k)) {
			t.Errorf("no golden file of version %d has %v", version, k)
		}
	}
}
