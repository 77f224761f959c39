package main

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"strata": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0") // or every command takes a second more
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "within": within},
	})
}

// exits is the script command "exits CODE PROGRAM ARG...", which runs a program
// that must fail with the given code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	var exit interface{ ExitCode() int }
	if err := ts.Exec(args[1], args[2:]...); !errors.As(err, &exit) || strconv.Itoa(exit.ExitCode()) != args[0] {
		ts.Fatalf("got %v, want exit status %s", err, args[0])
	}
}

// within is the script command "within FILE KEY.KEY LO HI", which checks a
// number in a JSON file.
func within(ts *testscript.TestScript, _ bool, args []string) {
	var value any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[0])), &value))
	for key := range strings.SplitSeq(args[1], ".") {
		if i, err := strconv.Atoi(key); err == nil {
			value = value.([]any)[i]
		} else {
			value = value.(map[string]any)[key]
		}
	}
	lo, errLo := strconv.ParseFloat(args[2], 64)
	hi, errHi := strconv.ParseFloat(args[3], 64)
	ts.Check(errors.Join(errLo, errHi))
	if x, ok := value.(float64); !ok || x < lo || x > hi {
		ts.Fatalf("%s is %v, want %v to %v", args[1], value, lo, hi)
	}
}

// strata runs a command line in this process, and returns its standard output.
func strata(t *testing.T, args ...string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	if code := run(t.Context(), args, streams{strings.NewReader(""), &stdout, &stderr}); code != 0 {
		t.Fatalf("strata %v: exit %d: %s", args, code, &stderr)
	}
	return stdout.String()
}

func TestSameBytesAtAnyThreadCountAndLayout(t *testing.T) {
	if testing.Short() {
		t.Skip("runs every method several times")
	}
	t.Chdir(t.TempDir())
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	generate := strings.Fields("generate lfr --nodes 3000 --min-community 200 --max-community 600 --truth truth.tsv")
	strata(t, append(generate, "-o", "edges.tsv")...)
	strata(t, "convert", "edges.tsv", "-o", "packed.csr")
	strata(t, "convert", "edges.tsv", "-o", "plain.csr", "--layout", "plain")

	for _, command := range []string{
		strings.Join(generate, " "),
		"generate rmat --scale 13",
		"cores GRAPH",
		"eigen GRAPH -k 4",
		"eigen GRAPH -k 4 --vectors - -o values.tsv",
		"cluster GRAPH --method spectral --max-k 12",
		"cluster GRAPH --method kcoremotif --max-k 12 --keep 0.5",
		"cluster GRAPH --method corecluster --base leiden",
		"cluster GRAPH --method kcommunity",
		"cluster GRAPH --method alphabeta --min-size 3 --alpha 0.7",
		"truss GRAPH",
		"motifs GRAPH",
		"motifs GRAPH --motif triangle",
		"score GRAPH truth.tsv --truth truth.tsv --json",
		"score GRAPH truth.tsv --per-cluster --json",
	} {
		want := strata(t, strings.Fields(strings.ReplaceAll(command, "GRAPH", "packed.csr")+" --threads 1")...)
		for _, variant := range []string{"packed.csr 2", "packed.csr 7", "plain.csr 2", "edges.tsv 7"} {
			graph, threads, _ := strings.Cut(variant, " ")
			if got := strata(t, strings.Fields(strings.ReplaceAll(command, "GRAPH", graph)+" --threads "+threads)...); got != want || got == "" {
				t.Errorf("%s: output differs on %s at %s threads", command, graph, threads)
			}
		}
	}
}

// A hookedReader calls hook before each read.
type hookedReader struct {
	io.Reader
	hook func()
}

func (r hookedReader) Read(p []byte) (int, error) {
	r.hook()
	return r.Reader.Read(p)
}

func TestCancellationEndsABlockedRead(t *testing.T) {
	folder := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	silent, w := io.Pipe()
	defer w.Close()
	code := run(ctx, []string{"convert", "-", "-o", filepath.Join(folder, "g.csr")}, streams{hookedReader{silent, cancel}, io.Discard, io.Discard})
	if files, _ := os.ReadDir(folder); code != exitInterrupted || len(files) > 0 {
		t.Errorf("exit %d, files %v", code, files)
	}
}

func TestEveryCommandShowsExamples(t *testing.T) {
	root, err := execute(t.Context(), []string{"--help"}, streams{nil, io.Discard, io.Discard})
	if err != nil {
		t.Fatal(err)
	}
	for _, cmd := range root.Commands() {
		if name := cmd.Name(); name != "help" && name != "completion" && !strings.Contains(cmd.Example, "strata "+name) {
			t.Errorf("%s has no example", name)
		}
	}
}
