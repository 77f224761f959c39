package assemble

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/strata/strata/internal/bitset"
	"github.com/strata/strata/internal/mem"
	"github.com/strata/strata/internal/par"
	"github.com/strata/strata/internal/progress"
	"github.com/strata/strata/internal/simd"
	"github.com/strata/strata/internal/store"
)

// A census is what the sinks of a collector hold.
type census struct {
	lots     []lot
	literals bitset.Set
	edges    [edgeBins]int
	loops    int64
}

func (c *Collector) census() (census, error) {
	var all census
	c.Sink(0)
	for s := range c.sinks.All() {
		if err := s.Err(); err != nil {
			return all, err
		}
		all.literals.Merge(s.literals)
		all.loops += s.loops
		for bin := range edgeBins {
			all.lots = s.edges.appendLots(all.lots, bin)
			all.edges[bin] += s.edges.count(bin)
		}
	}
	return all, nil
}

// Finish merges what was collected into a draft, which lasts until c is closed.
func (c *Collector) Finish(ctx context.Context) (*Draft, error) {
	all, err := c.census()
	if err != nil {
		return nil, err
	}
	c.sinks = nil
	ranks, err := rankIDs(all.literals, &c.ids)
	if err != nil {
		return nil, err
	}
	c.checkNodes(ctx, ranks.nodes)
	arcs, links := all.edges[Arc]+all.edges[Arc+weightedBin], all.edges[Link]+all.edges[Link+weightedBin]
	if c.undirected {
		arcs, links = 0, arcs+links
	}
	weighted := !c.unweighted && all.edges[Arc+weightedBin]+all.edges[Link+weightedBin] > 0

	b := newBuckets(&c.space, ranks.nodes, arcs+links, weighted)
	if err := b.deal(ctx, all.lots, ranks, c.undirected); err != nil {
		return nil, err
	}
	d := &Draft{Loops: all.loops, scale: 1}
	found, err := c.mergeBuckets(ctx, b, 2*(arcs+links), arcs > 0, &d.Arrays)
	if err != nil {
		return nil, err
	}
	if found.heavy {
		return nil, fmt.Errorf("an edge weighs more than %g, which is the limit; scale the weights down", maxWeight)
	}
	d.Names, d.Repeats = ranks.names, found.repeats/2
	if !found.oneWay && !found.uneven {
		// Every arc has its reverse, so this is an undirected graph whose
		// edges are listed both ways, and they count once.
		if d.Directions = nil; links == 0 {
			d.scale = 0.5
		}
	}
	d.order, err = localOrder(ctx, &d.Arrays)
	return d, err
}

// mergeBuckets sorts and merges the buckets, which hold the given number of
// arcs, into packed rows in id order, and frees them.
func (c *Collector) mergeBuckets(ctx context.Context, b *buckets, arcs int, directed bool, into *store.Arrays) (tally, error) {
	defer c.space.releasePages()
	var found tally
	most, spill := math.MaxInt, false
	sizes := scrollSizes(b.nodes, arcs, directed, b.weighted)
	if limit := float64(c.space.limit); limit > 0 {
		const sorterShare = 0.1
		most = max(bucketArcs, int(sorterShare*limit)/sorterBytes/par.Workers())
		spill = float64(sizes[0]+sizes[1]+sizes[2]) > draftShare*limit
	}
	shares, err := b.shares(most)
	if err != nil {
		return found, err
	}
	var to scrolls
	for i, size := range sizes {
		if size >= 0 && err == nil {
			to[i], err = c.space.newScroll(size, spill)
		}
	}
	if err != nil {
		return found, err
	}
	w := newRowWriter(b.nodes, false, to.streams())
	err = w.write(ctx, "sort", shares, func(s *sorter, part share) error {
		if err := b.load(s, part); err != nil {
			return err
		}
		s.sort(b.coding, part.hi-part.lo)
		s.merge()
		return nil
	})
	if err != nil {
		return found, err
	}
	for s := range w.sorters.All() {
		t := s.tally
		found = tally{found.repeats + t.repeats, found.oneWay || t.oneWay, found.uneven || t.uneven, found.heavy || t.heavy}
	}
	into.Offsets, into.Starts = w.offsets, w.starts
	if spill {
		err = errors.Join(c.space.moveOut(&into.Offsets), c.space.moveOut(&into.Starts))
	}
	return found, errors.Join(err, to.attach(into))
}

// nodeBytes is the most heap that a node with an integer id takes at any stage.
const nodeBytes = 32

// checkNodes tells if what cannot spill is too much for the limit.
func (c *Collector) checkNodes(ctx context.Context, nodes int) {
	need := float64(nodes) * nodeBytes
	if limit := float64(c.space.limit); limit > 0 && need > (1-pageShare)*limit {
		progress.Noticef(ctx, "%d nodes need about %.0f MiB that cannot go to temporary files, so the limit on memory may be exceeded", nodes, need/(1<<20))
	}
}

// Scrolls hold the adjacency, the directions and the weights of a graph. The
// last two may be nil.
type scrolls [3]*scroll

// scrollSizes bounds the size of each scroll, with −1 for one that is absent.
func scrollSizes(nodes, arcs int, directed, weighted bool) [3]int {
	sizes := [3]int{simd.MaxPackedSize(nodes, arcs) + simd.ReadSlack, -1, -1}
	if directed {
		sizes[1] = arcs/4 + 1
	}
	if weighted {
		sizes[2] = 8 * arcs
	}
	return sizes
}

func (s scrolls) streams() Streams {
	streams := Streams{Adjacency: s[0]}
	if s[1] != nil {
		streams.Directions = s[1]
	}
	if s[2] != nil {
		streams.Weights = s[2]
	}
	return streams
}

// attach makes the scrolls the arrays of a, whose Starts tell its layout.
func (s scrolls) attach(a *store.Arrays) error {
	var data [3][]byte
	var errs [3]error
	for i, w := range s {
		if w != nil {
			data[i], errs[i] = w.bytes()
		}
	}
	if a.Starts == nil {
		a.Neighbors = mem.View[uint32](data[0])
	} else {
		a.Packed = data[0]
	}
	a.Directions, a.Weights = data[1], mem.View[float64](data[2])
	return errors.Join(errs[:]...)
}
