package gonumgraph

import (
	"gonum.org/v1/gonum/mat"

	"github.com/strata/strata/csr"
)

// Matrix is a view of a graph's symmetric adjacency matrix, with its weights, as
// a [mat.Matrix] and a [mat.Symmetric]. Rows and columns are vertex numbers.
type Matrix struct{ g *csr.Graph }

// NewMatrix returns the view of g.
func NewMatrix(g *csr.Graph) Matrix { return Matrix{g} }

// Dims returns the number of nodes, twice.
func (m Matrix) Dims() (rows, columns int) { return m.g.Nodes(), m.g.Nodes() }

// SymmetricDim returns the number of nodes.
func (m Matrix) SymmetricDim() int { return m.g.Nodes() }

// T returns m, which is its own transpose.
func (m Matrix) T() mat.Matrix { return m }

// At returns an entry. Like gonum's own matrices, it panics outside its bounds.
func (m Matrix) At(i, j int) float64 {
	if min(i, j) < 0 || max(i, j) >= m.g.Nodes() {
		panic(mat.ErrIndexOutOfRange)
	}
	return weight(m.g, uint32(i), uint32(j))
}
