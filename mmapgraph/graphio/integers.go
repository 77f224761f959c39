package graphio

import (
	"encoding/binary"
	"math/bits"

	"github.com/strata/strata/internal/assemble"
)

// parseIntegers is the fast path: it takes lines that start with two plain
// integers and one separator, and perhaps a weight, as nearly all lines of large
// graphs do. It returns the text from the first other line on, for the general
// parser to judge.
func (l *edgeList) parseIntegers(c *chunk, text []byte, sink *assemble.Sink) []byte {
	separator, other := l.separator, l.separator
	if separator == ' ' {
		other = '\t'
	}
	padded, at, lines := text[:len(text)+chunkSlack-1], 0, int64(0)
	for at < len(text) {
		u, i := parseDigits(padded, at)
		if b := padded[i]; i == at || b != separator && b != other {
			break
		}
		v, end := parseDigits(padded, i+1)
		if end == i+1 {
			break
		}
		if l.weight >= 0 {
			if end = l.addWeighted(sink, u, v, text, end); end < 0 {
				break
			}
			at, lines = end+1, lines+1
			continue
		}
		if b := padded[end]; b == '\r' && padded[end+1] == '\n' {
			end++
		} else if b != '\n' {
			if l.columns <= 2 || b != separator && b != other {
				break
			}
			if end = endOfLine(text, end); end < 0 {
				break
			}
		}
		sink.Add(sink.Integer(u), sink.Integer(v), l.kind)
		at, lines = end+1, lines+1
	}
	c.lines += lines
	return text[at:]
}

// addWeighted adds an edge whose weight follows the separator at text[at], and
// returns the end of its line. If the line is not plain, it returns −1 instead.
func (l *edgeList) addWeighted(sink *assemble.Sink, u, v uint64, text []byte, at int) int {
	separates := func(b byte) bool { return b == l.separator || b == '\t' && l.separator == ' ' }
	if !separates(text[at]) {
		return -1
	}
	for l.separator == ' ' && text[at+1] == ' ' {
		at++
	}
	end := at + 1
	for text[end]-'.' <= '9'-'.' {
		end++
	}
	weight, ok := parseDecimal(text[at+1 : end])
	switch b := text[end]; {
	case b == '\n':
	case b == '\r' && text[end+1] == '\n':
		end++
	case l.columns > 3 && separates(b):
		end = endOfLine(text, end)
	default:
		return -1
	}
	if !ok || end < 0 {
		return -1
	}
	sink.AddWeighted(sink.Integer(u), sink.Integer(v), l.kind, weight)
	return end
}

// endOfLine returns the place of the line feed after at, or −1 if a quote or a
// stray carriage return on the way may mean that the record ends elsewhere.
func endOfLine(text []byte, at int) int {
	for ; text[at] != '\n'; at++ {
		if b := text[at]; b == '"' || b == '\r' && text[at+1] != '\n' {
			return -1
		}
	}
	return at
}

// parseDigits reads the number at text[at:] and returns it and its end. It
// handles eight digits at once, within a word, and so has no branch that depends
// on the length of a short number. It reads nothing of a number with a leading
// zero, which is a text id, and stops after 19 digits.
func parseDigits(text []byte, at int) (value uint64, end int) {
	const ones = 0x0101010101010101
	word := binary.LittleEndian.Uint64(text[at:]) ^ '0'*ones
	digits := bits.TrailingZeros64((word|(word+0x76*ones))&(0x80*ones)) / 8
	if digits == 0 || byte(word) == 0 && digits > 1 {
		return 0, at
	}
	word <<= (64 - 8*uint(digits)) & 63
	word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	value, end = word*(10000<<32+1)>>32, at+digits
	if digits == 8 {
		for ; end < at+19 && text[end]-'0' <= 9; end++ {
			value = value*10 + uint64(text[end]-'0')
		}
	}
	return value, end
}
