package quality

import (
	"math"

	"github.com/strata/strata/cluster"
)

// NMI returns the mutual information of a and b over the mean of their
// entropies, on the vertices that both label: 1 if they group those alike, and
// 0 if they are independent or there are none. A vertex beyond the end of a
// partition has no label. Time and memory are linear in the vertices.
func NMI(a, b cluster.Partition) float64 {
	t := newContingency(a, b)
	switch {
	case t.vertices == 0:
		return 0
	case len(t.cells) == len(t.rows) && len(t.cells) == len(t.columns):
		return 1 // exactly, and also where both entropies are 0
	}
	separate := entropy(t.rows, t.vertices) + entropy(t.columns, t.vertices)
	mutual := separate - entropy(t.cells, t.vertices)
	return max(0, 2*mutual/separate)
}

// entropy returns that of dividing total items into groups of positive sizes.
func entropy(sizes []int32, total int) (h float64) {
	for _, size := range sizes {
		share := float64(size) / float64(total)
		h -= share * math.Log(share)
	}
	return h
}
