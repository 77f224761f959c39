package motif_test

import (
	"errors"
	"testing"

	"github.com/strata/strata/csr/motif"
	"github.com/strata/strata/internal/graphtest"
	"github.com/strata/strata/mmapgraph"
)

func TestCountsOnRealGraphs(t *testing.T) {
	for name, counts := range map[string][]int64{
		"motif/Florida-bay.derived.txt": {70, 212, 75, 0, 7909, 91, 80, 18737, 14650, 20826, 478, 1031, 114},
		"motif/C-elegans-frontal.txt":   {6, 33, 34, 6, 394, 90, 76, 2008, 1668, 1638, 711, 617, 97, 541},
	} {
		t.Run(name, func(t *testing.T) {
			file, err := mmapgraph.Load(t.Context(), []string{graphtest.DataPath(t, name)}, mmapgraph.Options{})
			if err != nil {
				t.Fatal(err)
			}
			defer file.Close()
			census, err := motif.Census(t.Context(), file.Graph)
			if err != nil {
				t.Fatal(err)
			}
			for i, want := range counts {
				m := motif.M1 + motif.Motif(i)
				pairs := 6.0 // ordered, in an instance
				if m == motif.Bifan {
					pairs = 12
				} else if census[m] != want {
					t.Errorf("the census has %d of %v, want %d", census[m], m, want)
				}
				w, err := motif.Matrix(t.Context(), file.Graph, m)
				if want == 0 && errors.Is(err, motif.ErrAbsent) {
					continue
				}
				if err != nil {
					t.Fatal(err)
				}
				var sum float64
				for _, weight := range w.Weights() {
					sum += weight
				}
				if got := sum / pairs; got != float64(want) {
					t.Errorf("%v has %v instances, want %d", m, got, want)
				}
			}
			if got, err := motif.Triangles(t.Context(), file.Graph); got != census[motif.Triangle] || err != nil {
				t.Errorf("Triangles = %d, %v, want %d", got, err, census[motif.Triangle])
			}
		})
	}
}
