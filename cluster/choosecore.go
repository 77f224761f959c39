package cluster

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/strata/strata/internal/mem"
	"github.com/strata/strata/internal/progress"
)

// The shares of the nodes that section 5.1.2 of the KCoreMotif paper advises
// keeping, by the distribution of coreness: the middles of its two ranges.
const (
	normalShare   = 0.45
	powerLawShare = 0.075
)

// chooseCore returns the vertices of the k-core. If k is 0 it takes the core
// closest to the share keep of the nodes, and if keep is 0 too, the share that
// suits the distribution of coreness.
func chooseCore(ctx context.Context, coreness []int32, k int, keep float64) ([]uint32, error) {
	shells := Partition(coreness).Sizes()
	top := max(0, len(shells)-1)
	switch {
	case k < 0 || !(keep >= 0 && keep <= 1):
		return nil, fmt.Errorf("cannot take core %d or keep a share of %v; a core is 1 or more, and a share is above 0 and at most 1", k, keep)
	case k > 0 && keep > 0:
		return nil, fmt.Errorf("both core %d and a share of %v to keep were given; give only one", k, keep)
	case k > top:
		return nil, fmt.Errorf("the %d-core is empty: the highest coreness is %d; ask for that or less, or let the core be chosen", k, top)
	case k == 0 && top > 0:
		if keep == 0 {
			keep = advisedShare(ctx, shells)
		}
		k = closestCore(shells, keep*float64(len(coreness)))
	}
	size := 0
	for _, count := range shells[k:] {
		size += count
	}
	core := mem.Make[uint32](size)[:0]
	for v, c := range coreness {
		if int(c) >= k {
			core = append(core, uint32(v))
		}
	}
	progress.Record(ctx, "core", k)
	progress.Record(ctx, "core_nodes", size)
	progress.Record(ctx, "core_share", float64(size)/float64(max(1, len(coreness))))
	return core, nil
}

// closestCore returns the highest k ≥ 1 whose core is closest to the given size.
func closestCore(shells []int, target float64) (best int) {
	size, least := 0, math.Inf(1)
	for k := len(shells) - 1; k >= 1; k-- {
		size += shells[k]
		if miss := math.Abs(float64(size) - target); miss < least {
			best, least = k, miss
		}
	}
	return best
}

// advisedShare fits a discrete normal and a power law, both on the positive
// integers, by maximum likelihood, and returns the share for the likelier. The
// normal must peak among the data: its far tail alone would mimic any decay.
func advisedShare(ctx context.Context, shells []int) float64 {
	var n, sum, squares, logs float64
	for i, count := range shells[1:] {
		k, weight := float64(i+1), float64(count)
		n += weight
		sum += weight * k
		squares += weight * k * k
		logs += weight * math.Log(k)
	}
	top := float64(len(shells) - 1)
	powerLaw := unimodalMaximum(1.001, 32, func(exponent float64) float64 {
		return -exponent*logs/n - math.Log(mathext.Zeta(exponent, 1))
	})
	normal := unimodalMaximum(math.Log(0.1), math.Log(2*top), func(logDeviation float64) float64 {
		curvature := math.Exp(-2*logDeviation) / 2
		return unimodalMaximum(1, top, func(mode float64) float64 {
			var mass float64
			for k := 1.0; k <= 4*top+8; k++ {
				mass += math.Exp(-curvature * (k - mode) * (k - mode))
			}
			meanSquare := (squares-2*mode*sum)/n + mode*mode
			return -curvature*meanSquare - math.Log(mass)
		})
	})
	if powerLaw > normal {
		progress.Record(ctx, "coreness_fit", "power law")
		return powerLawShare
	}
	progress.Record(ctx, "coreness_fit", "normal")
	return normalShare
}

// unimodalMaximum returns the highest value of f on [lo, hi], by golden-section
// search to about a millionth of that range.
func unimodalMaximum(lo, hi float64, f func(float64) float64) float64 {
	a, b := hi-(hi-lo)/math.Phi, lo+(hi-lo)/math.Phi
	fa, fb := f(a), f(b)
	for range 28 {
		if fa > fb {
			hi, b, fb = b, a, fa
			a = hi - (hi-lo)/math.Phi
			fa = f(a)
		} else {
			lo, a, fa = a, b, fb
			b = lo + (hi-lo)/math.Phi
			fb = f(b)
		}
	}
	return max(fa, fb)
}
