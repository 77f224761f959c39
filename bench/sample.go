// Package bench generates the synthetic graphs on which Strata is measured:
// [LFR] graphs, which have planted communities, and [RMAT] graphs, which have
// heavy hubs and many triangles. [Star] and [Path] are worst cases. The same
// parameters give the same bytes at any number of threads.
//
// The package's benchmarks time each kernel on such graphs, or on the file that
// the environment variable STRATA_GRAPH names:
//
//	go test ./bench -run '^$' -bench . -cpu 1,2
//
// The command in the folder compare times Strata beside other programs, limits
// measures it against the machine, and papers repeats the papers' experiments.
package bench

import (
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/strata/strata/internal/par"
	"github.com/strata/strata/internal/progress"
)

const (
	// maxEdges turns a mistyped parameter into an error, where an allocation
	// would end the process.
	maxEdges = 1 << 32
	// block is the number of items in a task. Random streams belong to blocks,
	// so changing it changes the graphs.
	block = 1 << 16
)

// A Sample is a generated graph. Its ids and the order of its edges are
// shuffled, so that neither lends a program locality or hints at the truth.
type Sample struct {
	// Nodes bounds the ids, which start from 0. Some may have no edge.
	Nodes int
	// Edges holds sources and targets.
	Edges [][2]uint32
	// Truth holds the planted community of each id, numbered from 0 by falling
	// size. It is nil if the model plants none.
	Truth []int32

	undirected bool
}

// WriteEdges writes the sample as a tab-separated edge list. An undirected
// sample says so in a comment on the first line, and lists each edge once.
func (s *Sample) WriteEdges(ctx context.Context, w io.Writer) error {
	stage := progress.Start(ctx, "write edges", int64(len(s.Edges)))
	defer stage.End()
	if s.undirected {
		if _, err := fmt.Fprintf(w, "# Undirected graph: %d nodes, %d edges\n", s.Nodes, len(s.Edges)); err != nil {
			return err
		}
	}
	type piece struct {
		edges [][2]uint32
		text  []byte
	}
	rest := s.Edges
	return par.Pipeline[piece]{
		Next: func(p *piece, _ int) (bool, error) {
			n := min(block, len(rest))
			p.edges, rest = rest[:n], rest[n:]
			return n > 0, nil
		},
		Work: func(_ int, p *piece) error {
			text := p.text[:0]
			for _, e := range p.edges {
				text = appendPair(text, int64(e[0]), int64(e[1]))
			}
			p.text = text
			return nil
		},
		Commit: func(p *piece) error {
			stage.Add(int64(len(p.edges)))
			_, err := w.Write(p.text)
			return err
		},
	}.Run(ctx)
}

func appendPair(line []byte, a, b int64) []byte {
	line = append(strconv.AppendInt(line, a, 10), '\t')
	return append(strconv.AppendInt(line, b, 10), '\n')
}
