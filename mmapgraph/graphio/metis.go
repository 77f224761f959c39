package graphio

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/bits"
	"sync/atomic"

	"github.com/strata/strata/internal/assemble"
	"github.com/strata/strata/internal/progress"
)

// A metisFile is a graph in the format of METIS: a header "nodes edges [format
// [constraints]]", then a row of neighbours for each node from 1, which may be
// blank. The digits of format say whether rows start with a size, whether
// vertex weights follow, and whether each neighbour has an edge weight.
type metisFile struct {
	nodes, edges uint64
	prefix       int // numbers before a row's neighbours
	weighted     bool
}

type metisArc struct{ to, weight uint64 }

func isMETISComment(line []byte) bool { return len(line) > 0 && line[0] == '%' }

func (f *metisFile) parseHeader(line []byte) error {
	var format, constraints uint64
	rest, err := cutNumbers(line, &f.nodes, &f.edges)
	for _, optional := range []*uint64{&format, &constraints} {
		if len(rest) > 0 {
			rest, err = cutNumbers(rest, optional)
		}
	}
	if err != nil || len(rest) > 0 || format > 111 || format/10%10 > 1 || format%10 > 1 || constraints >= maxLine {
		return errors.New(`this is not a METIS header; write "NODES EDGES", and then 1 if the edges have weights`)
	}
	f.prefix, f.weighted = int(format/100+format/10%10*max(constraints, 1)), format%10 == 1
	return nil
}

// parseRow appends the arcs on a line to row.
func (f *metisFile) parseRow(row []metisArc, line []byte) (_ []metisArc, err error) {
	if line = skipBlanks(line); len(line) == 0 {
		return row, nil
	}
	for range f.prefix {
		if _, line, err = cutNumber(line); err != nil {
			return row, err
		}
	}
	for len(line) > 0 {
		var arc metisArc
		if arc.to, line, err = cutIndex(line, f.nodes); err == nil && f.weighted {
			arc.weight, line, err = cutNumber(line)
		}
		if err != nil {
			return row, err
		}
		row = append(row, arc)
	}
	return row, nil
}

func readMETIS(ctx context.Context, in input) error {
	var f metisFile
	err := in.readHeader(ctx, "the header", isSkipped, func(line []byte) error {
		if err := f.parseHeader(line); err != nil {
			return err
		}
		return checkNodes(f.nodes)
	})
	if err != nil {
		return err
	}
	rows := uint64(0)
	in.number = func(c *chunk) {
		c.firstRow = rows
		rows += uint64(bytes.Count(c.text, []byte("\n")))
		if bytes.IndexByte(c.text, '%') >= 0 { // far quicker than the count, and rare
			rows -= uint64(bytes.Count(c.text, []byte("\n%")))
		}
		if isMETISComment(c.text) {
			rows--
		}
	}
	var arcs, imbalance atomic.Uint64
	err = eachChunk(ctx, in.source, 0, func(worker int, c *chunk) error {
		sink := in.into.Sink(worker)
		n, sum := f.parse(c, sink, f.weighted && !in.options.NoWeights)
		arcs.Add(n)
		imbalance.Add(sum)
		return sink.Err()
	})
	counted := arcs.Load() == 2*f.edges
	switch {
	case err != nil:
		return err
	case rows+1 < f.nodes || rows < f.nodes && !counted: // a blank last row may lack its line feed
		return fmt.Errorf("%s:%d: the header declares %d nodes, but only %d rows follow; %s", in.name, in.lines, f.nodes, rows, refetch)
	case imbalance.Load() != 0:
		return fmt.Errorf("%s: the rows are not symmetric; list each edge at both its ends with the same weight or, %s", in.name, refetch)
	case !counted:
		progress.Noticef(ctx, "%s: the header declares %d edges, but the rows list %d neighbours and not twice as many; trusted the rows", in.name, f.edges, arcs.Load())
	}
	if f.prefix > 0 {
		progress.Noticef(ctx, "%s: ignored the sizes and weights of nodes", in.name)
	}
	return in.addNodes(ctx, f.nodes)
}

// parse adds the rows of a chunk. It returns the number of their arcs, and their
// imbalance: a sum of hashes in which an arc and its reverse cancel, and which
// so tests symmetry without memory.
func (f *metisFile) parse(c *chunk, sink *assemble.Sink, weighted bool) (arcs, imbalance uint64) {
	row := make([]metisArc, 0, 256)
	for text, node := c.text, c.firstRow; len(text) > 0; c.lines++ {
		var line []byte
		if line, text = cutLine(text); isMETISComment(line) {
			continue
		}
		if node++; len(skipBlanks(line)) == 0 {
			continue
		}
		var err error
		if row, err = f.parseRow(row[:0], line); node > f.nodes {
			err = fmt.Errorf("the header declares %d nodes, and this is a row more; correct one or the other", f.nodes)
		}
		if err != nil {
			c.bad, c.problem = line, err
			break
		}
		u := sink.Integer(node)
		for _, arc := range row {
			if weighted {
				sink.AddWeighted(u, sink.Integer(arc.to), assemble.Link, float64(arc.weight))
			} else {
				sink.Add(u, sink.Integer(arc.to), assemble.Link)
				arc.weight = 0
			}
			imbalance += hashArc(node, arc.to, arc.weight) - hashArc(arc.to, node, arc.weight)
		}
		arcs += uint64(len(row))
	}
	return arcs, imbalance
}

func hashArc(u, v, weight uint64) uint64 {
	x := (u<<32 | v) + weight*0xd1342543de82ef95
	high, low := bits.Mul64(x^0x9e3779b97f4a7c15, bits.RotateLeft64(x, 29)^0xbf58476d1ce4e5b9)
	return high ^ low
}
