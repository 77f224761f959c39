package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/strata/strata/bench"
	"github.com/strata/strata/cluster"
	"github.com/strata/strata/cluster/quality"
	"github.com/strata/strata/csr"
)

// The settings are from data set D1 of Giatsidis, Malliaros, Thilikos and
// Vazirgiannis (2014), whose results are plots and so cannot be quoted by cell.
// D1 also has hubs of 30% and 50% of the nodes, for which the generator may find
// too few places for edges.
var (
	lfrSizes   = []int{600, 1800, 3600}
	lfrMixings = []float64{0.01, 0.08, 0.15, 0.22, 0.29, 0.36, 0.43}
)

const (
	lfrMinDegree = 5
	lfrHubShare  = 0.1 // the highest degree, as a share of the nodes
	minReported  = 10  // smaller clusters are left out of the mean conductance
)

var contenders = []string{"spectral", "CoreCluster", "refined"}

// contest runs each of the contenders with its defaults. The time of the last includes CoreCluster's.
func contest(ctx context.Context, g *csr.Graph, seed uint64) ([]outcome, error) {
	spectral, err := try(ctx, cluster.Spectral{Seed: seed}, g)
	if err != nil {
		return nil, err
	}
	core, err := try(ctx, cluster.CoreCluster{Seed: seed}, g)
	if err != nil {
		return nil, err
	}
	refined, err := try(ctx, cluster.Leiden{Init: core.clusters, Seed: seed}, g)
	refined.elapsed += core.elapsed
	return []outcome{spectral, core, refined}, err
}

// A planting gives the graph for a seed, and its true communities.
type planting func(seed uint64) (*csr.Graph, cluster.Partition, error)

// medians holds a contest for each seed, and returns two cells: the median NMI
// and the median time of each contender.
func (l *lab) medians(ctx context.Context, plant planting) ([]string, error) {
	scores, times := make([][]float64, len(contenders)), make([][]time.Duration, len(contenders))
	for seed := range uint64(l.seeds) {
		g, truth, err := plant(seed + 1)
		if err != nil {
			return nil, err
		}
		outcomes, err := contest(ctx, g, seed+1)
		if err != nil {
			return nil, err
		}
		for i, o := range outcomes {
			scores[i], times[i] = append(scores[i], quality.NMI(o.clusters, truth)), append(times[i], o.elapsed)
		}
	}
	var nmi, ms []string
	for i := range contenders {
		nmi, ms = append(nmi, decimals(median(scores[i]), 2)), append(ms, milliseconds(median(times[i])))
	}
	return []string{strings.Join(nmi, " / "), strings.Join(ms, " / ")}, nil
}

func generatedLFR(ctx context.Context, l *lab) (*table, error) {
	t := newTable(fmt.Sprintf("**CoreCluster** on generated LFR graphs with degrees from about %d to a tenth of the nodes: %s, medians of %d graphs. "+
		"The paper reports NMI above 0.92 at mixing under 0.2.", lfrMinDegree, strings.Join(contenders, " / "), l.seeds), "mixing")
	var sizes []int
	for _, n := range lfrSizes {
		if n <= l.maxNodes {
			sizes, t.header = append(sizes, n), append(t.header, fmt.Sprintf("NMI, %d nodes", n), "ms")
		}
	}
	if len(sizes) == 0 {
		return t, nil
	}
	for _, mixing := range lfrMixings {
		var row []string
		for _, n := range sizes {
			cells, err := l.medians(ctx, func(seed uint64) (*csr.Graph, cluster.Partition, error) {
				return generate(ctx, n, mixing, seed)
			})
			if err != nil {
				return nil, fmt.Errorf("LFR of %d nodes at mixing %v: %w", n, mixing, err)
			}
			row = append(row, cells...)
		}
		t.add(decimals(mixing, 2), row)
	}
	return t, nil
}

