package simd

import (
	"slices"
	"testing"

	"github.com/strata/strata/internal/random"
)

func TestCentreKernelsMatchTwins(t *testing.T) {
	const margin, guard = 16, -777
	stream := random.New(1, 0)
	// Small integers make every sum exact, fused or not, and ties common.
	draw := func(n int) []float32 {
		values := make([]float32, n)
		for i := range values {
			values[i] = float32(stream.IntN(7) - 3)
		}
		return values
	}
	for _, n := range []int{0, 1, 7, 8, 9, 43} {
		for _, dim := range []int{1, 2, 9, 64} {
			for _, width := range []int{8, 16, 72} {
				points, panels := draw(n*dim), draw(width*(dim+1))
				got := slices.Repeat([]float32{guard}, n*width+2*margin)
				want := slices.Clone(got)
				CentreScores(got[margin:], points, panels, dim)
				centreScoresGo(want[margin:], points, panels, dim)
				if !slices.Equal(got, want) {
					t.Fatalf("%d points, dim %d, width %d: scores differ", n, dim, width)
				}
				gotPlaces := slices.Repeat([]int32{guard}, n+2*margin)
				wantPlaces := slices.Clone(gotPlaces)
				LowestScores(gotPlaces[margin:][:n], want[margin:], width)
				lowestScoresGo(wantPlaces[margin:][:n], want[margin:], width)
				if !slices.Equal(gotPlaces, wantPlaces) {
					t.Fatalf("%d points, width %d: places %v, want %v", n, width, gotPlaces, wantPlaces)
				}
			}
		}
	}
}
