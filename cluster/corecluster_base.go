package cluster

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/internal/par"
	"github.com/strata/strata/internal/progress"
)

const (
	// leastDivisible is the size of the smallest graph that has two parts with
	// an edge in each.
	leastDivisible = 4
	// Components of up to sideBySideNodes are too small to keep all cores busy,
	// so they get one each.
	sideBySideNodes = 4096
)

// clusterComponents runs base on each component of the graph that vertices
// induce in g, and returns the cluster of each of them. Clusters are numbered
// without gaps, by the lowest vertex of their component and then by their own.
func clusterComponents(ctx context.Context, stage *progress.Stage, base Method, g *csr.Graph, vertices []uint32) (Partition, error) {
	sub, err := g.Subgraph(ctx, vertices)
	if err != nil {
		return nil, err
	}
	labels, _, err := sub.Components(ctx)
	if err != nil {
		return nil, err
	}
	components := Partition(labels).Cover()
	parts := make([]Partition, len(components)) // nil for a component left whole
	divide := func(c int) (err error) {
		parts[c], err = divideComponent(ctx, base, sub, components[c])
		stage.Add(int64(len(components[c])))
		return err
	}

	var small []int
	whole, concurrent := 0, isReentrant(base)
	for c, members := range components {
		switch {
		case len(members) < leastDivisible:
			whole += len(members)
		case concurrent && len(members) <= sideBySideNodes:
			small = append(small, c)
		default:
			if err := divide(c); err != nil {
				return nil, err
			}
		}
	}
	stage.Add(int64(whole))
	// Largest first, so that no core is left to finish a long task alone.
	slices.SortStableFunc(small, func(a, b int) int { return len(components[b]) - len(components[a]) })
	if err := par.For(ctx, len(small), func(_, i int) error { return divide(small[i]) }); err != nil {
		return nil, err
	}

	first := int32(0)
	for c, members := range components {
		for i, v := range members {
			labels[v] = first
			if parts[c] != nil {
				labels[v] += parts[c][i]
			}
		}
		first += int32(max(1, parts[c].Count()))
	}
	return labels, nil
}

// divideComponent returns the clusters that base finds in one component of g,
// numbered in the order of their lowest vertices.
func divideComponent(ctx context.Context, base Method, g *csr.Graph, members []uint32) (Partition, error) {
	component, err := g.Subgraph(ctx, members)
	if err != nil {
		return nil, err
	}
	p, err := base.Cluster(ctx, component)
	switch {
	case err != nil:
		return nil, fmt.Errorf("the base method failed on a component of %d nodes: %w", len(members), err)
	case len(p) != len(members):
		return nil, fmt.Errorf("the base method %T returned %d labels for %d nodes; it must return one for each", base, len(p), len(members))
	case slices.Min(p) < 0:
		return nil, fmt.Errorf("the base method %T returned the label %d; it must give every node a cluster, numbered from 0", base, slices.Min(p))
	}
	// This is a copy, so base may reuse the memory of p.
	if p, err = startLabels(component, p); err != nil {
		return nil, err
	}
	count := int32(0)
	for v, first := range p {
		if int(first) == v {
			p[v] = count
			count++
		} else {
			p[v] = p[first]
		}
	}
	return p, nil
}

// isReentrant reports whether m is known to be safe for concurrent calls, as the
// methods of this package are. A marker method would not do: a user's type
// would inherit it by embedding one of them.
func isReentrant(m Method) bool {
	value := reflect.Indirect(reflect.ValueOf(m))
	if !value.IsValid() {
		return false
	}
	if nested, ok := value.Interface().(CoreCluster); ok && nested.Base != nil {
		return isReentrant(nested.Base)
	}
	return value.Type().PkgPath() == reflect.TypeFor[CoreCluster]().PkgPath()
}
