package main

import (
	"context"
	"strconv"
	"time"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/csr"
)

// minClique is the least size of a cluster in the experiment of Mishra,
// Schreiber, Stanton and Tarjan (2007).
const minClique = 5

func alphaBetaCounts(ctx context.Context, l *lab) (*table, error) {
	t := newTable("**(α,β)-clusters** of 5 nodes or more, against all maximal cliques with α ≤ 0.5 as gonum lists them. "+
		"On its own co-author graphs the paper found 115 of 126 (91%) and 797 of 854 (93%).",
		"graph", "α 0.5, β 1", "cliques", "share", "ms", "gonum ms", "α 0.25, β 0.75")
	for _, file := range []string{"hep-th.graph", "ca-HepTh.txt", "ca-CondMat.txt", "netscience.graph"} {
		err := l.addRow(ctx, t, file, func(g *csr.Graph) ([]string, error) {
			start := time.Now()
			found, _, err := cluster.AlphaBeta{Alpha: new(0.5), Beta: 1, MinSize: minClique}.Cover(ctx, g)
			if err != nil {
				return nil, err
			}
			ours := time.Since(start)
			all, theirs := countIsolatedCliques(g)
			share := ""
			if all > 0 {
				share = percent(float64(len(found)) / float64(all))
			}
			loose, _, err := cluster.AlphaBeta{Alpha: new(0.25), Beta: 0.75, MinSize: minClique}.Cover(ctx, g)
			return []string{
				strconv.Itoa(len(found)), strconv.Itoa(all), share, milliseconds(ours), milliseconds(theirs), strconv.Itoa(len(loose)),
			}, err
		})
		if err != nil {
			return nil, err
		}
	}
	return t, nil
}

// countIsolatedCliques counts the large maximal cliques that are isolated, and
// returns the time that listing all maximal cliques took.
func countIsolatedCliques(g *csr.Graph) (count int, listing time.Duration) {
	twin, rows := simple.NewUndirectedGraph(), g.Reader()
	for u := range uint32(g.Nodes()) {
		for _, v := range rows.Row(u) {
			if u < v {
				twin.SetEdge(simple.Edge{F: simple.Node(u), T: simple.Node(v)})
			}
		}
	}
	start := time.Now()
	cliques := topo.BronKerbosch(twin)
	listing = time.Since(start)
	for _, clique := range cliques {
		if len(clique) >= minClique && isolated(&rows, clique) {
			count++
		}
	}
	return count, listing
}

// isolated reports whether no outsider is adjacent to more than half of a clique.
func isolated(rows *csr.Reader, clique []graph.Node) bool {
	links := map[uint32]int{}
	for _, member := range clique {
		for _, v := range rows.Row(uint32(member.ID())) {
			links[v]++
		}
	}
	for _, member := range clique {
		delete(links, uint32(member.ID()))
	}
	for _, n := range links {
		if 2*n > len(clique) {
			return false
		}
	}
	return true
}
