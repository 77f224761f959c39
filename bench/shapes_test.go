package bench

import (
	"maps"
	"testing"
)

func TestShapesHaveTheirDegrees(t *testing.T) {
	for model, want := range map[generator]map[int]int{
		Star{Leaves: 100}: {1: 100, 100: 1},
		Path{Nodes: 100}:  {1: 2, 2: 98},
	} {
		sample := generate(t, model)
		degrees, got := make([]int, sample.Nodes), map[int]int{}
		for _, e := range sample.Edges {
			degrees[e[0]]++
			degrees[e[1]]++
		}
		for _, d := range degrees {
			got[d]++
		}
		if !maps.Equal(got, want) {
			t.Errorf("%#v has %v nodes of each degree, want %v", model, got, want)
		}
	}
	if _, err := (Path{Nodes: 1}).Generate(t.Context()); err == nil {
		t.Error("a path without an edge was accepted")
	}
}
