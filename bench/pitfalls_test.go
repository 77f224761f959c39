package bench

import (
	"context"
	"maps"
	"runtime"
	"runtime/metrics"
	"slices"
	"testing"
	"time"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/csr"
	"github.com/strata/strata/mmapgraph"
)

// BenchmarkStar exposes work that is quadratic in a degree.
func BenchmarkStar(b *testing.B) { everyMethod(b, Star{Leaves: shortened(5_000_000)}) }

// BenchmarkPath exposes work that grows with the diameter.
func BenchmarkPath(b *testing.B) { everyMethod(b, Path{Nodes: shortened(1_000_000)}) }

// shortened returns a size, or a twentieth of it under -short.
func shortened(size int) int {
	if testing.Short() {
		return size / 20
	}
	return size
}

func everyMethod(b *testing.B, model generator) {
	g := load(b, writeText(b, model), mmapgraph.Options{})
	methods := map[string]cluster.Method{
		"layered": cluster.Layered{}, "leiden": cluster.Leiden{}, "kcoremotif": cluster.KCoreMotif{},
		"corecluster": cluster.CoreCluster{}, "spectral": cluster.Spectral{}, "motif": cluster.Motif{},
		"kcommunity": cluster.KCommunity{},
	}
	for _, name := range slices.Sorted(maps.Keys(methods)) {
		b.Run("method="+name, func(b *testing.B) { loopWithPeak(b, g, methods[name].Cluster) })
	}
	b.Run("method=alphabeta", func(b *testing.B) {
		loopWithPeak(b, g, func(ctx context.Context, g *csr.Graph) (cluster.Cover, error) {
			cover, _, err := cluster.AlphaBeta{}.Cover(ctx, g)
			return cover, err
		})
	})
}

// loopWithPeak is like loop, and also reports the largest heap that it sampled,
// garbage included. The graph is mapped, and so no part of that.
func loopWithPeak[T any](b *testing.B, g *csr.Graph, call func(context.Context, *csr.Graph) (T, error)) {
	runtime.GC()
	ctx, stop := context.WithCancel(b.Context())
	defer stop()
	peak := make(chan uint64, 1)
	go func() {
		sample, most := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}, uint64(0)
		for ticks := time.Tick(time.Millisecond); ctx.Err() == nil; {
			<-ticks
			metrics.Read(sample)
			most = max(most, sample[0].Value.Uint64())
		}
		peak <- most
	}()
	loop(b, g, func() error {
		_, err := call(ctx, g)
		return err
	})
	b.StopTimer()
	stop()
	b.ReportMetric(float64(<-peak)/1e6, "peak-heap-MB")
}
