//go:build !amd64 || purego

package simd

// PanelDot adds aᵀ·b to dst, for panels of equal length.
func PanelDot(dst *Square, a, b []float64) { panelDotGo(dst, a, b) }

// PanelMul adds a·c to dst, for panels of equal length that do not overlap.
func PanelMul(dst, a []float64, c *Square) { panelMulGo(dst, a, c) }
