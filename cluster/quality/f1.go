package quality

import (
	"context"

	"github.com/strata/strata/cluster"
)

// F1 returns the best-match score of Yang and Leskovec (2013). Each cluster X
// takes the highest 2|X∩Y| / (|X|+|Y|) over the clusters Y of the other cover;
// the mean over a and the mean over b are then averaged. Empty clusters are
// ignored, and a cover without others scores 0.
//
// A vertex costs the product of its numbers of clusters in a and in b. Against
// a truth that covers part of the graph, see [Restrict].
func F1(ctx context.Context, a, b cluster.Cover) (float64, error) {
	if err := checkRepeats(a, b); err != nil {
		return 0, err
	}
	bestA, bestB := make([]float64, len(a)), make([]float64, len(b))
	err := eachOverlap(ctx, a, b, func(i int, met, shared []int32) {
		for _, j := range met {
			score := 2 * float64(shared[j]) / float64(len(a[i])+len(b[j]))
			bestA[i], bestB[j] = max(bestA[i], score), max(bestB[j], score)
		}
	})
	if err != nil {
		return 0, err
	}
	return (meanOver(a, bestA) + meanOver(b, bestB)) / 2, nil
}

// meanOver returns the mean score of the clusters of c that have a vertex.
func meanOver(c cluster.Cover, scores []float64) float64 {
	var sum, count float64
	for i, members := range c {
		if len(members) > 0 {
			sum += scores[i]
			count++
		}
	}
	return ratio(sum, count)
}

// Restrict returns the clusters of c cut down to the vertices that truth covers,
// less those that become empty. Comparing that with truth does not hold against
// c what truth is silent about.
func Restrict(c, truth cluster.Cover) cluster.Cover {
	known, _ := covered(bound(c, truth), truth)
	var restricted cluster.Cover
	for _, members := range c {
		var kept []uint32
		for _, v := range members {
			if known[v] {
				kept = append(kept, v)
			}
		}
		if kept != nil {
			restricted = append(restricted, kept)
		}
	}
	return restricted
}
