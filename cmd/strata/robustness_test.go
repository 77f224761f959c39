package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/spf13/cobra"

	"github.com/strata/strata/csr"
	"github.com/strata/strata/internal/graphtest"
	"github.com/strata/strata/mmapgraph"
)

// An outcome is how a command line ended.
type outcome struct {
	code           int
	stdout, stderr string
}

func attempt(ctx context.Context, line string) outcome {
	var stdout, stderr strings.Builder
	code := run(ctx, strings.Fields(line), streams{strings.NewReader(""), &stdout, &stderr})
	return outcome{code, stdout.String(), stderr.String()}
}

// refused reports a failure that gave no result and one line of explanation,
// which is not that of a recovered panic.
func (o outcome) refused() bool {
	_, message, found := strings.Cut("\n"+o.stderr, "\nstrata: ")
	return o.code == exitFailure && o.stdout == "" && found && strings.Count(message, "\n") == 1 && !strings.Contains(message, "runtime error")
}

func putFile(t *testing.T, path, content string) {
	t.Helper()
	_ = os.Remove(path) // some file systems flush a file that is overwritten
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func contentOf(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// folderContents returns the content of each file in the working folder.
func folderContents(t *testing.T) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(".")
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, e := range entries {
		files[e.Name()] = contentOf(t, e.Name())
	}
	return files
}

// putEdges writes edges.tsv, and labels.tsv with a label for one of its nodes.
func putEdges(t *testing.T, edges []graphtest.Edge) {
	t.Helper()
	var text strings.Builder
	for _, e := range edges {
		fmt.Fprintf(&text, "%d\t%d\n", e[0], e[1])
	}
	putFile(t, "edges.tsv", text.String())
	putFile(t, "labels.tsv", fmt.Sprintf("node\tcluster\n%d\t0\n", edges[0][0]))
}

// graphCommands returns a line for each command that reads a graph. It finds
// them in the command tree, so a new one is tested without being listed here.
func graphCommands(t *testing.T, graph string) (lines []string) {
	t.Helper()
	root, err := execute(t.Context(), []string{"--help"}, streams{nil, io.Discard, io.Discard})
	if err != nil {
		t.Fatal(err)
	}
	required := map[string]string{
		"convert": " -o out.csr", "eigen": " -k 1", "export": " -o out.graphml", "score": " labels.tsv --truth labels.tsv",
		"report": " labels.tsv -o out.html",
	}
	for _, cmd := range root.Commands() {
		if !slices.Contains([]string{"completion", "demo", "generate", "help"}, cmd.Name()) {
			lines = append(lines, cmd.Name()+" "+graph+required[cmd.Name()])
		}
	}
	return lines
}

// methodCommands returns a cluster command for each method.
func methodCommands(graph string) (lines []string) {
	for _, m := range methods {
		lines = append(lines, "cluster "+graph+" --method "+m.name)
	}
	return lines
}

// writingCommands returns all commands and methods that make a file of a graph,
// each with an old output in its place.
func writingCommands(t *testing.T, graph string) (lines []string) {
	t.Helper()
	for _, line := range append(graphCommands(t, graph), methodCommands(graph)...) {
		if strings.HasPrefix(line, "verify") {
			continue
		}
		if !strings.Contains(line, " -o ") {
			line += " -o out.tsv"
		}
		_, output, _ := strings.Cut(line, " -o ")
		putFile(t, output, "old")
		lines = append(lines, line)
	}
	return lines
}

// Every byte lies under a checksum, so no damage leaves even the right answer.
func TestEveryCommandRefusesEveryFlipAndCut(t *testing.T) {
	if testing.Short() {
		t.Skip("runs thousands of commands")
	}
	var b csr.Builder
	for i, arc := range []string{"ab", "bc", "ca", "cd"} {
		b.WeightedArc(b.NamedNode(arc[:1]), b.NamedNode(arc[1:]), float64(i)+0.5)
	}
	g, err := b.Graph(t.Context())
	if err != nil || !g.Directed() || g.Weights() == nil {
		t.Fatalf("the graph lacks directions or weights (error %v)", err)
	}
	for _, layout := range layouts {
		t.Run(layout.name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			putFile(t, "labels.tsv", "node\tcluster\na\t0\nb\t1\n")
			if err := mmapgraph.Write(t.Context(), "g.csr", g, layout.value); err != nil {
				t.Fatal(err)
			}
			whole := contentOf(t, "g.csr")
			var commands []*cobra.Command
			var stdout strings.Builder
			for _, line := range graphCommands(t, "g.csr") {
				cmd, err := execute(t.Context(), strings.Fields(line), streams{nil, &stdout, io.Discard})
				if err != nil {
					t.Fatalf("%s: %v", line, err)
				}
				commands = append(commands, cmd)
			}
			stdout.Reset()
			// The commands are run again as parsed: building them would take longer.
			mustRefuse := func(damage, content string) {
				putFile(t, "g.csr", content)
				for _, cmd := range commands {
					err := cmd.RunE(cmd, cmd.Flags().Args())
					if err == nil || stdout.Len() > 0 || !strings.Contains(err.Error(), "g.csr") || strings.Contains(err.Error(), "runtime error") {
						t.Fatalf("%s, %s: got %v and the output %q", cmd.Name(), damage, err, &stdout)
					}
				}
			}
			for i := range len(whole) {
				mustRefuse(fmt.Sprint("flipped at ", i), flipByte(whole, i, 1<<(i%8)))
				mustRefuse(fmt.Sprint("cut at ", i), whole[:i])
			}
		})
	}
}

