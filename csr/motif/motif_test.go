package motif

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/internal/graphtest"
	"github.com/strata/strata/internal/store"
)

// patterns lists the arcs of each directed motif.
var patterns = map[Motif]string{
	M1: "ab bc ca",
	M2: "ab ba bc ca",
	M3: "ab ba bc cb ca",
	M4: "ab ba bc cb ac ca",
	M5: "ab bc ac",
	M6: "ab ba ca cb",
	M7: "ab ba ac bc",
}

// naive returns every motif's matrix, by trying each naming of each triangle
// against each pattern.
func naive(n int, edges []graphtest.Edge) map[Motif]map[graphtest.Edge]float64 {
	arc := make([]bool, n*n)
	for _, e := range edges {
		arc[int(e[0])*n+int(e[1])] = true
	}
	adjacent := func(u, v int) bool { return arc[u*n+v] || arc[v*n+u] }
	fits := func(pattern string, a, b, c int) bool {
		corner := [3]int{a, b, c}
		for _, pair := range []string{"ab", "ba", "ac", "ca", "bc", "cb"} {
			if arc[corner[pair[0]-'a']*n+corner[pair[1]-'a']] != strings.Contains(pattern, pair) {
				return false
			}
		}
		return true
	}
	w := map[Motif]map[graphtest.Edge]float64{}
	add := func(m Motif, u, v, x int) {
		if w[m] == nil {
			w[m] = map[graphtest.Edge]float64{}
		}
		for _, e := range [][2]int{{u, v}, {v, u}, {u, x}, {x, u}, {v, x}, {x, v}} {
			w[m][graphtest.Edge{uint32(e[0]), uint32(e[1])}]++
		}
	}
	for u := range n {
		for v := range u {
			for x := 0; x < v && adjacent(u, v); x++ {
				if !adjacent(u, x) || !adjacent(v, x) {
					continue
				}
				add(Triangle, u, v, x)
				for m, p := range patterns {
					if fits(p, u, v, x) || fits(p, u, x, v) || fits(p, v, u, x) || fits(p, v, x, u) || fits(p, x, u, v) || fits(p, x, v, u) {
						add(m, u, v, x)
					}
				}
			}
		}
	}
	return w
}

// arcsOf returns the arcs of g in the order of their numbers.
func arcsOf(g *csr.Graph) (arcs []graphtest.Edge) {
	for u, row := range graphtest.Rows(g) {
		for _, v := range row {
			arcs = append(arcs, graphtest.Edge{uint32(u), v})
		}
	}
	return arcs
}

func checkTriangles(t *testing.T, g *csr.Graph, want map[graphtest.Edge]float64) {
	t.Helper()
	support, err := Support(t.Context(), g)
	if err != nil || len(support) != 2*g.Edges() {
		t.Fatalf("Support has %d entries for %d edges, error %v", len(support), g.Edges(), err)
	}
	var sum int64
	for i, arc := range arcsOf(g) {
		if float64(support[i]) != want[arc] {
			t.Fatalf("support of %v = %d, want %v", arc, support[i], want[arc])
		}
		sum += int64(support[i])
	}
	if got, err := Triangles(t.Context(), g); err != nil || got != sum/6 {
		t.Fatalf("Triangles = %d, %v, want %d", got, err, sum/6)
	}
}

func checkMatrix(t *testing.T, g *csr.Graph, m Motif, want map[Motif]map[graphtest.Edge]float64) {
	t.Helper()
	w, err := Matrix(t.Context(), g, m)
	if want[m] == nil {
		if !errors.Is(err, ErrAbsent) {
			t.Fatalf("%v: error %v, want ErrAbsent", m, err)
		}
		for other := range patterns {
			if other != m && strings.Contains(err.Error(), other.String()) != (want[other] != nil) {
				t.Fatalf("%q is wrong about %v", err, other)
			}
		}
		return
	}
	if err != nil {
		t.Fatalf("%v: %v", m, err)
	}
	arcs := arcsOf(w)
	if w.Nodes() != g.Nodes() || w.Directed() || len(arcs) != len(want[m]) {
		t.Fatalf("%v: %d nodes and %d arcs, want %d and %d, undirected", m, w.Nodes(), len(arcs), g.Nodes(), len(want[m]))
	}
	for i, arc := range arcs {
		if got := w.Weights()[i]; got != want[m][arc] || got == 0 {
			t.Fatalf("%v: W%v = %v, want %v", m, arc, got, want[m][arc])
		}
	}
}

