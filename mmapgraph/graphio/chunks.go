package graphio

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/strata/strata/internal/par"
	"github.com/strata/strata/internal/progress"
)

const (
	// chunkSize lets a chunk be parsed while it is still in cache.
	chunkSize = 1 << 18
	// maxLine is the length of the longest line.
	maxLine = 1 << 24
	// chunkSlack is the capacity that follows a chunk's text, so that a parser
	// may load whole words.
	chunkSlack = 32
)

// A chunk is some whole lines of a source. Each ends in a line feed.
type chunk struct {
	text     []byte
	firstRow uint64 // set by source.number
	// A parser counts the lines that it has read, and stops at a bad one.
	lines   int64
	bad     []byte
	problem error
	remarks map[string]int64 // the first line of each, counted within the chunk
	// Scratch for the parser of a table.
	fields [][]byte
	id     []byte
}

// remark makes a notice of the current line, unless an earlier line had the same.
func (c *chunk) remark(text string) {
	if c.remarks == nil {
		c.remarks = map[string]int64{}
	}
	if _, made := c.remarks[text]; !made {
		c.remarks[text] = c.lines + 1
	}
}

// eachChunk cuts the rest of s into chunks and parses them on at most the given
// number of workers, or on all if that is 0. Reading, and so decompression,
// overlaps parsing. Of several bad lines, the first is reported.
func eachChunk(ctx context.Context, s *source, workers int, parse func(worker int, c *chunk) error) error {
	var rest []byte
	remarked := map[string]bool{}
	return par.Pipeline[chunk]{
		Workers: workers,
		Next: func(c *chunk, _ int) (more bool, err error) {
			*c = chunk{text: append(c.text[:0], rest...)}
			if rest, err = c.fill(s, rest); s.number != nil {
				s.number(c)
			}
			return len(c.text) > 0 || c.problem != nil, err
		},
		Work: parse,
		Commit: func(c *chunk) error {
			for _, text := range slices.Sorted(maps.Keys(c.remarks)) {
				if !remarked[text] {
					remarked[text] = true
					progress.Noticef(ctx, "%s:%d: %s", s.name, s.lines+c.remarks[text], text)
				}
			}
			if s.lines += c.lines; c.problem != nil {
				return syntaxError(s.name, s.lines+1, c.bad, c.problem)
			}
			return nil
		},
	}.Run(ctx)
}

// fill extends c to the end of a line, and returns in rest what it read beyond.
func (c *chunk) fill(s *source, rest []byte) ([]byte, error) {
	for len(c.text) <= maxLine {
		start := len(c.text)
		c.text = slices.Grow(c.text, chunkSize+chunkSlack)
		n, err := readFull(s, c.text[start:start+chunkSize])
		if c.text = c.text[:start+n]; errors.Is(err, io.EOF) {
			if len(c.text) > 0 && c.text[len(c.text)-1] != '\n' {
				c.text = append(c.text, '\n')
			}
			return rest[:0], nil
		} else if err != nil {
			return nil, unreadable(s.name, err)
		}
		end := start + bytes.LastIndexByte(c.text[start:], '\n') + 1
		if end == start {
			continue
		}
		if s.whole != nil {
			end = s.whole(c.text[:end])
		}
		if end > 0 {
			rest, c.text = append(rest[:0], c.text[end:]...), c.text[:end]
			return rest, nil
		}
	}
	c.text, c.bad = c.text[:0], c.text
	c.problem = fmt.Errorf("the line is longer than %d MiB, or a quote is not closed; put one edge on each line", maxLine>>20)
	return rest[:0], nil
}

// readFull is io.ReadFull, except that it keeps the end of the text apart from
// the io.ErrUnexpectedEOF of a compressed stream that is cut short.
func readFull(r io.Reader, p []byte) (n int, err error) {
	for n < len(p) && err == nil {
		var more int
		more, err = r.Read(p[n:])
		n += more
	}
	return n, err
}

// cutLine returns the first line of text, without its end, and the rest.
func cutLine(text []byte) (line, rest []byte) {
	line, rest, _ = bytes.Cut(text, []byte("\n"))
	return bytes.TrimSuffix(line, []byte("\r")), rest
}
