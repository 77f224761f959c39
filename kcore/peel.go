package kcore

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/internal/mem"
	"github.com/strata/strata/internal/par"
	"github.com/strata/strata/internal/progress"
)

// Peeling removes, for k = 0, 1, …, every vertex whose remaining degree is at
// most k. Vertices wait in buckets by degree, opened lazily: the survivors are
// scanned once for each level, and a survivor of level k has at least k arcs, so
// all scans together take no more steps than there are arcs. A worker follows
// the removals that it causes itself, so a long path needs no round for each
// vertex. Memory is 12 bytes a vertex.
type peeler struct {
	graph   *csr.Graph
	total   bool    // an arc in both directions counts twice
	degree  []int32 // what remains; at the end, the coreness
	team    *par.Team
	workers *par.Local[peelWorker]
}

type peelWorker struct {
	reader  csr.Reader
	queue   []uint32
	removed int
	lowest  int32
}

const (
	scanBlock = 1 << 13
	peelBlock = 256
	// ownShare is how many vertices a task removes before it offers the rest
	// of its queue to all workers.
	ownShare = 1 << 12
)

func peel(ctx context.Context, g *csr.Graph, total bool) ([]int32, error) {
	stage := progress.Start(ctx, "coreness", int64(g.Nodes()))
	defer stage.End()
	p := peeler{
		graph: g, total: total, degree: mem.Make[int32](g.Nodes()), team: par.NewTeam(ctx),
		workers: par.NewLocal(func() peelWorker { return peelWorker{reader: g.Reader()} }),
	}
	defer p.team.Close()

	all := mem.Sequence[uint32](g.Nodes())
	defer mem.Release(all)
	survivors := slices.Collect(slices.Chunk(all, scanBlock))
	err := p.team.Range(g.Nodes(), scanBlock, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			p.degree[v] = p.initialDegree(uint32(v))
		}
	})
	var bucket []uint32
	for k := int32(0); err == nil && k < math.MaxInt32; {
		var next int32
		if next, err = p.scan(survivors, k); err != nil {
			break
		}
		if bucket = p.gather(bucket); len(bucket) > 0 {
			next = k + 1
		}
		for ; err == nil && len(bucket) > 0; bucket = p.gather(bucket) {
			err = p.team.Range(len(bucket), peelBlock, func(worker, lo, hi int) {
				p.remove(p.workers.Get(worker), bucket[lo:hi], k)
			})
		}
		for w := range p.workers.All() {
			stage.Add(int64(w.removed))
			w.removed = 0
		}
		k = next
	}
	if err != nil {
		return nil, err
	}
	return p.degree, nil
}

func (p *peeler) initialDegree(v uint32) int32 {
	if !p.total {
		return int32(p.graph.Degree(v))
	}
	degree := int32(0)
	for arc := p.graph.Offsets()[v]; arc < p.graph.Offsets()[v+1]; arc++ {
		degree += p.multiplicity(arc)
	}
	return degree
}

func (p *peeler) multiplicity(arc uint64) int32 {
	if p.total && p.graph.Direction(arc) == csr.Both {
		return 2
	}
	return 1
}

// scan moves the survivors of degree k to the workers' queues, forgets those
// that were removed, and returns the lowest degree among the rest.
func (p *peeler) scan(survivors [][]uint32, k int32) (int32, error) {
	err := p.team.For(len(survivors), func(worker, block int) {
		w, kept := p.workers.Get(worker), survivors[block][:0]
		lowest := int32(math.MaxInt32)
		for _, v := range survivors[block] {
			if degree := p.degree[v]; degree > k {
				kept, lowest = append(kept, v), min(lowest, degree)
			} else if degree == k {
				w.queue = append(w.queue, v)
			}
		}
		if survivors[block] = kept; w.lowest == 0 || lowest < w.lowest {
			w.lowest = lowest
		}
	})
	lowest := int32(math.MaxInt32)
	for w := range p.workers.All() {
		if w.lowest > 0 {
			lowest = min(lowest, w.lowest)
		}
		w.lowest = 0
	}
	return lowest, err
}

// gather empties the workers' queues into bucket.
func (p *peeler) gather(bucket []uint32) []uint32 {
	bucket = bucket[:0]
	for w := range p.workers.All() {
		bucket, w.queue = append(bucket, w.queue...), w.queue[:0]
	}
	return bucket
}

// remove takes out vertices of coreness k, and then those that this brings
// down to k. What is beyond its own share stays in the worker's queue.
func (p *peeler) remove(w *peelWorker, vertices []uint32, k int32) {
	head := len(w.queue)
	w.queue = append(w.queue, vertices...)
	first := head
	for ; head < len(w.queue) && head-first < ownShare; head++ {
		v := w.queue[head]
		arc := p.graph.Offsets()[v]
		for i, u := range w.reader.Row(v) {
			if lower(&p.degree[u], p.multiplicity(arc+uint64(i)), k) {
				w.queue = append(w.queue, u)
			}
		}
	}
	w.removed += head - first
	w.queue = slices.Delete(w.queue, first, head)
}

// lower takes by from a degree, but not below k, and reports whether this call
// brought it to k.
func lower(degree *int32, by, k int32) bool {
	for {
		old := atomic.LoadInt32(degree)
		if old <= k {
			return false
		}
		if atomic.CompareAndSwapInt32(degree, old, max(k, old-by)) {
			return old-by <= k
		}
	}
}
