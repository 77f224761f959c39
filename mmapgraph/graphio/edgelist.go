package graphio

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/strata/strata/internal/assemble"
	"github.com/strata/strata/internal/progress"
)

// An edgeList is a table whose first two columns are the ends of an edge.
type edgeList struct {
	*table
	kind assemble.Kind
}

func readEdgeList(ctx context.Context, s *source, o Options, into *assemble.Collector) error {
	t, err := sniffTable(s)
	if err != nil {
		return err
	}
	list := edgeList{table: t}
	if slices.ContainsFunc(t.comments, declaresUndirected) {
		list.kind = assemble.Link
	}
	if t.header != nil {
		progress.Noticef(ctx, "%s: took line %d for a header", s.name, s.lines)
	}
	if t.columns > 2 {
		progress.Noticef(ctx, "%s: read the first two of %d columns", s.name, t.columns)
	}
	return eachChunk(ctx, s, 0, func(worker int, c *chunk) error {
		sink := into.Sink(worker)
		list.parse(c, sink)
		return sink.Err()
	})
}

func declaresUndirected(comment string) bool {
	return strings.HasPrefix(strings.ToLower(strings.TrimLeft(comment, "#% \t")), "undirected graph")
}

func (l edgeList) parse(c *chunk, sink *assemble.Sink) {
	var fields [][]byte
	for text := c.text; len(text) > 0; c.lines++ {
		if text = l.parseIntegers(c, text, sink); len(text) == 0 {
			return
		}
		var line []byte
		if line, text = cutLine(text); isSkipped(line) {
			continue
		}
		var err error
		if fields, err = l.split(fields[:0], line); err == nil {
			err = l.check(fields)
		}
		if err != nil {
			c.bad, c.problem = line, err
			return
		}
		sink.Add(sink.Node(fields[0]), sink.Node(fields[1]), l.kind)
	}
}

func (l edgeList) check(fields [][]byte) error {
	switch {
	case len(fields) < 2 || len(fields[0]) == 0 || len(fields[1]) == 0:
		return errors.New("an edge needs two node ids; complete the line, or start it with # to make it a comment")
	case len(fields) > 2 && l.columns <= 2:
		return fmt.Errorf("the line has %d fields where the first has 2; put one edge on each line", len(fields))
	}
	return nil
}
