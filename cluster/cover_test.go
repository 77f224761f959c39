package cluster_test

import (
	"slices"
	"testing"

	"github.com/strata/strata/cluster"
)

func TestPartitionCover(t *testing.T) {
	got := cluster.Partition{2, 0, cluster.None, 2, 0}.Cover()
	if want := (cluster.Cover{{1, 4}, {}, {0, 3}}); !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}
