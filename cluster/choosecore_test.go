package cluster

import (
	"math"
	"slices"
	"testing"
)

func TestChooseCore(t *testing.T) {
	coreness := []int32{0, 1, 1, 1, 1, 3, 3, 3, 7, 7}
	for _, c := range []struct {
		k     int
		keep  float64
		first uint32
	}{{1, 0, 1}, {2, 0, 5}, {7, 0, 8}, {0, 1, 1}, {0, 0.6, 5}, {0, 0.3, 8}, {0, 0.001, 8}} {
		core, err := chooseCore(t.Context(), coreness, c.k, c.keep)
		if want := []uint32{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}[c.first:]; err != nil || !slices.Equal(core, want) {
			t.Errorf("%+v: got %v, %v", c, core, err)
		}
	}
}

func TestAdvisedShare(t *testing.T) {
	bell, tail := make([]int, 60), make([]int, 60)
	for k := 1; k < 60; k++ {
		bell[k] = int(1e4 * math.Exp(-float64((k-20)*(k-20))/128))
		tail[k] = int(1e5 * math.Pow(float64(k), -2.2))
	}
	if got := advisedShare(t.Context(), bell); got != normalShare {
		t.Errorf("bell: share %v", got)
	}
	if got := advisedShare(t.Context(), tail); got != powerLawShare {
		t.Errorf("heavy tail: share %v", got)
	}
}
