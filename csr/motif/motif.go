// Package motif counts the triangles and wedges of a graph, and builds the motif
// adjacency matrices of Benson, Gleich and Leskovec (Science, 2016).
//
// Weights are ignored throughout. No result depends on the number of threads or
// on the layout.
package motif

import (
	"errors"
	"fmt"
	"strings"
)

// A Motif is a small pattern of arcs. Its instances are induced: their vertices
// have the arcs of the pattern and no others among them. An undirected edge is
// an arc each way. The zero value is unset, and is treated as Triangle.
type Motif uint8

// The motifs, on vertices a, b, c and d.
const (
	Triangle Motif = iota + 1 // three edges, whatever their directions
	M1                        // a→b b→c c→a
	M2                        // a↔b b→c c→a
	M3                        // a↔b b↔c c→a
	M4                        // a↔b b↔c a↔c
	M5                        // a→b b→c a→c
	M6                        // a↔b c→a c→b
	M7                        // a↔b a→c b→c
	M8                        // a→b a→c
	M9                        // c→a a→b
	M10                       // b→a c→a
	M11                       // a↔b a→c
	M12                       // a↔b c→a
	M13                       // a↔b a↔c
	Bifan                     // a→c a→d b→c b→d

	endOfMotifs
)

// ErrAbsent reports that a graph has no instance of a motif.
var ErrAbsent = errors.New("the motif does not occur in the graph")

// String returns the name that [Parse] reads.
func (m Motif) String() string {
	switch {
	case m <= Triangle:
		return "triangle"
	case m == Bifan:
		return "bifan"
	case m < endOfMotifs:
		return fmt.Sprintf("M%d", m-M1+1)
	}
	return fmt.Sprintf("Motif(%d)", uint8(m))
}

// Parse returns the motif with the given name, in either case.
func Parse(name string) (Motif, error) {
	var names []string
	for m := Triangle; m < endOfMotifs; m++ {
		if strings.EqualFold(name, m.String()) {
			return m, nil
		}
		names = append(names, m.String())
	}
	return 0, fmt.Errorf("unknown motif %q; choose one of %s", name, strings.Join(names, ", "))
}
