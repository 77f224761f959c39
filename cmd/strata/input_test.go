package main

import (
	"encoding/binary"
	"fmt"
	"os"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/strata/strata/internal/graphtest"
)

func saveInput(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func inUTF16(text string, order binary.AppendByteOrder) string {
	var encoded []byte
	for _, unit := range utf16.Encode([]rune("\uFEFF" + text)) {
		encoded = order.AppendUint16(encoded, unit)
	}
	return string(encoded)
}

func TestSavedAnyWayGivesTheSameClusters(t *testing.T) {
	t.Chdir(t.TempDir())
	const nodes = 80
	edges := graphtest.Planted(1, 4, nodes/4, 4, 1)
	for ids, prefix := range map[string]string{"integers": "", "text": "café"} {
		var lines strings.Builder
		for _, e := range edges {
			fmt.Fprintf(&lines, "%s%d\t%[1]s%[3]d\n", prefix, e[0]+1, e[1]+1)
		}
		clean := lines.String()
		commas := strings.ReplaceAll(clean, "\t", ",")
		saveInput(t, "clean.txt", clean)
		want := strata(t, "cluster", "clean.txt")
		ways := map[string]string{
			"comments":            "# made today\n% by hand\n" + strings.Replace(clean, "\n", "\n# more\n", 3),
			"blank lines":         "\n" + strings.ReplaceAll(clean, "\n", "\n\n"),
			"title":               "Who talks to whom in the office\n\n" + clean,
			"header":              "Source,Target\n" + commas,
			"CRLF":                strings.ReplaceAll(clean, "\n", "\r\n"),
			"byte-order mark":     "\uFEFF" + clean,
			"UTF-16LE":            inUTF16(clean, binary.LittleEndian),
			"UTF-16BE":            inUTF16(clean, binary.BigEndian),
			"Windows-1252":        strings.ReplaceAll(clean, "é", "\xe9"),
			"trailing separators": strings.ReplaceAll(commas, "\n", ",,\n"),
			"no final newline":    strings.TrimSuffix(clean, "\n"),
			"spreadsheet":         inUTF16(strings.ReplaceAll("Source\tTarget\n"+clean, "\n", "\t\r\n"), binary.LittleEndian),
			"counts":              fmt.Sprintf("%d %d\n%s", nodes, len(edges), clean),
		}
		for way, text := range ways {
			t.Run(ids+"/"+way, func(t *testing.T) {
				saveInput(t, "saved.txt", text)
				if got := strata(t, "cluster", "saved.txt"); got != want {
					t.Errorf("got\n%.80s\nwant\n%.80s", got, want)
				}
			})
		}
	}
}

func TestWeightsAreUsedOrDisclaimed(t *testing.T) {
	t.Chdir(t.TempDir())
	// Two cliques, and heavy edges that tie each node to its twin in the other.
	text := "source,target,weight\n"
	for _, e := range append(graphtest.Clique(0, 6), graphtest.Clique(6, 6)...) {
		text += fmt.Sprintf("%d,%d,1\n", e[0], e[1])
	}
	for v := range 6 {
		text += fmt.Sprintf("%d,%d,100\n", v, v+6)
	}
	saveInput(t, "g.csv", text)
	strata(t, "cluster", "g.csv", "--no-weights", "-o", "labels.tsv")

	for _, command := range []string{
		"cluster g.csv --method spectral -k 2", "cluster g.csv --method layered", "cluster g.csv --method leiden", "score g.csv labels.tsv",
	} {
		if args := strings.Fields(command); strata(t, args...) == strata(t, append(args, "--no-weights")...) {
			t.Errorf("%s: weights change nothing", command)
		}
	}
	for _, method := range []string{"kcoremotif", "corecluster", "motif", "kcommunity", "alphabeta"} {
		for flag, want := range map[string]bool{"--no-weights=false": true, "--no-weights": false} {
			stats := strata(t, "cluster", "g.csv", "--method", method, flag, "-o", "out.tsv", "--stats", "-")
			if strings.Contains(stats, "does not use") != want {
				t.Errorf("%s %s: want a notice that weights are not used: %v; got %s", method, flag, want, stats)
			}
		}
	}
}
