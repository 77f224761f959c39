package simd

// mulRowsGo is the twin of MulRows.
func mulRowsGo(dst, src []float64, width int, offsets []uint64, columns []uint32, weights []float64) {
	for r := range len(offsets) - 1 {
		sums := dst[r*width:][:width]
		clear(sums)
		for arc := offsets[r] - offsets[0]; arc < offsets[r+1]-offsets[0]; arc++ {
			weight := 1.0
			if weights != nil {
				weight = weights[arc]
			}
			for j, x := range src[int(columns[arc])*width:][:width] {
				sums[j] += weight * x
			}
		}
	}
}

// A Step of a recurrence makes x[j+1] = A·M·x[j] + B·x[j] + C·x[j−1], where M is
// the operator. In the first step C is 0.
type Step struct{ A, B, C float64 }

// recurGo is the twin of Recur.
func recurGo(dst, sums, x, scale, diagonal []float64, width int, a, b, c float64) {
	for r := range scale {
		ofSum, ofX := a*scale[r], a*diagonal[r]+b
		for i := r * width; i < (r+1)*width; i++ {
			dst[i] = ofSum*sums[i] + ofX*x[i] + c*dst[i]
		}
	}
}