func flipByte(content string, i int, mask byte) string {
	flipped := []byte(content)
	flipped[i] ^= mask
	return string(flipped)
}

// Without its magic and its suffix, a graph file goes to the text readers.
func TestDamagedMagicIsNotText(t *testing.T) {
	t.Chdir(t.TempDir())
	putEdges(t, graphtest.Clique(0, 4))
	strata(t, "convert", "edges.tsv", "-o", "g.csr")
	const magicSize = 8
	whole, lines := contentOf(t, "g.csr"), graphCommands(t, "nameless")
	for i := range magicSize {
		for _, content := range []string{flipByte(whole, i, 0xff), flipByte(whole, i, whole[i]^'#'), whole[:i]} {
			putFile(t, "nameless", content)
			for _, line := range lines {
				if got := attempt(t.Context(), line); !got.refused() || !strings.Contains(got.stderr, "nameless") {
					t.Fatalf("%s, starting with %.8q: got %+v", line, content, got)
				}
			}
		}
	}
}

// A fusedContext is cancelled when it has been consulted a number of times.
type fusedContext struct {
	context.Context
	cancel context.CancelFunc
	left   atomic.Int64
}

func (c *fusedContext) Err() error {
	if c.left.Add(-1) < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

func TestInterruptedCommandsKeepTheOldOutput(t *testing.T) {
	t.Chdir(t.TempDir())
	putEdges(t, graphtest.Planted(1, 3, 20, 6, 1))
	strata(t, "convert", "edges.tsv", "-o", "g.csr")
	for _, line := range append(writingCommands(t, "g.csr"), "convert edges.tsv -o out.csr") {
		before, interruptions := folderContents(t), 0
		for checks := int64(0); ; checks += 1 + checks/2 {
			ctx := new(fusedContext)
			ctx.Context, ctx.cancel = context.WithCancel(t.Context())
			ctx.left.Store(checks)
			got := attempt(ctx, line+" --quiet") // or cluster works on after it has written
			ctx.cancel()
			if got.code == 0 && interruptions > 0 {
				break
			}
			if interruptions++; got.code != exitInterrupted || !maps.Equal(folderContents(t), before) {
				t.Fatalf("%s, interrupted after %d checks: got %+v, or the files changed", line, checks, got)
			}
		}
	}
}

// cancelAtEachStage runs work once for each of its stages, and cancels it at the
// first report of that stage.
func cancelAtEachStage(t *testing.T, work func(context.Context) error) {
	t.Helper()
	var stages []string
	err := work(csr.WithObserver(t.Context(), csr.Observer{Progress: func(stage string, _, _ int64) {
		if !slices.Contains(stages, stage) {
			stages = append(stages, stage)
		}
	}}))
	if err != nil || len(stages) == 0 {
		t.Fatalf("stages %v, error %v", stages, err)
	}
	putFile(t, "out.csr", "old")
	before := folderContents(t)
	for _, last := range stages {
		ctx, cancel := context.WithCancel(t.Context())
		err := work(csr.WithObserver(ctx, csr.Observer{Progress: func(stage string, _, _ int64) {
			if stage == last {
				cancel()
			}
		}}))
		cancel()
		if !errors.Is(err, context.Canceled) || !maps.Equal(folderContents(t), before) {
			t.Errorf("cancelled at %q: got %v, or the files changed", last, err)
		}
	}
}

func TestCancellationAtEachStage(t *testing.T) {
	t.Chdir(t.TempDir())
	edges := graphtest.Planted(1, 4, 100, 8, 1)
	putEdges(t, edges)
	strata(t, "convert", "edges.tsv", "-o", "g.csr")
	for _, input := range []string{"edges.tsv", "g.csr"} {
		t.Run("convert "+input, func(t *testing.T) {
			cancelAtEachStage(t, func(ctx context.Context) error {
				_, err := mmapgraph.Convert(ctx, "out.csr", []string{input}, mmapgraph.Options{})
				return err
			})
		})
	}
	g := graphtest.Undirected(400, edges)
	for _, m := range methods {
		t.Run(m.name, func(t *testing.T) {
			var cmd cobra.Command
			settings := addMethodFlags(&cmd)
			if err := errors.Join(cmd.Flags().Set("method", m.name), settings.settle(cmd.Flags())); err != nil {
				t.Fatal(err)
			}
			cancelAtEachStage(t, func(ctx context.Context) (err error) {
				if m.value.overlapping != nil {
					_, _, err = m.value.overlapping(settings).Cover(ctx, g)
				} else {
					_, err = m.value.build(settings, 1).Cluster(ctx, g)
				}
				return err
			})
		})
	}
}
