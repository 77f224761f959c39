package eigen_test

import (
	"context"
	"fmt"
	"log"

	"github.com/strata/strata/eigen"
)

// ring is an operator of one's own: each value becomes the mean of its two
// neighbours on a cycle.
type ring int

func (n ring) Size() int { return int(n) }

func (n ring) Apply(_ context.Context, dst, src []float64, width int) error {
	size := int(n) * width
	for i := range size {
		dst[i] = (src[(i+width)%size] + src[(i+size-width)%size]) / 2
	}
	return nil
}

func ExampleOperator() {
	r, err := eigen.Largest(context.Background(), ring(200), 3, eigen.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6f\n", r.Values)
	// Output: [1.000000 0.999507 0.999507]
}
