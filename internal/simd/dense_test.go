package simd

import (
	"math/rand/v2"
	"testing"
)

func TestPanelKernels(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for rows := range 40 {
		a, b := smallIntegers(r, rows*PanelWidth), smallIntegers(r, rows*PanelWidth)
		c := (*Square)(smallIntegers(r, len(Square{})))
		if !sameWrites(r, len(c),
			func(dst []float64) { PanelDot((*Square)(dst), a, b) },
			func(dst []float64) { panelDotGo((*Square)(dst), a, b) }) {
			t.Errorf("PanelDot differs on %d rows", rows)
		}
		if !sameWrites(r, len(a),
			func(dst []float64) { PanelMul(dst, a, c) },
			func(dst []float64) { panelMulGo(dst, a, c) }) {
			t.Errorf("PanelMul differs on %d rows", rows)
		}
	}
}

func BenchmarkPanel(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 2))
	x, y, c := smallIntegers(r, 128*PanelWidth), smallIntegers(r, 128*PanelWidth), new(Square)
	benchmarkTwins(b, "dot", 8*len(x), func() { PanelDot(c, x, y) }, func() { panelDotGo(c, x, y) })
	benchmarkTwins(b, "mul", 8*len(x), func() { PanelMul(x, y, c) }, func() { panelMulGo(x, y, c) })
}