func TestAgainstBruteForce(t *testing.T) {
	for seed, size := range [][2]int{{0, 0}, {1, 0}, {3, 12}, {6, 14}, {10, 30}, {12, 60}, {40, 900}, {90, 600}, {1200, 19000}} {
		n, edges := size[0], graphtest.Random(uint64(seed), size[0], size[1])
		for _, e := range edges[:len(edges)/5] {
			edges = append(edges, graphtest.Edge{e[1], e[0]})
		}
		plain, want := graphtest.Directed(n, edges), naive(n, edges)
		for _, g := range []*csr.Graph{plain, graphtest.Pack(plain)} {
			graphtest.EachThreadCount(func(int) {
				checkTriangles(t, g, want[Triangle])
				for m := Triangle; m < endOfMotifs; m++ {
					checkMatrix(t, g, m, want)
				}
			})
		}
		mutual := map[Motif]map[graphtest.Edge]float64{0: want[Triangle], Triangle: want[Triangle], M4: want[Triangle]}
		for m := range endOfMotifs {
			checkMatrix(t, plain.Undirected(), m, mutual)
		}
	}
}

func TestK5(t *testing.T) {
	g := graphtest.Undirected(5, graphtest.Clique(0, 5))
	if got, err := Triangles(t.Context(), g); got != 10 || err != nil {
		t.Errorf("Triangles = %d, %v, want 10", got, err)
	}
	if got, err := Support(t.Context(), g); !slices.Equal(got, slices.Repeat([]uint32{3}, 20)) || err != nil {
		t.Errorf("Support = %v, %v, want 3 on each arc", got, err)
	}
}

func TestZeroGraph(t *testing.T) {
	checkTriangles(t, new(csr.Graph), nil)
	checkMatrix(t, new(csr.Graph), Triangle, nil)
}

// A search that walked the hub's row for each leaf would never end.
func TestLargeStar(t *testing.T) {
	leaves := 5_000_000
	if testing.Short() {
		leaves /= 10
	}
	a := store.Arrays{Offsets: make([]uint64, leaves+2), Neighbors: make([]uint32, 2*leaves)}
	for i := range leaves + 1 {
		a.Offsets[i+1] = uint64(leaves + i)
	}
	for i := range leaves {
		a.Neighbors[i] = uint32(i + 1)
	}
	checkMatrix(t, (*csr.Graph)(store.Seal(a)), Triangle, nil)
	a.Directions = store.PackDirections(slices.Concat(slices.Repeat([]uint8{store.Out}, leaves), slices.Repeat([]uint8{store.In}, leaves)))
	checkMatrix(t, (*csr.Graph)(store.Seal(a)), M5, nil)
}

func TestMatrixKeepsIDs(t *testing.T) {
	g, err := graphtest.Undirected(6, graphtest.Clique(2, 4)).Subgraph(t.Context(), []uint32{1, 3, 4, 5})
	if err != nil {
		t.Fatal(err)
	}
	w, err := Matrix(t.Context(), g, Triangle)
	if err != nil {
		t.Fatal(err)
	}
	for v := range uint32(4) {
		if w.ID(v) != g.ID(v) {
			t.Errorf("vertex %d has the id %s, want %s", v, w.ID(v), g.ID(v))
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	g := graphtest.Directed(5, graphtest.Clique(0, 5))
	if _, err := Triangles(ctx, g); !errors.Is(err, context.Canceled) {
		t.Errorf("Triangles: error %v", err)
	}
	for m := range endOfMotifs {
		if _, err := Matrix(ctx, g, m); !errors.Is(err, context.Canceled) {
			t.Errorf("%v: error %v", m, err)
		}
	}
}

func TestNames(t *testing.T) {
	for name, want := range map[string]Motif{"triangle": Triangle, "Triangle": Triangle, "M1": M1, "m7": M7} {
		if got, err := Parse(name); got != want || err != nil {
			t.Errorf("Parse(%q) = %v, %v, want %v", name, got, err, want)
		}
	}
	for _, name := range []string{"", "M0", "square"} {
		if _, err := Parse(name); err == nil || !strings.Contains(err.Error(), "triangle, M1") {
			t.Errorf("Parse(%q): error %v, want one with the choices", name, err)
		}
	}
	if _, err := Matrix(t.Context(), new(csr.Graph), endOfMotifs); err == nil || errors.Is(err, ErrAbsent) {
		t.Errorf("Matrix of an unknown motif: error %v", err)
	}
}
