package main

import (
	"context"
	"fmt"
	"path/filepath"
	"runtime/debug"
	"runtime/metrics"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/mmapgraph"
)

// convertLimited converts as "strata convert --memory 512MiB" does. Its result
// is the peak of the heap, garbage included, as seen at every report of progress:
// the peak of the process also counts the mapped temporary files.
func convertLimited(ctx context.Context, t *trial) error {
	const limit = 512 << 20
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(limit))
	heap, peak := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}, uint64(0)
	ctx = csr.WithObserver(ctx, csr.Observer{Progress: func(string, int64, int64) {
		metrics.Read(heap)
		peak = max(peak, heap[0].Value.Uint64())
	}})
	info, err := measure(t, func() (mmapgraph.Info, error) {
		return mmapgraph.Convert(ctx, filepath.Join(t.Data.Scratch, "timed.csr"), []string{t.Data.path(declared)}, mmapgraph.Options{Memory: limit})
	})
	t.exact("edges", int64(info.Edges))
	t.result.Quality += fmt.Sprintf(", heap %d MiB", peak>>20)
	return err
}
