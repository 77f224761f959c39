package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// barbell returns two cliques of 10 nodes and a bridge, numbered from 1, as an
// edge list, in the METIS format, and as communities.
func barbell() (edges, metis, communities string) {
	const size = 10
	metis = fmt.Sprintln(2*size, size*(size-1)+1)
	for u := range 2 * size {
		for v := range 2 * size {
			if u != v && (u/size == v/size || min(u, v) == 0 && max(u, v) == size) {
				edges += fmt.Sprintln(u+1, v+1)
				metis += fmt.Sprint(v+1, " ")
			}
		}
		metis += "\n"
		communities += fmt.Sprintln(u+1, u/size+1)
	}
	return edges, metis, communities
}

func folderOf(t *testing.T, files map[string]string) string {
	t.Helper()
	folder := t.TempDir()
	for name, text := range files {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

func TestTablesOfTinyGraphs(t *testing.T) {
	edges, metis, communities := barbell()
	folder := folderOf(t, map[string]string{
		"a/b/power.graph": metis, "football.graph": metis, "ca-CondMat.txt": edges, "Reed98.txt": edges,
		"lfr/two/network.dat": edges, "lfr/two/community.dat": communities,
		// Two instances of M6 that share node 3.
		"Florida-bay.txt": "1 2\n2 1\n3 1\n3 2\n4 5\n5 4\n3 4\n3 5\n",
	})
	var out, log strings.Builder
	if err := run(t.Context(), []string{"-seeds", "1", "-lfr-nodes", "600", folder}, &out, &log); err != nil {
		t.Fatal(err)
	}
	// The two cliques have modularity 90/91 − ½ and conductance 1/91.
	for _, want := range []string{
		"| power | 2 | 0.4890 (0.85) | 0.9890 (0.87) |",
		"| 0.4890 (0.85) | 0.4890 (0.86) |",
		"| football | 2 + 0 (13 + 4) | 2 + 0 (12 + 8) |",
		"| ca-CondMat | 2 | 2 | 100% |",
		"| Florida-bay | 0 | 0 | 0 | 0 | 0 | 2 | 0 | 4 | 0 |",
		"| Florida-bay | M6 | 0.50000000 | 0.5000 | 2 |",
		"| mixing | NMI, 600 nodes | ms |\n",
		"| 0.43 |",
		"| two | 1.00 / 1.00 / 1.00 |",
		"| Reed98 | 0.011 [2], ",
		"| ca-CondMat | 0.489 (0.209), ",
		"| ca-CondMat | 100%: 0.489, ",
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in:\n%s", want, &out)
		}
	}
	if !strings.Contains(log.String(), "Skipped jazz.graph") || strings.Contains(out.String(), "jazz") {
		t.Errorf("a missing graph must get a notice and no row; the notices are:\n%s", &log)
	}
}

func TestTablesAreSelected(t *testing.T) {
	edges, metis, _ := barbell()
	folder := folderOf(t, map[string]string{"power.graph": metis, "ca-HepTh.txt": edges})
	var out strings.Builder
	if err := run(t.Context(), []string{"-tables", "alphabeta", folder}, &out, io.Discard); err != nil {
		t.Fatal(err)
	}
	if text := out.String(); strings.Count(text, "|---") != 1 || !strings.Contains(text, "(α,β)") {
		t.Errorf("want only the table of (α,β)-clusters, got:\n%s", text)
	}
}

func TestMisuse(t *testing.T) {
	lfr := func(communities string) []string {
		folder := folderOf(t, map[string]string{"network.dat": "1 2\n", "community.dat": communities})
		return []string{"-tables", "corecluster", "-lfr-nodes", "0", folder}
	}
	for want, args := range map[string][]string{
		"name one folder":         {},
		"no table is called":      {"-tables", "kitchen", t.TempDir()},
		"at least 1":              {"-seeds", "0", t.TempDir()},
		"reading the folder":      {filepath.Join(t.TempDir(), "absent")},
		"no community for node 2": lfr("1 1\n"),
		"each must hold a node":   lfr("1 1\n2\n"),
	} {
		if err := run(t.Context(), args, io.Discard, io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want an error with %q", args, err, want)
		}
	}
}
