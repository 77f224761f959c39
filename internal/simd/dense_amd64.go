//go:build !purego

package simd

// PanelDot adds aᵀ·b to dst, for panels of equal length.
func PanelDot(dst *Square, a, b []float64) {
	if hasAVX2 {
		panelDotAVX2(dst, a, b)
		return
	}
	panelDotGo(dst, a, b)
}

// PanelMul adds a·c to dst, for panels of equal length that do not overlap.
func PanelMul(dst, a []float64, c *Square) {
	done := 0
	if hasAVX2 {
		panelMulAVX2(dst, a, c)
		done = len(a) - len(a)%(4*PanelWidth)
	}
	panelMulGo(dst[done:], a[done:], c)
}
