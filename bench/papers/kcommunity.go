package main

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/cluster/quality"
	"github.com/strata/strata/csr"
)

// The published figures in this file are those of Verma and Butenko (2012).

func kCommunityMeasures(ctx context.Context, l *lab) (*table, error) {
	t := newTable("**k-community**: the DIMACS measures.",
		"graph", "clusters", "modularity", "coverage", "mirror coverage", "performance", "aixc", "aixe", "mid", "ms")
	for _, paper := range []struct{ file, measures, milliseconds string }{
		{"celegans_metabolic.graph", "0.31 0.57 0.82 0.82 0.50 3.34 0.04", "30"},
		{"email.graph", "0.39 0.44 0.95 0.95 0.60 5.65 0.02", "80"},
		{"polblogs.graph", "0.21 0.40 0.89 0.88 0.09 2.22 0.03", "500"},
		{"power.graph", "0.85 0.87 0.99 0.99 0.17 0.49 0.01", "130"},
		{"PGPgiantcompo.graph", "0.73 0.74 1.00 1.00 0.21 0.99 0.01", "720"},
		{"astro-ph.graph", "0.54 0.54 1.00 1.00 0.40 2.88 0.04", "9120"},
	} {
		err := l.addRow(ctx, t, paper.file, func(g *csr.Graph) ([]string, error) {
			o, err := try(ctx, cluster.KCommunity{}, g)
			if err != nil {
				return nil, err
			}
			s, err := quality.Measure(ctx, g, o.clusters)
			cells, published := []string{strconv.Itoa(s.Clusters)}, strings.Fields(paper.measures)
			for i, x := range []float64{s.Modularity, s.Coverage, s.MirrorCoverage, s.Performance, s.AIXC, s.AIXE, s.MID} {
				cells = append(cells, beside(decimals(x, 4), published[i]))
			}
			return append(cells, beside(milliseconds(o.elapsed), paper.milliseconds)), err
		})
		if err != nil {
			return nil, err
		}
	}
	return t, nil
}

func kCommunityVariants(ctx context.Context, l *lab) (*table, error) {
	t := newTable("**k-community**: modularity of the variants.", "graph", "on cores", "basic", "enhanced")
	variants := []cluster.KCommunity{{Cores: true}, {}, {Enhanced: true}}
	for _, paper := range []struct {
		file       string
		modularity [3]string
	}{
		{"jazz.graph", [...]string{"0.33", "0.28", "0.43"}},
		{"celegans_metabolic.graph", [...]string{"0.20", "0.31", "0.33"}},
		{"email.graph", [...]string{"0.31", "0.39", "0.51"}},
		{"polblogs.graph", [...]string{"", "0.21", "0.43"}},
		{"power.graph", [...]string{"", "0.85", "0.86"}},
		{"PGPgiantcompo.graph", [...]string{"0.67", "0.73", "0.85"}},
		{"astro-ph.graph", [...]string{"", "0.54", "0.59"}},
	} {
		err := l.addRow(ctx, t, paper.file, func(g *csr.Graph) (cells []string, err error) {
			for i, m := range variants {
				o, err := try(ctx, m, g)
				if err != nil {
					return nil, err
				}
				cells = append(cells, beside(decimals(o.modularity, 4), paper.modularity[i]))
			}
			return cells, nil
		})
		if err != nil {
			return nil, err
		}
	}
	return t, nil
}

func footballCounts(ctx context.Context, l *lab) (*table, error) {
	t := newTable("**k-community** without attachment: clusters + teams left alone.", "graph", "k ≥ 1", "k ≥ 3")
	return t, l.addRow(ctx, t, "football.graph", func(g *csr.Graph) (cells []string, err error) {
		for _, paper := range []struct {
			minK   int
			counts string
		}{{1, "13 + 4"}, {3, "12 + 8"}} {
			p, err := cluster.KCommunity{MinK: paper.minK, NoAttach: true}.Cluster(ctx, g)
			if err != nil {
				return nil, err
			}
			alone := 0
			for _, size := range p.Sizes() {
				if size == 1 {
					alone++
				}
			}
			cells = append(cells, beside(fmt.Sprintf("%d + %d", p.Count()-alone, alone), paper.counts))
		}
		return cells, nil
	})
}
