package graphio

import (
	"bytes"
	"context"
	"slices"
	"strings"

	"github.com/strata/strata/internal/progress"
)

// maxTitles is the number of lines that may stand above a header.
const maxTitles = 10

// A sampleRow is one of the first records of a table.
type sampleRow struct {
	text   []byte
	fields []string // without empty ones at the end
	end    int      // its place in the sample
}

func (r sampleRow) isInteger(column int) bool {
	return column < len(r.fields) && isInteger([]byte(r.fields[column]))
}

func (r sampleRow) isNumeral(column int) bool {
	return column < len(r.fields) && isNumeral([]byte(strings.Replace(r.fields[column], ",", ".", 1)))
}

// startsWithText reports whether the first field that is not empty is no number.
func (r sampleRow) startsWithText() bool {
	return !r.isNumeral(slices.IndexFunc(r.fields, func(f string) bool { return f != "" }))
}

// tableHints are what the caller knows of a table.
type tableHints struct {
	separator byte     // 0 if unknown
	names     []string // of the columns that the user chose
	lists     bool     // rows are of any length, so one of text is no title
}

// sniffTable guesses the shape of s, and skips to its first record.
func sniffTable(ctx context.Context, s *source, hints tableHints) (*table, error) {
	t := &table{separator: hints.separator}
	sample, err := t.skipComments(s)
	if err != nil {
		return nil, err
	}
	if t.separator == 0 {
		if t.separator = guessSeparator(sample); t.separator == ';' || t.separator == '|' {
			progress.Noticef(ctx, "%s: took %q for the separator", s.name, t.separator)
		}
	}
	s.whole = t.wholeRecords
	rows := t.rows(sample)
	if len(rows) == 0 {
		return t, nil
	}
	body := rows[len(rows)/2:]
	t.numeric = 2*countRows(body, sampleRow.startsWithText) < len(body)
	titles, headed := 0, false
	if t.numeric || !hints.lists {
		titles, headed = t.findHeader(rows, hints.names)
	}
	skipped := 0
	for i, row := range rows[:min(titles+1, len(rows))] {
		role := "a title"
		if i == titles {
			if role = "a header"; !headed {
				break
			}
			t.header = row.fields
		}
		s.skip(sample[skipped:row.end])
		skipped = row.end
		progress.Noticef(ctx, "%s: took line %d, %.40q, for %s", s.name, s.lines, bytes.TrimSpace(row.text), role)
	}
	t.columns = len(rows[titles].fields)
	if last := rows[len(rows)-1]; headed && len(last.fields) == t.columns+1 && t.header[0] != "" && rows[titles].text[0] == '"' && last.text[0] == '"' {
		t.header = slices.Insert(t.header, 0, "") // R does not head its row names
		t.columns++
	}
	if !headed {
		t.findCommentedHeader(ctx, s.name, hints.names)
	}
	return t, nil
}

// skipComments takes the comments and Excel's "sep=" line from the start of s,
// and returns a sample of what follows.
func (t *table) skipComments(s *source) ([]byte, error) {
	const kept = 1000
	for {
		sample, err := s.sample()
		if err != nil {
			return nil, err
		}
		rest := sample
		for bytes.IndexByte(rest, '\n') >= 0 {
			line, after := cutLine(rest)
			if named, ok := bytes.CutPrefix(bytes.Trim(line, `"`), []byte("sep=")); ok && len(named) == 1 {
				t.separator = named[0]
			} else if !isSkipped(line) {
				break
			} else if len(bytes.TrimSpace(line)) > 0 {
				t.comments = append(t.comments[:min(len(t.comments), kept)], string(line))
			}
			rest = after
		}
		if len(rest) == len(sample) {
			return sample, nil
		}
		s.skip(sample[:len(sample)-len(rest)])
	}
}

// rows returns the records of sample that can be read and hold something.
func (t *table) rows(sample []byte) (rows []sampleRow) {
	var fields [][]byte
	for rest := sample; len(rest) > 0; {
		var row sampleRow
		var err error
		row.text, rest, _ = t.cutRecord(rest)
		if fields, err = t.split(fields[:0], row.text); isSkipped(row.text) {
			continue
		} else if err != nil {
			break // so that no guess skips the line before it is reported
		}
		for _, field := range filled(fields) {
			row.fields = append(row.fields, string(field))
		}
		if row.end = len(sample) - len(rest); row.fields != nil {
			rows = append(rows, row)
		}
	}
	return rows
}

