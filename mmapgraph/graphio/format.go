package graphio

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/strata/strata/internal/assemble"
)

// A Format is a way to write down a graph as text.
type Format uint8

// The formats of graphs.
const (
	Detect       Format = iota // told from the content
	EdgeList                   // an edge on each line
	CSV                        // an edge list with commas
	MatrixMarket               // the adjacency matrix, as NIST defines it
	METIS                      // a row of neighbours for each node
	DIMACS                     // .col and .gr
	Pajek                      // .net
	GML
	GraphML
)

var formatNames = []string{"detect", "edgelist", "csv", "mtx", "metis", "dimacs", "pajek", "gml", "graphml"}

// String returns the name that [ParseFormat] takes.
func (f Format) String() string {
	if int(f) >= len(formatNames) {
		return fmt.Sprintf("Format(%d)", uint8(f))
	}
	return formatNames[f]
}

// ParseFormat returns the format with the given name, in any case.
func ParseFormat(name string) (Format, error) {
	if i := slices.Index(formatNames, strings.ToLower(name)); i >= 0 {
		return Format(i), nil
	}
	return Detect, fmt.Errorf("there is no format %q; choose one of %s", name, strings.Join(formatNames[EdgeList:], ", "))
}

func readGraph(ctx context.Context, s *source, o Options, into *assemble.Collector) error {
	sample, err := s.sample()
	if err != nil {
		return err
	}
	if looksLikeMETIS(s.name, sample, s.Buffered() < sampleSize) {
		return readMETIS(ctx, s, sample, into)
	}
	return readEdgeList(ctx, s, o, into)
}