func generate(ctx context.Context, nodes int, mixing float64, seed uint64) (*csr.Graph, cluster.Partition, error) {
	// The generator takes the mean degree, which for a density of d⁻² follows from the bounds.
	lo, hi := float64(lfrMinDegree), lfrHubShare*float64(nodes)
	mean := math.Log(hi/lo) / (1/lo - 1/hi)
	sample, err := bench.LFR{Nodes: nodes, MeanDegree: mean, MaxDegree: int(hi), Mixing: mixing, Seed: seed}.Generate(ctx)
	if err != nil {
		return nil, nil, err
	}
	var b csr.Builder
	for id := range int64(nodes) {
		b.Node(id)
	}
	for _, e := range sample.Edges {
		b.Edge(b.Node(int64(e[0])), b.Node(int64(e[1])))
	}
	g, err := b.Graph(ctx)
	if err != nil {
		return nil, nil, err
	}
	truth := make(cluster.Partition, nodes)
	for id, v := range g.ByID() {
		truth[v] = sample.Truth[id]
	}
	return g, truth, nil
}

func storedLFR(ctx context.Context, l *lab) (*table, error) {
	t := newTable(fmt.Sprintf("**CoreCluster** on the folder's LFR graphs: %s, medians of %d seeds.", strings.Join(contenders, " / "), l.seeds),
		"graph", "NMI", "ms")
	for _, path := range l.find("network.dat") {
		folder := filepath.Dir(path)
		err := t.addFile(ctx, filepath.Base(folder), path, func(g *csr.Graph) ([]string, error) {
			truth, err := readCommunities(filepath.Join(folder, "community.dat"), g)
			if err != nil {
				return nil, err
			}
			return l.medians(ctx, func(uint64) (*csr.Graph, cluster.Partition, error) { return g, truth, nil })
		})
		if err != nil {
			return nil, err
		}
	}
	return t, nil
}

// readCommunities reads the lines "node community" of the original LFR generator.
func readCommunities(path string, g *csr.Graph) (cluster.Partition, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	labels := map[string]int32{}
	for line := range strings.Lines(string(text)) {
		fields := strings.Fields(line)
		if len(fields) == 0 {
			continue
		}
		label, err := strconv.ParseUint(fields[len(fields)-1], 10, 31)
		if err != nil || len(fields) != 2 {
			return nil, fmt.Errorf("%s has the line %q; each must hold a node and the number of its community", path, strings.TrimSpace(line))
		}
		labels[fields[0]] = int32(label)
	}
	truth := make(cluster.Partition, g.Nodes())
	for v := range truth {
		id, ok := g.ID(uint32(v)), false
		if truth[v], ok = labels[id]; !ok {
			return nil, fmt.Errorf("%s gives no community for node %s", path, id)
		}
	}
	return truth, nil
}

func facebookConductance(ctx context.Context, l *lab) (*table, error) {
	t := newTable("**CoreCluster** on Facebook100: mean conductance of the clusters of 10 nodes or more [their number], and time.",
		append([]string{"graph"}, contenders...)...)
	for _, file := range []string{"Caltech36.", "Reed98.", "Amherst41.", "Cornell5."} {
		err := l.addRow(ctx, t, file, func(g *csr.Graph) (cells []string, err error) {
			outcomes, err := contest(ctx, g, 1)
			if err != nil {
				return nil, err
			}
			for _, o := range outcomes {
				profile, err := quality.Profile(ctx, g, o.clusters.Cover())
				if err != nil {
					return nil, err
				}
				cells = append(cells, meanConductance(profile)+", "+milliseconds(o.elapsed)+" ms")
			}
			return cells, nil
		})
		if err != nil {
			return nil, err
		}
	}
	return t, nil
}

func meanConductance(profile []quality.ClusterScores) string {
	sum, count := 0.0, 0
	for _, c := range profile {
		if c.Size >= minReported {
			sum, count = sum+c.Conductance, count+1
		}
	}
	if count == 0 {
		return "none"
	}
	return fmt.Sprintf("%.3f [%d]", sum/float64(count), count)
}
