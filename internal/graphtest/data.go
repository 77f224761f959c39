package graphtest

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"testing"
)

// DataPath returns the path of a file in the folder of real graphs, and skips
// the test if STRATA_DATA names no such folder.
func DataPath(tb testing.TB, name string) string {
	tb.Helper()
	folder := os.Getenv("STRATA_DATA")
	if folder == "" {
		tb.Skip("needs real graphs: set STRATA_DATA to their folder")
	}
	return filepath.Join(folder, filepath.FromSlash(name))
}

// Expected returns the known figures of each real graph, by column. The column
// "path" names the graph, and an empty value is unknown.
func Expected(tb testing.TB) []map[string]string {
	tb.Helper()
	f, err := os.Open(DataPath(tb, "expected.tsv"))
	if err != nil {
		tb.Fatal(err)
	}
	defer f.Close()
	reader := csv.NewReader(f)
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil {
		tb.Fatal(err)
	}
	var graphs []map[string]string
	for _, row := range rows[1:] {
		figures := map[string]string{}
		for i, column := range rows[0] {
			figures[column] = row[i]
		}
		graphs = append(graphs, figures)
	}
	return graphs
}
