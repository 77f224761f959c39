package eigen_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/strata/strata/eigen"
	"github.com/strata/strata/internal/graphtest"
)

// diagonal is the diagonal matrix with the given entries.
type diagonal []float64

func (d diagonal) Size() int { return len(d) }

func (d diagonal) Apply(_ context.Context, dst, src []float64, width int) error {
	for i, x := range src {
		dst[i] = d[i/width] * x
	}
	return nil
}

func tabulate(n int, entry func(i float64) float64) diagonal {
	d := make(diagonal, n)
	for i := range d {
		d[i] = entry(float64(i))
	}
	return d
}

func ExampleLargest() {
	op := tabulate(1000, func(i float64) float64 { return 1 / (1 + math.Floor(i/2)) })
	r, err := eigen.Largest(context.Background(), op, 4, eigen.Options{})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%.4f %v\n", r.Values, r.Converged)
	// Output: [1.0000 1.0000 0.5000 0.5000] true
}

func TestKnownSpectra(t *testing.T) {
	for name, entry := range map[string]func(i float64) float64{
		"zero":           func(float64) float64 { return 0 },
		"identity":       func(float64) float64 { return 1 },
		"negative":       func(i float64) float64 { return -1 - i },
		"tiny":           func(i float64) float64 { return 1e-30 * i },
		"huge":           func(i float64) float64 { return 1e30 * i },
		"deep bottom":    func(i float64) float64 { return 1 - 50/(1+i) },
		"outliers":       func(i float64) float64 { return 1e4/(1+i*i*i) + math.Sin(i) },
		"thirty copies":  func(i float64) float64 { return min(1, 1.1-i/295) },
		"copies of each": func(i float64) float64 { return math.Cos(math.Floor(i / 19)) },
		"three values":   func(i float64) float64 { return -min(2, math.Floor(i/21)) },
	} {
		d := tabulate(500, entry)
		want := slices.Sorted(slices.Values(d))
		slices.Reverse(want)
		norm := max(want[0], -want[len(d)-1])
		for _, k := range []int{1, 12, 45} {
			for _, tol := range []float64{1e-4, 1e-10} {
				r, err := eigen.Largest(t.Context(), d, k, eigen.Options{Tol: tol, Seed: uint64(k)})
				if err != nil {
					t.Fatal(name, k, tol, err)
				}
				for j, value := range r.Values {
					if !r.Converged || math.Abs(value-want[j]) > 2*tol*norm {
						t.Errorf("%s, k=%d, tol=%g: value %d is %v, want %v; converged: %v, residual %g",
							name, k, tol, j, value, want[j], r.Converged, slices.Max(r.Residuals))
						break
					}
				}
			}
		}
	}
}

func TestSameBytesAndSigns(t *testing.T) {
	const k = 3
	d := tabulate(7001, func(i float64) float64 { return 1 / (1 + i) })
	var first *eigen.Result
	graphtest.EachThreadCount(func(threads int) {
		r, err := eigen.Largest(t.Context(), d, k, eigen.Options{Seed: 5})
		if err != nil {
			t.Fatal(err)
		}
		if first == nil {
			first = r
		}
		if !reflect.DeepEqual(r, first) {
			t.Errorf("%d threads change the result", threads)
		}
	})
	for j := range k {
		if x := first.Vectors[j*k+j]; x < 0.999 {
			t.Errorf("vector %d peaks at %v, want 1", j, x)
		}
	}
}

// coarse rounds its products to single precision.
type coarse struct{ diagonal }

func (c coarse) Apply(_ context.Context, dst, src []float64, width int) error {
	for i, x := range src {
		dst[i] = float64(float32(c.diagonal[i/width] * x))
	}
	return nil
}

func TestUnreachableTolerance(t *testing.T) {
	op := coarse{tabulate(200, func(i float64) float64 { return 0.9 - i/200 })}
	r, err := eigen.Largest(t.Context(), op, 2, eigen.Options{Tol: 1e-12})
	if err != nil {
		t.Fatal(err)
	}
	if r.Converged || r.Residuals[0] < 1e-12 || math.Abs(r.Values[0]-0.9) > 1e-5 {
		t.Errorf("values %v, residuals %v, converged: %v", r.Values, r.Residuals, r.Converged)
	}
}

// failing fails after a number of products.
type failing struct {
	diagonal
	left int
}

var errBroken = errors.New("broken")

func (f *failing) Apply(ctx context.Context, dst, src []float64, width int) error {
	if f.left--; f.left < 0 {
		return errBroken
	}
	return f.diagonal.Apply(ctx, dst, src, width)
}

func TestErrors(t *testing.T) {
	d := tabulate(300, math.Sqrt)
	for _, k := range []int{0, 301} {
		if _, err := eigen.Largest(t.Context(), d, k, eigen.Options{}); err == nil {
			t.Errorf("k=%d is accepted", k)
		}
	}
	for _, n := range []int{5, 300} {
		if _, err := eigen.Largest(t.Context(), tabulate(n, math.Acos), 2, eigen.Options{}); err == nil {
			t.Errorf("NaN is accepted at n=%d", n)
		}
	}
	for left := 0; ; left += 7 {
		op := &failing{d, left}
		_, err := eigen.Largest(t.Context(), op, 2, eigen.Options{Tol: 1e-3})
		if op.left >= 0 {
			break
		}
		if !errors.Is(err, errBroken) {
			t.Fatalf("a failure after %d products gives %v", left, err)
		}
	}
}
