package main

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestMain lets the test binary stand in for the command as its own child.
func TestMain(m *testing.M) {
	if os.Getenv(childVariable) != "" {
		main()
		return
	}
	m.Run()
}

func compare(t *testing.T, args ...string) (string, error) {
	t.Helper()
	var out strings.Builder
	err := run(t.Context(), append([]string{"-work", t.TempDir()}, args...), &out, io.Discard)
	return out.String(), err
}

func wantAll(t *testing.T, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in:\n%s", want, text)
		}
	}
}

// paw writes a triangle with a tail, under ids that are not ranks.
func paw(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "paw.txt")
	if err := os.WriteFile(path, []byte("30 10\n10 20\n20 30\n30 70\n10 30\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// The command fails if the answer of an installed library differs from Strata's.
func TestEveryJob(t *testing.T) {
	if testing.Short() {
		t.Skip("starts a process for each program and job")
	}
	table, err := compare(t, "-graphs", "C", "-shrink", "100", "-runs", "1")
	if err != nil {
		t.Fatal(err)
	}
	for _, j := range jobs {
		if j.needsArcs {
			wantAll(t, table, "Skipped "+j.name+" on C")
		} else {
			wantAll(t, table, "| "+j.title+" | C |")
		}
	}
	wantAll(t, table, "Graph C: 1000 nodes", "NMI", "residual")
}

func TestSweepKeepsDirections(t *testing.T) {
	// Two instances of M6 that share node 3.
	path := filepath.Join(t.TempDir(), "bowtie.txt")
	if err := os.WriteFile(path, []byte("1 2\n2 1\n3 1\n3 2\n4 5\n5 4\n3 4\n3 5\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	table, err := compare(t, "-graphs", path, "-jobs", "sweep,truss", "-runs", "1")
	if err != nil {
		t.Fatal(err)
	}
	wantAll(t, table, "conductance 0.5000, 2 nodes", "trussness sum 18")
}

func TestWorstCaseGraphs(t *testing.T) {
	table, err := compare(t, "-graphs", "star,path", "-shrink", "1000", "-jobs", "truss", "-runs", "1")
	if err != nil {
		t.Fatal(err)
	}
	wantAll(t, table, "Graph star: 5001 nodes", "trussness sum 10000", "Graph path: 1000 nodes", "trussness sum 1998")
}

func TestMissingLibrariesAreSkipped(t *testing.T) {
	table, err := compare(t, "-graphs", paw(t), "-jobs", "coreness,spectral", "-python", filepath.Join(t.TempDir(), "python"))
	if err != nil {
		t.Fatal(err)
	}
	wantAll(t, table, "| Coreness | paw.txt |  |", "coreness sum 7", "Skipped igraph", "Skipped spectral")
}

func TestOutsideProgram(t *testing.T) {
	if _, err := exec.LookPath("cat"); err != nil {
		t.Skip(err)
	}
	table, err := compare(t, "-graphs", paw(t), "-jobs", "triangles", "-libraries", "none", "-slow", "3s",
		"-peer", "triangles:slow:cat {counted}", "-peer-seconds", `^(\d) 4\n0 1\n0 2\n1 2\n2 3\n$`,
		"-peer", "triangles:quick:cat {mtx}", "-peer-seconds", `symmetric\n4 4 (?P<ms>\d)\n2 1\n3 1\n3 2\n4 3\n$`,
		"-peer", "triangles:whole:cat {edges}", "-peer-quality", `^0 1\n0 2\n1 2\n2 0\n2 (\d)\n$`,
		"-peer", "triangles:mute:cat {edges}", "-peer-seconds", `took (\d)`)
	if err == nil || !strings.Contains(err.Error(), "by mute") {
		t.Errorf("got %v, want the failure of one peer", err)
	}
	wantAll(t, table, "| 4.00 (one run) |", "| 0.00400 |", "whole, with loading", "| triangles 1 | 3 (its own figure) |", "FAILED")
}

func TestMisuse(t *testing.T) {
	for want, args := range map[string][]string{
		"no job is called":     {"-jobs", "sorting"},
		"name a graph file":    {"-graphs", "Z"},
		"no library is called": {"-libraries", "pandas"},
		"at least 1":           {"-runs", "0"},
		"job:name:command":     {"-peer", "triangles"},
		"after the -peer":      {"-peer-seconds", "(1)"},
		"one group":            {"-peer", "triangles:a:b", "-peer-quality", "1"},
		"add it to -jobs":      {"-peer", "triangles:a:b", "-jobs", "coreness"},
	} {
		if _, err := compare(t, args...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want an error with %q", args, err, want)
		}
	}
}

func TestArithmetic(t *testing.T) {
	odd, even := result{Seconds: []float64{9, 1, 2}}, result{Seconds: []float64{9, 1, 2, 4}}
	if odd.median() != 2 || even.median() != 3 {
		t.Errorf("medians are %g and %g, want 2 and 3", odd.median(), even.median())
	}
	if one := []float64{1}; !agree(one, []float64{1.05}, 0.1) || agree(one, []float64{1.2}, 0.1) || agree(one, nil, 0.1) {
		t.Error("answers must agree in number, and within the tolerance")
	}
}
