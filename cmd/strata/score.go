package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/cluster/quality"
	"github.com/strata/strata/csr"
	"github.com/strata/strata/mmapgraph/graphio"
)

// measures lists the scores of a partition of a graph.
var measures = []struct {
	name  string
	score func(context.Context, *csr.Graph, cluster.Partition) (float64, error)
}{
	{"modularity", quality.Modularity},
	{"coverage", quality.Coverage},
}

func scoreCommand(j *job) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "score GRAPH LABELS",
		Short: "Score a clustering, by the graph and against a truth",
		Long: `Score gives the number of clusters, modularity and coverage, and with --truth the
normalized mutual information (nmi) on the nodes that both files label.

LABELS and the truth are tables of a node and its label, as "strata cluster"
writes them; labels may be any text. A node that LABELS leaves out is scored as
a cluster of its own.` + graphHelp,
		Example: `  strata score graph.csr clusters.tsv
  strata score graph.csr clusters.tsv --truth truth.tsv --json
  strata score graph.csr people.csv --label-column department`,
		Args: operands("GRAPH", "LABELS"),
	}
	flags := cmd.Flags()
	truthPath := flags.String("truth", "", "compare with the labels in `FILE`")
	pathFlag(flags, "truth", reads)
	column := flags.String("label-column", "", "take the labels of LABELS from `COLUMN`, a name or a number")
	asJSON := flags.Bool("json", false, "write JSON in place of a table")
	output, input := outputFlag(cmd), inputFlags(cmd)

	cmd.RunE = j.action(func(ctx context.Context, args []string) error {
		g, err := j.load(ctx, args[0], *input)
		if err != nil {
			return err
		}
		p, err := j.readLabels(ctx, args[1], g, *column)
		if err != nil {
			return err
		}
		scores := facts{{"clusters", countClusters(p)}}
		for _, m := range measures {
			score, err := m.score(ctx, g, p)
			if err != nil {
				return err
			}
			scores.set(m.name, score)
		}
		if flags.Changed("truth") {
			truth, err := j.readLabels(ctx, *truthPath, g, "")
			if err != nil {
				return err
			}
			scores.set("nmi", quality.NMI(p, truth))
		}
		return j.writeFacts(ctx, *output, *asJSON, scores)
	})
	return cmd
}

func (j *job) readLabels(ctx context.Context, path string, g *csr.Graph, column string) (cluster.Partition, error) {
	return graphio.ReadLabels(ctx, path, g, graphio.LabelOptions{Column: column, Stdin: j.stdin(ctx)})
}

// countClusters counts clusters as the scores see them: a vertex without a label
// is one.
func countClusters(p cluster.Partition) int {
	clusters := len(p)
	for _, size := range p.Sizes() {
		clusters -= max(0, size-1)
	}
	return clusters
}
