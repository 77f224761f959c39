package graphio

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"
)

// looksLikeMETIS tells a METIS file from an edge list, which can start the same
// way. The rows must bear the header out, and where they leave a doubt, the name
// decides. A file that starts well but is cut short counts as METIS, so that it
// is refused and not taken for a list.
func looksLikeMETIS(o opening) bool {
	var f metisFile
	header, rest := firstRecord(o.text, isSkipped)
	if f.parseHeader(header) != nil {
		return false
	}
	endings := strings.Split(strings.ToLower(filepath.Base(o.name)), ".")[1:]
	named := slices.Contains(endings, "graph") || slices.Contains(endings, "metis")
	namedList := slices.ContainsFunc(endings, func(e string) bool { return e == "edges" || e == "edgelist" || e == "el" || e == "tsv" })

	const convincing = 16 // arcs in one row, or with their reverse: no list has so many by chance
	e := f.examine(rest, o.whole)
	switch {
	case named && !e.tabular:
		return true
	case e.contradicted, namedList && e.tabular && !named:
		return false
	case e.complete && e.arcs == 0:
		return f.nodes > 2 && e.rows == f.nodes
	case e.complete, e.mutual >= convincing, !e.tabular && e.longest >= convincing:
		return true
	}
	return e.mutual > 0 && (named || !e.tabular) || named && !o.whole
}

// metisEvidence is what the first rows of a text say about its being METIS.
type metisEvidence struct {
	rows, arcs   uint64
	mutual       int  // arcs whose reverse was seen
	longest      int  // arcs in a row
	tabular      bool // all rows have the same few fields, as in an edge list
	contradicted bool // some row cannot be one of METIS
	complete     bool // all rows and arcs that the header declares are there
}

func (f *metisFile) examine(text []byte, whole bool) (e metisEvidence) {
	const maxRows, maxColumns = 1 << 14, 4
	var rows [][]uint64
	var arcs []metisArc
	widths, partial := map[int]bool{}, !bytes.HasSuffix(text, []byte("\n"))
	for len(text) > 0 && len(rows) < maxRows {
		var line []byte
		if line, text = cutLine(text); isMETISComment(line) {
			continue
		}
		cut := partial && len(text) == 0 // the line may lack its end
		if width := countWords(line, maxColumns+1); !isSkipped(line) && (whole || !cut || width > maxColumns) {
			widths[width] = true
		}
		var err error
		arcs, err = f.parseRow(arcs[:0], line[:min(len(line), sampleSize)])
		row := make([]uint64, len(arcs))
		for i, arc := range arcs {
			row[i] = arc.to
		}
		slices.Sort(row)
		e.rows, e.arcs, e.longest = e.rows+1, e.arcs+uint64(len(row)), max(e.longest, len(row))
		if cut || len(line) > sampleSize {
			row = nil // unknown
		} else if err != nil || slices.Contains(row, e.rows) || len(row) > 0 && e.rows > f.nodes {
			e.contradicted = true
		}
		rows = append(rows, row)
	}
	for v, row := range rows {
		for _, u := range row {
			if u > e.rows || rows[u-1] == nil {
				continue
			}
			if _, found := slices.BinarySearch(rows[u-1], uint64(v+1)); found {
				e.mutual++
			} else {
				e.contradicted = true
			}
		}
	}
	e.tabular = len(widths) == 1 && !widths[1] && !widths[maxColumns+1]
	e.complete = whole && len(text) == 0 && e.arcs == 2*f.edges && e.rows+1 >= f.nodes &&
		(!e.tabular || e.mutual > 0 && e.rows >= f.nodes)
	return e
}

// countWords counts the words on a line, up to a limit.
func countWords(line []byte, limit int) (words int) {
	for line = skipBlanks(line); len(line) > 0 && words < limit; words++ {
		_, line = cutWord(line)
	}
	return words
}
