package eigen

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// solveDense writes out the operator and decomposes it whole.
func solveDense(ctx context.Context, op Operator, k int) (*Result, error) {
	n := op.Size()
	identity, matrix := make([]float64, n*n), make([]float64, n*n)
	for i := range n {
		identity[i*n+i] = 1
	}
	if err := op.Apply(ctx, matrix, identity, n); err != nil {
		return nil, err
	}
	values, vectors, err := decompose(mat.NewSymDense(n, matrix))
	if err != nil {
		return nil, err
	}
	r := &Result{Values: values[:k], Residuals: make([]float64, k), Vectors: make([]float64, n*k), Converged: true}
	x := make([]float64, n)
	for j, value := range r.Values {
		mat.Col(x, j, vectors)
		sign := math.Copysign(1, slices.MaxFunc(x, byMagnitude))
		for i := range n {
			r.Vectors[i*k+j] = sign * x[i]
			r.Residuals[j] = math.Hypot(r.Residuals[j], floats.Dot(matrix[i*n:][:n], x)-value*x[i])
		}
	}
	return r, ctx.Err()
}

func byMagnitude(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) }

// decompose returns the eigenvalues of m in falling order, and its eigenvectors
// as columns.
func decompose(m *mat.SymDense) (values []float64, vectors *mat.Dense, err error) {
	var e mat.EigenSym
	if !finite(mat.Norm(m, 1)) || !e.Factorize(m, true) {
		return nil, nil, errNotFinite
	}
	values, vectors = e.Values(nil), new(mat.Dense)
	e.VectorsTo(vectors)
	slices.Reverse(values)
	for i := range values {
		slices.Reverse(vectors.RawRowView(i))
	}
	return values, vectors, nil
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
