package motif_test

import (
	"errors"
	"testing"

	"github.com/strata/strata/csr/motif"
	"github.com/strata/strata/internal/graphtest"
	"github.com/strata/strata/mmapgraph"
)

func TestCountsOnRealGraphs(t *testing.T) {
	for name, counts := range map[string][7]int64{
		"motif/Florida-bay.derived.txt": {70, 212, 75, 0, 7909, 91, 80},
		"motif/C-elegans-frontal.txt":   {6, 33, 34, 6, 394, 90, 76},
	} {
		t.Run(name, func(t *testing.T) {
			file, err := mmapgraph.Load(t.Context(), []string{graphtest.DataPath(t, name)}, mmapgraph.Options{})
			if err != nil {
				t.Fatal(err)
			}
			defer file.Close()
			var triangles int64
			for i, want := range counts {
				triangles += want
				m := motif.M1 + motif.Motif(i)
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
				if got := sum / 6; got != float64(want) { // an instance lies on six arcs
					t.Errorf("%v has %v instances, want %d", m, got, want)
				}
			}
			if got, err := motif.Triangles(t.Context(), file.Graph); got != triangles || err != nil {
				t.Errorf("Triangles = %d, %v, want %d", got, err, triangles)
			}
		})
	}
}
