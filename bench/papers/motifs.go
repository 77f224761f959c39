package main

import (
	"context"
	"fmt"
	"strconv"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/csr"
	"github.com/strata/strata/csr/motif"
)

// motifExamples are the small graphs of Benson, Gleich and Leskovec (2016), each
// with the motif by which it is cut.
var motifExamples = []struct {
	file  string
	motif motif.Motif
}{
	{"Florida-bay.", motif.M6},
	{"C-elegans-frontal.txt", motif.Bifan},
}

func motifCensus(ctx context.Context, l *lab) (*table, error) {
	t := newTable("**Motifs**: induced instances.", "graph")
	t.directed = true
	for m := motif.M1; m <= motif.M13; m++ {
		t.header = append(t.header, m.String())
	}
	for _, example := range motifExamples {
		err := l.addRow(ctx, t, example.file, func(g *csr.Graph) (cells []string, err error) {
			counts, err := motif.Census(ctx, g)
			for m := motif.M1; m <= motif.M13; m++ {
				cells = append(cells, strconv.FormatInt(counts[m], 10))
			}
			return cells, err
		})
		if err != nil {
			return nil, err
		}
	}
	return t, nil
}

func sweepCuts(ctx context.Context, l *lab) (*table, error) {
	t := newTable("**Motifs**: sweep cuts.", "graph", "motif", "λ₂", "conductance", "nodes")
	t.directed = true
	for _, example := range motifExamples {
		err := l.addRow(ctx, t, example.file, func(g *csr.Graph) ([]string, error) {
			results := map[string]any{}
			observed := csr.WithObserver(ctx, csr.Observer{Result: func(key string, value any) { results[key] = value }})
			_, err := cluster.Sweep{Motif: example.motif}.Cluster(observed, g)
			return []string{
				example.motif.String(), fmt.Sprintf("%.8f", results["lambda2"]),
				fmt.Sprintf("%.4f", results["conductance"]), fmt.Sprint(results["sweep_nodes"]),
			}, err
		})
		if err != nil {
			return nil, err
		}
	}
	return t, nil
}
