package simd

// PanelWidth is the number of columns of a panel: a tall row-major matrix whose
// rows are one cache line each.
const PanelWidth = 8

// A Square is a row-major matrix of [PanelWidth] rows and columns.
type Square = [PanelWidth * PanelWidth]float64

// panelDotGo is the twin of PanelDot.
func panelDotGo(dst *Square, a, b []float64) {
	for at := 0; at < len(a); at += PanelWidth {
		for i, factor := range a[at:][:PanelWidth] {
			for j, x := range b[at:][:PanelWidth] {
				dst[i*PanelWidth+j] += factor * x
			}
		}
	}
}

// panelMulGo is the twin of PanelMul.
func panelMulGo(dst, a []float64, c *Square) {
	for at := 0; at < len(a); at += PanelWidth {
		sums := dst[at:][:PanelWidth]
		for i, factor := range a[at:][:PanelWidth] {
			for j := range sums {
				sums[j] += factor * c[i*PanelWidth+j]
			}
		}
	}
}