func countRows(rows []sampleRow, holds func(sampleRow) bool) (count int) {
	for _, row := range rows {
		if holds(row) {
			count++
		}
	}
	return count
}

// guessSeparator returns the separator that splits the most rows, best of all
// into integers. Titles would mislead, so the later rows are asked first. A tie
// goes to the character that is least likely within a field.
func guessSeparator(sample []byte) byte {
	const enough = 1 << 13
	if end := bytes.IndexByte(sample[min(len(sample), enough):], '\n'); end >= 0 {
		sample = sample[:enough+end]
	}
	for _, from := range []int{len(bytes.TrimRight(sample, " \t\r\n,;")) / 2, 0} {
		best, most := byte(0), 0
		for _, separator := range []byte("\t;,| ") {
			score := 0
			for _, row := range (&table{separator: separator}).rows(sample) {
				if row.end > from && len(row.fields) > 1 && (separator == ' ' || bytes.IndexByte(row.text, separator) >= 0) {
					if score += 2; row.isInteger(0) && row.isInteger(1) {
						score++
					}
				}
			}
			if score > most {
				best, most = separator, score
			}
		}
		if most > 0 {
			return best
		}
	}
	return ' '
}

// findHeader returns the number of title lines, and whether a header follows them.
func (t *table) findHeader(rows []sampleRow, wanted []string) (titles int, headed bool) {
	body := rows[len(rows)/2:]
	width := len(body[len(body)-1].fields)
	even := countRows(body, func(r sampleRow) bool { return len(r.fields) == width }) == len(body)
	doubtful := false // a row above could be a record, so only the plainest header counts
	for i, row := range rows[:min(len(rows), maxTitles+1)] {
		alike := len(row.fields) == width
		named := namesColumns(row.fields, wanted) && (!doubtful || namesEnds(row.fields))
		if named && !recurs(row, rows[i+1:]) && (alike || i+1 == len(rows) || !namesColumns(rows[i+1].fields, wanted)) {
			return i, true
		}
		if alike && (doubtful || !row.startsWithText()) {
			break
		}
		doubtful = doubtful || alike && !t.numeric
	}
	for ; titles < min(len(rows)-1, maxTitles); titles++ {
		row := rows[titles]
		fields := len(row.fields)
		if (fields == width || !even && fields > 1) && standsOut(row, rows[titles+1:]) {
			return titles, true
		}
		words := t.separator == ' ' || t.separator == '\t' && !slices.Contains(row.text, '\t')
		sentence := fields == 1 || words && len(body) > 2 && fields > width+1
		misfit := t.numeric && fields != width && !row.isInteger(1) || even && width > 1 && sentence
		if !misfit || !row.startsWithText() {
			break
		}
	}
	return titles, false
}

// recurs reports whether a seeming header, such as "node1 node2", names nodes
// of the rows below. The headers that we write are beyond doubt.
func recurs(header sampleRow, below []sampleRow) bool {
	if header.fields[0] == "node" || strings.EqualFold(header.fields[0], "source") && strings.EqualFold(header.fields[1], "target") {
		return false
	}
	return slices.ContainsFunc(below, func(r sampleRow) bool {
		return !slices.Equal(r.fields, header.fields) && slices.ContainsFunc(r.fields[:min(2, len(r.fields))], func(f string) bool {
			return f != "" && slices.Contains(header.fields[:2], f)
		})
	})
}

// standsOut reports whether row has no number, and stands above a column of them.
func standsOut(row sampleRow, below []sampleRow) bool {
	below = below[:min(len(below), 20)]
	if len(row.fields) > 2 && row.fields[0] == "" && below[0].isInteger(0) {
		return true // an index; pandas numbers the columns that have no name
	}
	found := false
	for i := range row.fields {
		if row.isNumeral(i) {
			return false
		}
		found = found || 2*countRows(below, func(r sampleRow) bool { return r.isNumeral(i) }) > len(below) && below[0].isNumeral(i)
	}
	return found
}

// findCommentedHeader takes the last comment for a header if it reads like one.
func (t *table) findCommentedHeader(ctx context.Context, name string, wanted []string) {
	if len(t.comments) == 0 {
		return
	}
	rows := t.rows([]byte(strings.TrimLeft(t.comments[len(t.comments)-1], "#% \t")))
	if len(rows) == 1 && len(rows[0].fields) == t.columns && namesColumns(rows[0].fields, wanted) {
		if t.header = rows[0].fields; t.columns > 2 {
			progress.Noticef(ctx, "%s: took the last comment for a header", name)
		}
	}
}
