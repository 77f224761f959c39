package quality

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/internal/mem"
)

// ONMI returns the overlapping normalized mutual information of McDaid, Greene
// and Hurley (2011), on the vertices that either cover holds. A cluster is a
// yes-or-no variable, explained by the one cluster of the other cover that tells
// most about it. The information so gained is averaged over both directions and
// divided by the larger of the covers' entropies: 1 for equal covers, and 0 if
// one has no vertex.
//
// It costs as [F1] does, plus a step for each pair of clusters whose sizes add up
// to more than half of the vertices.
func ONMI(ctx context.Context, a, b cluster.Cover) (float64, error) {
	if err := checkRepeats(a, b); err != nil {
		return 0, err
	}
	if bound(a) == 0 || bound(b) == 0 {
		return 0, nil
	}
	_, n := covered(bound(a, b), a, b)
	entropyA, gainA, err := universe(n).explain(ctx, a, b)
	if err != nil {
		return 0, err
	}
	entropyB, gainB, err := universe(n).explain(ctx, b, a)
	if err != nil {
		return 0, err
	}
	if entropyA == 0 && entropyB == 0 {
		return 1, nil // every cluster is everything
	}
	return min(1, (gainA+gainB)/2/max(entropyA, entropyB)), nil
}

// A universe is the number of vertices that shares are taken of.
type universe int

// explain returns the summed entropies of the clusters of a, and how much of
// that the clusters of b remove.
func (n universe) explain(ctx context.Context, a, b cluster.Cover) (entropy, gain float64, err error) {
	bySize := mem.Sequence[int32](len(b))
	slices.SortFunc(bySize, func(i, j int32) int { return cmp.Compare(len(b[j]), len(b[i])) })
	err = eachOverlap(ctx, a, b, func(i int, met, shared []int32) {
		size, best := len(a[i]), 0.0
		for _, j := range met {
			best = max(best, n.information(size, len(b[j]), int(shared[j])))
		}
		// Disjoint clusters of shares x and y count only if h(1−x−y) exceeds
		// h(x)+h(y), which is at least h(x+y). That needs x+y > ½.
		for _, j := range bySize {
			if 2*(size+len(b[j])) <= int(n) {
				break
			}
			best = max(best, n.information(size, len(b[j]), int(shared[j])))
		}
		entropy += n.entropy(size)
		gain += best
	})
	return entropy, gain, err
}

// information returns what two clusters of sizes x and y, with both vertices in
// common, tell about each other. It is 0 where they are nearer to being
// complements than to being equal.
func (n universe) information(x, y, both int) float64 {
	agree, differ := n.h(both)+n.h(int(n)-x-y+both), n.h(x-both)+n.h(y-both)
	if agree < differ {
		return 0
	}
	return n.entropy(x) + n.entropy(y) - (agree + differ)
}

func (n universe) entropy(size int) float64 { return n.h(size) + n.h(int(n)-size) }

// h returns −p ln p for the share p that count is.
func (n universe) h(count int) float64 {
	if count == 0 {
		return 0
	}
	p := float64(count) / float64(n)
	return float64(-p * math.Log(p)) // the conversion forbids a fused rounding
}
