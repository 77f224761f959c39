package quality_test

import (
	"testing"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/cluster/quality"
)

func TestRepeatedVertexIsRefused(t *testing.T) {
	good := cluster.Cover{{1, 2}, {3, 4}}
	for _, bad := range []cluster.Cover{{{1, 1, 2}}, {{3}, {1, 2, 1}}} {
		if score, err := quality.F1(t.Context(), bad, good); err == nil {
			t.Errorf("F1 of %v is %v, want an error", bad, score)
		}
		if score, err := quality.ONMI(t.Context(), good, bad); err == nil {
			t.Errorf("ONMI of %v is %v, want an error", bad, score)
		}
	}
}
