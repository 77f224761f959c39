package simd

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// smallIntegers returns values whose sums and products are exact in any order.
func smallIntegers(r *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = float64(r.IntN(41) - 20)
	}
	return x
}

// sameWrites runs a kernel and its twin on n values between guard values.
func sameWrites(r *rand.Rand, n int, kernel, twin func(dst []float64)) bool {
	const guard = 32
	got := smallIntegers(r, n+2*guard)
	want := slices.Clone(got)
	kernel(got[guard:][:n])
	twin(want[guard:][:n])
	return slices.Equal(got, want)
}

func randomSparse(r *rand.Rand, rows, n int) (offsets []uint64, columns []uint32) {
	const first = 1 << 33
	offsets = []uint64{first}
	for range rows {
		for range r.IntN(40) {
			columns = append(columns, r.Uint32N(uint32(n)))
		}
		offsets = append(offsets, first+uint64(len(columns)))
	}
	return offsets, columns
}

func TestProductKernels(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for rows := range 40 {
		offsets, columns := randomSparse(r, rows, 50)
		for _, width := range []int{1, 4, 5, 8, 16} {
			x, sums := smallIntegers(r, 50*width), smallIntegers(r, rows*width)
			for _, weights := range [][]float64{nil, smallIntegers(r, len(columns))} {
				if !sameWrites(r, rows*width,
					func(dst []float64) { MulRows(dst, x, width, offsets, columns, weights) },
					func(dst []float64) { mulRowsGo(dst, x, width, offsets, columns, weights) }) {
					t.Errorf("MulRows differs on %d rows of width %d", rows, width)
				}
			}
			scale, diagonal := smallIntegers(r, rows), smallIntegers(r, rows)
			if !sameWrites(r, rows*width,
				func(dst []float64) { Recur(dst, sums, x, scale, diagonal, width, 2, 3, -5) },
				func(dst []float64) { recurGo(dst, sums, x, scale, diagonal, width, 2, 3, -5) }) {
				t.Errorf("Recur differs on %d rows of width %d", rows, width)
			}
		}
	}
}

func benchmarkTwins(b *testing.B, name string, bytes int, kernel, twin func()) {
	for i, run := range []func(){kernel, twin} {
		b.Run(name+[]string{"/best", "/go"}[i], func(b *testing.B) {
			b.SetBytes(int64(bytes))
			for b.Loop() {
				run()
			}
		})
	}
}

func BenchmarkMulRows(b *testing.B) {
	const rows, n = 20_000, 100_000
	r := rand.New(rand.NewPCG(1, 1))
	offsets, columns := randomSparse(r, rows, n)
	for _, width := range []int{1, 4, 8, 16} {
		dst, src := make([]float64, rows*width), smallIntegers(r, n*width)
		benchmarkTwins(b, fmt.Sprint("width", width), 8*width*len(columns),
			func() { MulRows(dst, src, width, offsets, columns, nil) },
			func() { mulRowsGo(dst, src, width, offsets, columns, nil) })
	}
}
