package main

import (
	"context"
	"io"
	"os"
	"sync"

	"github.com/spf13/cobra"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/mmapgraph"
	"github.com/strata/strata/mmapgraph/graphio"
)

// graphHelp ends the help of each command that takes a graph.
const graphHelp = `

GRAPH is a .csr file, a text file, or - for standard input. Text is converted in
memory on every run; "strata convert" does that once.`

// inputFlags adds to cmd the flags that say how to read a graph.
func inputFlags(cmd *cobra.Command) *graphio.Options {
	var o graphio.Options
	cmd.Flags().BoolVar(&o.Undirected, "undirected", false, "ignore the directions of the edges")
	return &o
}

// load returns the graph at path, which stays open until the job ends.
func (j *job) load(ctx context.Context, path string, input graphio.Options) (*csr.Graph, error) {
	input.Stdin = j.stdin(ctx)
	file, err := mmapgraph.Load(ctx, []string{path}, mmapgraph.Options{Input: input})
	if err != nil {
		return nil, err
	}
	j.graph = file
	j.record(facts{{"nodes", file.Nodes()}, {"edges", file.Edges()}})
	if input.Undirected {
		return file.Undirected(), nil
	}
	return file.Graph, nil
}

func (j *job) graphUnchanged() error {
	if j.graph == nil {
		return nil
	}
	return j.graph.Unchanged()
}

func (j *job) closeGraph() {
	if j.graph != nil {
		_ = j.graph.Close() // it was only read
	}
}

// stdin returns standard input as a reader that gives up when ctx is cancelled.
// A read of a pipe or a terminal cannot be interrupted, so a goroutine that
// nobody waits for does the reading. It starts with the first read, since a
// command must not drain an input that it was not given.
func (j *job) stdin(ctx context.Context) io.Reader {
	if f, ok := j.in.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			return f
		}
	}
	return lazyReader(sync.OnceValue(func() io.Reader {
		if isTerminal(j.in) {
			j.console.Close()
			j.console.Printf("note: reading from the keyboard; end with Ctrl-D")
		}
		r, w := io.Pipe()
		context.AfterFunc(ctx, func() { w.CloseWithError(ctx.Err()) })
		go func() {
			_, err := io.Copy(w, j.in)
			w.CloseWithError(err)
		}()
		return r
	}))
}

// A lazyReader reads from the reader that it returns.
type lazyReader func() io.Reader

func (open lazyReader) Read(p []byte) (int, error) { return open().Read(p) }
