package bench

import (
	"context"
	"slices"

	"github.com/strata/strata/internal/mem"
	"github.com/strata/strata/internal/par"
	"github.com/strata/strata/internal/progress"
	"github.com/strata/strata/internal/random"
)

// connect returns edges that give the members their degrees, and the number of
// edges that found no place.
func connect(ctx context.Context, communities [][]member, truth []int32, seed uint64) (edges [][2]uint32, lost int, err error) {
	// Pool c holds the edges inside community c, and one more those between.
	between := len(communities)
	starts := make([]int, between+2)
	outsideStarts := make([]int, between+1)
	for c, community := range communities {
		inside, outside := countStubs(community)
		starts[c+1] = starts[c] + inside/2
		outsideStarts[c+1] = outsideStarts[c] + outside
	}
	starts[between+1] = starts[between] + outsideStarts[between]/2
	total := starts[between+1]
	stage := progress.Start(ctx, "wire edges", int64(total))
	defer stage.End()

	edges = mem.Make[[2]uint32](total + 1) // the last takes an odd outside stub
	kept := make([]int, between+1)
	wirePool := func(pool int, apart []int32) error {
		w := wiring{edges: edges[starts[pool]:starts[pool+1]], apart: apart}
		err := w.run(ctx, random.Derive(seed, uint64(pool)))
		kept[pool] = w.legal
		stage.Add(int64(len(w.edges)))
		return err
	}
	err = par.For(ctx, between, func(_, c int) error {
		inside, outside := stubsOf(edges[starts[c]:]), stubsOf(edges[starts[between]:])[outsideStarts[c]:]
		for _, m := range communities[c] {
			inside, outside = putStubs(inside, m.id, m.inside), putStubs(outside, m.id, m.outside)
		}
		return wirePool(c, nil)
	})
	if err == nil {
		err = wirePool(between, truth)
	}
	if err != nil {
		return nil, 0, err
	}
	// Edges from the end fill the gaps that illegal ones leave.
	end := total
	for pool, legal := range slices.Backward(kept) {
		for gap := starts[pool+1] - 1; gap >= starts[pool]+legal; gap-- {
			end--
			edges[gap] = edges[end]
		}
	}
	return edges[:end], total - end, nil
}

// countStubs adds up the degrees of a community. Inside stubs must pair up, so
// if their number is odd, the member who has most gives one up.
func countStubs(community []member) (inside, outside int) {
	richest := &community[0]
	for i, m := range community {
		inside, outside = inside+int(m.inside), outside+int(m.outside)
		if m.inside > richest.inside {
			richest = &community[i]
		}
	}
	richest.inside -= int32(inside % 2)
	return inside - inside%2, outside
}

// stubsOf returns the ends of edges, in the same memory.
func stubsOf(edges [][2]uint32) []uint32 { return mem.View[uint32](mem.Bytes(edges)) }

// putStubs starts stubs with count copies of id and returns the rest.
func putStubs(stubs []uint32, id uint32, count int32) []uint32 {
	for i := range count {
		stubs[i] = id
	}
	return stubs[count:]
}

// A wiring is the configuration model: it pairs stubs at random, then trades
// the ends of illegal edges for others, which keeps every degree.
type wiring struct {
	edges [][2]uint32
	apart []int32 // if not nil, the ends of an edge must differ in it
	legal int     // edges[:legal] are legal, and are the contents of set
	set   edgeSet
}

func (w *wiring) run(ctx context.Context, seed uint64) error {
	if err := shuffle(ctx, stubsOf(w.edges), random.Derive(seed, 0)); err != nil {
		return err
	}
	if err := w.sift(ctx); err != nil {
		return err
	}
	defer mem.Release(w.set.slots)
	return w.rewire(ctx, random.New(seed, 1))
}

// add puts e in the set if it is legal, and reports whether it was.
func (w *wiring) add(e [2]uint32) bool {
	return e[0] != e[1] && (w.apart == nil || w.apart[e[0]] != w.apart[e[1]]) && w.set.add(e)
}

// sift builds the set and moves the legal edges to the front. Repeats fall in
// the same shard, so shards can be sifted side by side.
func (w *wiring) sift(ctx context.Context) error {
	shards := bucketsFor(len(w.edges))
	starts, err := scatter(ctx, w.edges, shards, func(_ int, e [2]uint32) int { return shardOf(keyOf(e), shards) })
	if err != nil {
		return err
	}
	w.set = newEdgeSet(len(w.edges), shards)
	illegal := make([][]int, shards)
	err = par.For(ctx, shards, func(_, shard int) error {
		for i := starts[shard]; i < starts[shard+1]; i++ {
			if !w.add(w.edges[i]) {
				illegal[shard] = append(illegal[shard], i)
			}
		}
		return nil
	})
	w.legal = len(w.edges)
	for _, i := range slices.Backward(slices.Concat(illegal...)) {
		w.legal--
		w.edges[i], w.edges[w.legal] = w.edges[w.legal], w.edges[i]
	}
	return err
}

// patience is the number of fruitless trades in a row after which the edges
// that are still illegal are taken to have no place.
const patience = 4096

// rewire trades ends between an illegal edge and another. A trade stands even
// if only one of its two edges is legal: the fault then wanders off a saturated
// hub, to a place where it is easy to mend.
func (w *wiring) rewire(ctx context.Context, stream random.Stream) error {
	for step, fruitless := 0, 0; w.legal < len(w.edges) && fruitless < patience; step++ {
		if step%block == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		fruitless++
		i, j := w.legal+stream.IntN(len(w.edges)-w.legal), stream.IntN(len(w.edges))
		coins := stream.Uint64()
		if w.apart != nil && coins&4 != 0 {
			// Where communities are few, only a fault in another one cancels a fault.
			j = w.legal + stream.IntN(len(w.edges)-w.legal)
		}
		a, b, x, y := w.edges[i], w.edges[j], coins&1, coins>>1&1
		first, second := [2]uint32{a[x], b[y]}, [2]uint32{a[1-x], b[1-y]}
		if i == j || !w.add(first) {
			continue
		}
		w.edges[j], w.edges[i] = first, second
		if j < w.legal {
			w.set.remove(b)
		} else {
			if i == w.legal {
				i = j // where promote moves it
			}
			w.promote(j)
			fruitless = 0
		}
		if w.add(second) {
			w.promote(i)
			fruitless = 0
		}
	}
	return nil
}

// promote moves edge i, which has become legal, to the front.
func (w *wiring) promote(i int) {
	w.edges[i], w.edges[w.legal] = w.edges[w.legal], w.edges[i]
	w.legal++
}
