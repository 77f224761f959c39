package graphio

import (
	"fmt"
	"strings"
	"testing"

	"github.com/strata/strata/internal/graphtest"
)

func TestReadCommunities(t *testing.T) {
	g := graphtest.Undirected(8, nil)
	for name, c := range map[string]struct {
		text    string
		options LabelOptions
		want    string // empty for an error
	}{
		"several labels":     {text: "node\tcluster\n3\t10\n1\t10\n1\t9\n1\t9\n2\tx\n", want: "[9 10 x] [[1] [1 3] [2]]"},
		"ragged lines":       {text: "# groups\n2\t0\t1\n2\t3\n\n7\n", want: "[0 1 2] [[0 1 2] [2 3] [7]]"},
		"mostly unknown":     {text: "90 91 92\n0 93\n", want: "[1] [[0]]"},
		"equal lines":        {text: "0 1 2\n3 4 5\n", want: "[0 1] [[0 1 2] [3 4 5]]"},
		"one line":           {text: "0,1,2\n", want: "[0] [[0 1 2]]"},
		"repeating column":   {text: "0 1 2\n3 1 5\n", want: "[1] [[0 3]]"},
		"text columns":       {text: "0 a b\n3 c\n", want: "[a c] [[0] [3]]"},
		"pairs":              {text: "0 1\n2 3\n", want: "[1 3] [[0] [2]]"},
		"pairs, as told":     {"0 1\n2 3\n", LabelOptions{Format: CommunityLines}, "[0 1] [[0 1] [2 3]]"},
		"labels, as told":    {"0 1 2\n3 4 5\n", LabelOptions{Format: NodeAndLabel}, "[1 4] [[0] [3]]"},
		"a column is chosen": {"0 1 2\n3 4 5\n", LabelOptions{Column: "3"}, "[2 5] [[0] [3]]"},
		"header alone":       {text: "node\tcluster\n", want: "[] []"},
		"empty":              {},
		"strangers":          {text: "90 91 92\n93 94\n"},
		"column of a list":   {text: "0 1 2\n", options: LabelOptions{Format: CommunityLines, Column: "2"}},
	} {
		c.options.Stdin = strings.NewReader(c.text)
		members, labels, err := ReadCommunities(t.Context(), "-", g, c.options)
		if got := fmt.Sprint(labels, members); (err != nil) != (c.want == "") || err == nil && got != c.want {
			t.Errorf("%s: got %s, %v, want %q", name, got, err, c.want)
		}
	}
}

func TestReadLabelsRefusesOverlap(t *testing.T) {
	_, err := ReadLabels(t.Context(), "-", graphtest.Undirected(2, nil), LabelOptions{Stdin: strings.NewReader("1 a\n1 a\n1 b\n")})
	if err == nil || !strings.Contains(err.Error(), `node 1 has the labels "a" and "b"`) {
		t.Errorf("got %v", err)
	}
}
