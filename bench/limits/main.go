// Limits measures how far Strata is from what the machine allows, on one edge
// list, and prints Markdown tables:
//
//	go run ./bench/limits edges.txt
//
// They give each stage on one thread and on two, with the serial share that this
// implies; each kernel on the packed and the plain layout; and the bytes that the
// memory-bound kernels move in a second, beside a plain copy.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/mmapgraph"
)

func main() {
	runs := flag.Int("runs", 3, "take the median of `N` runs")
	slow := flag.Bool("all", false, "add the kernels that take longest: trussness and KCoreMotif")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := errors.New("name one edge list, and at least one run")
	if flag.NArg() == 1 && *runs > 0 {
		err = run(ctx, os.Stdout, flag.Arg(0), *runs, *slow)
	}
	if stop(); err != nil {
		fmt.Fprintln(os.Stderr, "limits:", err)
		os.Exit(1)
	}
}

// A subject is one graph, as text and in both layouts.
type subject struct {
	text, scratch string
	packed, plain *mmapgraph.File
	runs          int
}

func run(ctx context.Context, out io.Writer, text string, runs int, slow bool) error {
	scratch, err := os.MkdirTemp("", "strata-limits-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	s := &subject{text: text, scratch: scratch, runs: runs}
	for layout, file := range map[mmapgraph.Layout]**mmapgraph.File{mmapgraph.Packed: &s.packed, mmapgraph.Plain: &s.plain} {
		path := filepath.Join(scratch, layout.String()+".csr")
		if _, err := mmapgraph.Convert(ctx, path, []string{text}, mmapgraph.Options{Layout: layout}); err != nil {
			return err
		}
		if *file, err = mmapgraph.Open(path); err != nil {
			return err
		}
		defer (*file).Close()
	}
	var results []result
	for _, k := range s.kernels() {
		if k.slow && !slow {
			continue
		}
		r, err := s.measure(ctx, k)
		if err != nil {
			return fmt.Errorf("%s: %w", k.name, err)
		}
		results = append(results, r)
	}
	copying, err := s.copyRate(ctx)
	if err != nil {
		return err
	}
	_, err = io.WriteString(out, strings.Join([]string{scalingTable(results), layoutTable(results), rateTable(results, copying)}, "\n"))
	return err
}

// A timing holds the seconds of a whole call, under "", and of its stages.
type timing map[string]float64

// A result is a kernel on one and two threads, and on two with plain rows.
type result struct {
	kernel
	stages          []string // in the order in which they end
	one, two, plain timing
}

// measure takes turns between the settings, so that a slow spell of the machine
// falls on all of them.
func (s *subject) measure(ctx context.Context, k kernel) (result, error) {
	r := result{kernel: k}
	var samples [3][]timing
	for range s.runs {
		for i, setting := range []struct {
			threads int
			file    *mmapgraph.File
		}{{1, s.packed}, {2, s.packed}, {2, s.plain}} {
			if setting.file == s.plain && k.fromText {
				continue
			}
			t, err := r.time(ctx, setting.threads, setting.file.Undirected())
			if err != nil {
				return r, err
			}
			samples[i] = append(samples[i], t)
		}
	}
	r.one, r.two, r.plain = median(samples[0]), median(samples[1]), median(samples[2])
	return r, nil
}

func (r *result) time(ctx context.Context, threads int, g *csr.Graph) (timing, error) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
	t, calls := timing{}, max(r.calls, 1)
	ctx = csr.WithObserver(ctx, csr.Observer{Finished: func(stage string, elapsed time.Duration) {
		if t[stage] += elapsed.Seconds() / float64(calls); !slices.Contains(r.stages, stage) {
			r.stages = append(r.stages, stage)
		}
	}})
	debug.FreeOSMemory()
	start := time.Now()
	for range calls {
		if err := r.call(ctx, g); err != nil {
			return nil, err
		}
	}
	t[""] = time.Since(start).Seconds() / float64(calls)
	return t, nil
}

func median(samples []timing) timing {
	if len(samples) == 0 {
		return nil
	}
	t := timing{}
	for stage := range samples[0] {
		var seconds []float64
		for _, sample := range samples {
			seconds = append(seconds, sample[stage])
		}
		slices.Sort(seconds)
		t[stage] = seconds[len(seconds)/2]
	}
	return t
}
