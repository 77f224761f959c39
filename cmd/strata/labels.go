package main

import (
	"context"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/csr"
	"github.com/strata/strata/internal/mem"
	"github.com/strata/strata/mmapgraph/graphio"
)

var labelFormats = []option[graphio.LabelFormat]{
	{"auto", graphio.DetectLabels}, {"labels", graphio.NodeAndLabel}, {"communities", graphio.CommunityLines},
}

// A labelling is a file of labels, in the forms that the scores take.
type labelling struct {
	cover     cluster.Cover
	labels    []string          // of the clusters, as the file has them
	covered   int               // the vertices that have a cluster
	overlaps  bool              // whether one of them has several
	partition cluster.Partition // the same clusters, unless they overlap
}

func (j *job) readLabelling(ctx context.Context, path string, g *csr.Graph, o graphio.LabelOptions) (l labelling, err error) {
	if path != standard && isConverted(path) {
		return l, misusef("%s is a graph, where labels were expected; name the graph first, and then the labels", path)
	}
	o.Stdin = j.stdin(ctx)
	if l.cover, l.labels, err = graphio.ReadCommunities(ctx, path, g, o); err != nil {
		return l, err
	}
	l.partition = mem.Filled[int32](g.Nodes(), cluster.None)
	for c, members := range l.cover {
		for _, v := range members {
			if l.partition[v] == cluster.None {
				l.partition[v] = int32(c)
				l.covered++
			} else {
				l.overlaps = true
			}
		}
	}
	return l, nil
}
