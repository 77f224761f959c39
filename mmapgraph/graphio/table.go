package graphio

import (
	"bytes"
	"errors"
	"strings"

	"github.com/strata/strata/internal/store"
)

// A table is the shape of a text with one record on each line.
type table struct {
	separator byte // a space stands for any run of spaces and tabs
	columns   int
	header    []string // nil if there is none
	comments  []string // before the first record
}

// sniffTable guesses the shape of s, and skips to its first record.
func sniffTable(s *source) (*table, error) {
	sample, err := s.sample()
	if err != nil {
		return nil, err
	}
	t := &table{separator: ' '}
	var records [][]byte
	var afterFirst []byte
	for rest := sample; len(rest) > 0 && len(records) < 2; {
		var line []byte
		switch line, rest = cutLine(rest); {
		case !isSkipped(line):
			if records = append(records, line); len(records) == 1 {
				afterFirst = rest
			}
		case len(records) == 0:
			t.comments = append(t.comments, string(line))
		}
	}
	if len(records) == 0 {
		return t, nil
	}
	last := records[len(records)-1]
	if bytes.IndexByte(bytes.TrimSpace(last), '\t') >= 0 {
		t.separator = '\t'
	} else if bytes.IndexByte(last, ',') >= 0 {
		t.separator = ','
	}
	first, _ := t.split(nil, records[0])
	second, _ := t.split(nil, last)
	if t.columns = len(first); isHeader(first, second) {
		for _, name := range first {
			t.header = append(t.header, string(name))
		}
		s.skip(sample[:len(sample)-len(afterFirst)])
	}
	return t, nil
}

// isSkipped reports whether a line is blank or a comment.
func isSkipped(line []byte) bool {
	line = bytes.TrimLeft(line, " \t")
	return len(line) == 0 || line[0] == '#' || line[0] == '%'
}

// isHeader reports whether the first record names the columns of the second.
func isHeader(first, second [][]byte) bool {
	for _, field := range first {
		if isInteger(field) {
			return false
		}
	}
	if len(first) == 0 || len(second) == 0 {
		return false
	}
	name := strings.ToLower(string(first[0]))
	return isInteger(second[0]) || name == "source" || name == "node"
}

func isInteger(field []byte) bool {
	_, _, ok := store.ParseInteger(field)
	return ok
}

// split appends the fields of a line to fields. A field may be quoted as in CSV.
func (t *table) split(fields [][]byte, line []byte) ([][]byte, error) {
	line = bytes.Trim(line, " \t")
	separator := t.separator
	if separator == '\t' && bytes.IndexByte(line, '\t') < 0 {
		separator = ' '
	}
	for ; len(line) > 0; line = bytes.TrimLeft(line, " \t") {
		var field []byte
		quoted := line[0] == '"'
		if quoted {
			var ok bool
			if field, line, ok = cutQuoted(line); !ok {
				return fields, errors.New("a quote is not closed; close it on the same line")
			}
		}
		end := bytes.IndexByte(line, separator)
		if separator == ' ' {
			end = bytes.IndexAny(line, " \t")
		}
		if end < 0 {
			end = len(line)
		}
		if bare := bytes.Trim(line[:end], " \t"); !quoted {
			field = bare
		} else if len(bare) > 0 {
			return fields, errors.New("text follows a closing quote; double a quote that belongs to the field")
		}
		fields, line = append(fields, field), line[min(end+1, len(line)):]
	}
	return fields, nil
}

// cutQuoted returns the quoted field that starts text, and the rest.
func cutQuoted(text []byte) (field, rest []byte, ok bool) {
	for end := 1; end < len(text); end++ {
		if text[end] != '"' {
			continue
		}
		if end+1 == len(text) || text[end+1] != '"' {
			return bytes.ReplaceAll(text[1:end], []byte(`""`), []byte(`"`)), text[end+1:], true
		}
		end++
	}
	return nil, nil, false
}
