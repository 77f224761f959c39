package main

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// A table is the result of one experiment.
type table struct {
	caption  string
	header   []string
	rows     [][]string
	directed bool // its graphs keep their directions
}

func newTable(caption string, header ...string) *table {
	return &table{caption: caption, header: header}
}

func (t *table) add(name string, cells []string) {
	t.rows = append(t.rows, append([]string{name}, cells...))
}

// markdown returns the table after a blank line, or nothing if it has no rows.
func (t *table) markdown() string {
	if len(t.rows) == 0 {
		return ""
	}
	text := "\n" + t.caption + "\n\n" + line(t.header) + "|---" + strings.Repeat("|--:", len(t.header)-1) + "|\n"
	for _, row := range t.rows {
		text += line(row)
	}
	return text
}

func line(cells []string) string { return "| " + strings.Join(cells, " | ") + " |\n" }

// beside adds a published figure to ours. Those are text, to keep the digits
// that were printed, and "" where the paper has none.
func beside(ours, published string) string {
	if published == "" {
		return ours
	}
	return ours + " (" + published + ")"
}

func decimals(x float64, n int) string { return fmt.Sprintf("%.*f", n, x) }

func percent(share float64) string { return decimals(100*share, 0) + "%" }

func milliseconds(d time.Duration) string {
	if d < 10*time.Millisecond {
		return decimals(d.Seconds()*1000, 1)
	}
	return decimals(d.Seconds()*1000, 0)
}

func median[T float64 | time.Duration](values []T) T {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
