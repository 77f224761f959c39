package graphio

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/internal/mem"
	"github.com/strata/strata/internal/progress"
)

// LabelOptions say how to read labels. The zero value is a good default.
type LabelOptions struct {
	// Column is the name of the column of labels, or its number from 1. By
	// default it is the second.
	Column string
	// Stdin is what the path "-" stands for.
	Stdin io.Reader
}

// ReadLabels reads a table of node ids and labels, and returns a number for
// each vertex of g: the same for the same label, counted from 0 as labels
// appear, and −1 for a vertex that has none. Labels are any text. It is an
// error if no id is in g; the counts of missing and unknown nodes are notices.
func ReadLabels(ctx context.Context, path string, g *csr.Graph, o LabelOptions) ([]int32, error) {
	r := labelReader{find: g.Finder(), labels: mem.Filled[int32](g.Nodes(), -1), numbers: map[string]int32{}}
	err := withSource(ctx, path, o.Stdin, func(s *source) (err error) {
		if r.table, err = sniffTable(s); err != nil {
			return err
		}
		if r.column, err = r.findColumn(o.Column, 1); err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		return eachChunk(ctx, s, 1, r.parse)
	})
	if err != nil {
		return nil, err
	}
	if r.labelled == 0 && g.Nodes() > 0 {
		return nil, fmt.Errorf("%s: none of its %d ids is a node of the graph; its first column must hold the graph's ids", path, r.unknown)
	}
	if missing := g.Nodes() - r.labelled; missing > 0 || r.unknown > 0 {
		progress.Noticef(ctx, "%s: %d nodes of the graph have no label, and %d lines name a node that is not in it", path, missing, r.unknown)
	}
	return r.labels, nil
}

// findColumn returns the index of the column with a name or a number from 1.
func (t *table) findColumn(name string, byDefault int) (int, error) {
	if name == "" {
		return byDefault, nil
	}
	if i := slices.IndexFunc(t.header, func(h string) bool { return strings.EqualFold(h, name) }); i >= 0 {
		return i, nil
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= t.columns {
		return number - 1, nil
	}
	return 0, fmt.Errorf("there is no column %q; give a number from 1 to %d or one of the names %q", name, t.columns, t.header)
}

type labelReader struct {
	*table
	column            int
	find              func(id string) (uint32, bool)
	labels            []int32
	numbers           map[string]int32
	labelled, unknown int
}

func (r *labelReader) parse(_ int, c *chunk) error {
	var fields [][]byte
	for text := c.text; len(text) > 0; c.lines++ {
		var line []byte
		if line, text = cutLine(text); isSkipped(line) {
			continue
		}
		var err error
		if fields, err = r.split(fields[:0], line); err == nil {
			err = r.add(fields)
		}
		if err != nil {
			c.bad, c.problem = line, err
			break
		}
	}
	return nil
}

func (r *labelReader) add(fields [][]byte) error {
	if r.column >= len(fields) {
		return fmt.Errorf("the line has no label in column %d; add one or remove the line", r.column+1)
	}
	id := string(fields[0])
	v, ok := r.find(id)
	if !ok && strings.HasPrefix(id, "'") {
		v, ok = r.find(id[1:]) // guarded against spreadsheets
	}
	if !ok {
		r.unknown++
		return nil
	}
	number, ok := r.numbers[string(fields[r.column])]
	if !ok {
		number = int32(len(r.numbers))
		r.numbers[string(fields[r.column])] = number
	}
	switch r.labels[v] {
	case -1:
		r.labels[v] = number
		r.labelled++
	case number:
	default:
		return fmt.Errorf("node %s already has another label; give each node one", id)
	}
	return nil
}
