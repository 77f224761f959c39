package graphio

import (
	"slices"
	"strings"
)

// The usual names of columns, as plainName gives them.
const (
	sourceNames = "source from src fromnodeid fromnode fromid sourceid sourcenode startid"
	targetNames = "target to dst dest destination tonodeid tonode toid targetid targetnode endid"
	weightNames = "weight weights edgeweight"
	nodeNames   = "node nodeid id vertex name protein gene user"
	labelNames  = "cluster community label class group"
	indexNames  = "unnamed" // or no name at all
)

// plainName returns the letters of a column's name, in lower case.
func plainName(name string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" _-.:0123456789", r) {
			return -1
		}
		return r
	}, strings.ToLower(name))
}

func isOneOf(name string, lists ...string) bool {
	return slices.Contains(strings.Fields(strings.Join(lists, " ")), plainName(name))
}

// columnNamed returns the first column of header that has one of names, or −1.
func columnNamed(header []string, names string) int {
	return slices.IndexFunc(header, func(h string) bool { return isOneOf(h, names) })
}

// hasIndex reports whether the first column is the row numbers of pandas or R.
func (t *table) hasIndex() bool {
	return len(t.header) > 2 && (t.header[0] == "" || isOneOf(t.header[0], indexNames))
}

// namesColumns reports whether row is a header by its words alone: the usual
// ones, or one that the user asked for.
func namesColumns(row, wanted []string) bool {
	asked := func(name string) bool {
		return name != "" && !isNumeral([]byte(name)) && slices.ContainsFunc(wanted, func(w string) bool { return strings.EqualFold(w, name) })
	}
	usual := func(name string) bool { return isOneOf(name, sourceNames, targetNames, nodeNames, labelNames) }
	return len(row) >= 2 && (usual(row[0]) && usual(row[1]) || row[0] == "node" ||
		namesEnds(row) || slices.ContainsFunc(row, asked))
}

// namesEnds reports whether row names both ends of an edge.
func namesEnds(row []string) bool {
	return columnNamed(row, sourceNames) >= 0 && columnNamed(row, targetNames) >= 0
}
