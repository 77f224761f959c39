package gonumgraph

import (
	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/strata/strata/csr"
)

// Undirected is a view of a graph without its directions, as a
// [graph.Undirected] and a [graph.WeightedUndirected]. Its node ids are vertex
// numbers, so they index a partition; [csr.Graph.ID] leads to the users' ids.
type Undirected struct{ g *csr.Graph }

// NewUndirected returns the view of g.
func NewUndirected(g *csr.Graph) Undirected { return Undirected{g} }

func (u Undirected) has(id int64) bool { return id >= 0 && id < int64(u.g.Nodes()) }

// Node returns the node with an id, or nil.
func (u Undirected) Node(id int64) graph.Node {
	if !u.has(id) {
		return nil
	}
	return simple.Node(id)
}

// Nodes returns all nodes.
func (u Undirected) Nodes() graph.Nodes {
	if u.g.Nodes() == 0 {
		return graph.Empty
	}
	return iterator.NewImplicitNodes(0, u.g.Nodes(), func(id int) graph.Node { return simple.Node(id) })
}

// From returns the neighbours of a node.
func (u Undirected) From(id int64) graph.Nodes {
	if !u.has(id) || u.g.Degree(uint32(id)) == 0 {
		return graph.Empty
	}
	reader := u.g.Reader()
	row := reader.Row(uint32(id))
	return iterator.NewImplicitNodes(0, len(row), func(i int) graph.Node { return simple.Node(row[i]) })
}

// Weight returns the weight of the edge between two nodes, and whether there is
// one. A node is joined to itself with weight 0, as gonum expects.
func (u Undirected) Weight(x, y int64) (w float64, ok bool) {
	if !u.has(x) || !u.has(y) {
		return 0, false
	}
	w = weight(u.g, uint32(x), uint32(y))
	return w, w > 0 || x == y
}

// HasEdgeBetween reports whether two nodes are neighbours.
func (u Undirected) HasEdgeBetween(x, y int64) bool { return u.WeightedEdge(x, y) != nil }

// WeightedEdge returns the edge between two nodes, or nil.
func (u Undirected) WeightedEdge(x, y int64) graph.WeightedEdge {
	if w, _ := u.Weight(x, y); w > 0 {
		return simple.WeightedEdge{F: simple.Node(x), T: simple.Node(y), W: w}
	}
	return nil
}

// WeightedEdgeBetween is WeightedEdge.
func (u Undirected) WeightedEdgeBetween(x, y int64) graph.WeightedEdge { return u.WeightedEdge(x, y) }

// Edge is WeightedEdge.
func (u Undirected) Edge(x, y int64) graph.Edge { return u.WeightedEdge(x, y) }

// EdgeBetween is WeightedEdge.
func (u Undirected) EdgeBetween(x, y int64) graph.Edge { return u.WeightedEdge(x, y) }
