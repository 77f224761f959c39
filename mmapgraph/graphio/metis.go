package graphio

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/strata/strata/internal/assemble"
	"github.com/strata/strata/internal/progress"
	"github.com/strata/strata/internal/store"
)

// A metisFile is a graph in the format of METIS: a header "nodes edges [format
// [constraints]]", then a row of neighbours for each node from 1, which may be
// blank. The digits of format say whether rows start with a size, whether
// vertex weights follow, and whether each neighbour has an edge weight.
type metisFile struct {
	nodes, edges uint64
	prefix       int // numbers before a row's neighbours
	weighted     bool
}

func isMETISComment(line []byte) bool { return bytes.HasPrefix(line, []byte("%")) }

// parseMETISHeader reads the header at the start of text, and returns the rest.
func parseMETISHeader(text []byte) (f metisFile, rest []byte, ok bool) {
	var line []byte
	for rest = text; len(rest) > 0 && isSkipped(line); {
		line, rest = cutLine(rest)
	}
	numbers, err := appendNumbers(nil, line)
	if err != nil || len(numbers) < 2 || len(numbers) > 4 {
		return f, nil, false
	}
	numbers = append(numbers, 0, 0)
	format, constraints := numbers[2], max(numbers[3], 1)
	f = metisFile{numbers[0], numbers[1], int(format/100 + format/10%10*constraints), format%10 == 1}
	return f, rest, format <= 111 && format/10%10 <= 1 && format%10 <= 1 && constraints < maxLine
}

// appendNumbers appends the whole numbers on a line to numbers.
func appendNumbers(numbers []uint64, line []byte) ([]uint64, error) {
	for field := range bytes.FieldsSeq(line) {
		number, err := strconv.ParseUint(string(field), 10, 64)
		if err != nil {
			return numbers, fmt.Errorf("%.20q is not a whole number; a METIS file holds nothing else", field)
		}
		numbers = append(numbers, number)
	}
	return numbers, nil
}

// parseRow returns the neighbours on a line, each followed by its weight if the
// file has weights.
func (f metisFile) parseRow(numbers []uint64, line []byte) ([]uint64, error) {
	numbers, err := appendNumbers(numbers[:0], line)
	if err != nil || len(numbers) == 0 {
		return numbers, err
	}
	if len(numbers) < f.prefix || (len(numbers)-f.prefix)%f.stride() != 0 {
		return nil, errors.New("the row lacks a weight that the header's format promises; correct one or the other")
	}
	numbers = numbers[:copy(numbers, numbers[f.prefix:])]
	for i := 0; i < len(numbers); i += f.stride() {
		if numbers[i] < 1 || numbers[i] > f.nodes {
			return nil, fmt.Errorf("there is no node %d; METIS numbers nodes from 1 to the header's %d", numbers[i], f.nodes)
		}
	}
	return numbers, nil
}

func (f metisFile) stride() int {
	if f.weighted {
		return 2
	}
	return 1
}

// looksLikeMETIS reports whether a text that starts with sample is a METIS
// file. An edge list can start the same way, so the rows must bear the header
// out: they are symmetric, and if they are all there, their counts are right.
// The name decides for a file that fails this and has uneven rows.
func looksLikeMETIS(name string, sample []byte, whole bool) bool {
	f, rest, ok := parseMETISHeader(sample)
	if !ok {
		return false
	}
	var rows [][]uint64
	lengths, arcs := map[int]bool{}, uint64(0)
	for len(rest) > 0 {
		var line []byte
		if line, rest = cutLine(rest); isMETISComment(line) {
			continue
		}
		numbers, err := f.parseRow(nil, line)
		var row []uint64
		for i := 0; i < len(numbers); i += f.stride() {
			row = append(row, numbers[i])
		}
		if fields := len(bytes.Fields(line)); fields > 0 {
			lengths[fields] = true
		}
		slices.Sort(row)
		ok = ok && err == nil && (len(row) == 0 || uint64(len(rows)) < f.nodes)
		rows, arcs = append(rows, row), arcs+uint64(len(row))
	}
	for v, row := range rows {
		for _, u := range row {
			if u <= uint64(len(rows)) {
				_, found := slices.BinarySearch(rows[u-1], uint64(v+1))
				ok = ok && found
			}
		}
	}
	even := len(lengths) == 1 && (lengths[2] || lengths[3])
	named := strings.Contains(filepath.Base(name), ".graph") || strings.Contains(filepath.Base(name), ".metis")
	if whole {
		return ok && arcs == 2*f.edges && uint64(len(rows)) >= f.nodes && (arcs > 0 || named) || named && !even
	}
	return ok && (named || !even) || named && !even
}

func readMETIS(ctx context.Context, s *source, sample []byte, into *assemble.Collector) error {
	f, rest, _ := parseMETISHeader(sample)
	if s.skip(sample[:len(sample)-len(rest)]); f.nodes > store.MaxNodes {
		return fmt.Errorf("%s:%d: the header declares %d nodes, and the limit is %d; correct it", s.name, s.lines, f.nodes, store.MaxNodes)
	}
	progress.Noticef(ctx, "%s: read as METIS", s.name)
	rows := uint64(0)
	s.number = func(c *chunk) {
		c.firstRow = rows
		rows += uint64(bytes.Count(c.text, []byte("\n")) - bytes.Count(c.text, []byte("\n%")))
		if isMETISComment(c.text) {
			rows--
		}
	}
	err := eachChunk(ctx, s, 0, func(worker int, c *chunk) error {
		sink := into.Sink(worker)
		f.parse(c, sink)
		return sink.Err()
	})
	if err == nil && rows < f.nodes {
		return fmt.Errorf("%s: the header declares %d nodes, but only %d rows follow; if the file is cut short, fetch it again", s.name, f.nodes, rows)
	}
	return err
}

func (f metisFile) parse(c *chunk, sink *assemble.Sink) {
	var numbers []uint64
	for text, node := c.text, c.firstRow; len(text) > 0; c.lines++ {
		var line []byte
		if line, text = cutLine(text); isMETISComment(line) {
			continue
		}
		var err error
		numbers, err = f.parseRow(numbers, line)
		if node++; node > f.nodes && err == nil {
			if len(bytes.TrimSpace(line)) == 0 {
				continue
			}
			err = fmt.Errorf("the header declares %d nodes, and this is a row more; correct one or the other", f.nodes)
		}
		if err != nil {
			c.bad, c.problem = line, err
			return
		}
		u := sink.Integer(node)
		for i := 0; i < len(numbers); i += f.stride() {
			if f.weighted {
				sink.AddWeighted(u, sink.Integer(numbers[i]), assemble.Link, float64(numbers[i+1]))
			} else {
				sink.Add(u, sink.Integer(numbers[i]), assemble.Link)
			}
		}
	}
}
