package assemble

import (
	"bufio"
	"os"
	"slices"

	"github.com/strata/strata/internal/mem"
)

// A shelf keeps one worker's records in numbered bins. When pages run out, it
// writes all its bins to a file as one run, ordered by bin.
type shelf struct {
	space *space
	tails []tail // apart from bins, to keep what put touches small
	bins  []bin
	spare []*page
	file  *os.File
	size  int64 // of the file
	err   error
}

// A tail is the page that a bin is filling.
type tail struct {
	page *page
	used int
}

// The records of a bin have one width, and none straddles two pages.
type bin struct {
	width   int
	pages   []*page // the last is the tail
	extents []extent
}

// An extent is a stretch of records in a shelf's file.
type extent struct{ at, size int64 }

const (
	// Every record and every stretch of records has recordSlack bytes of
	// capacity after it, so that fields can be moved as whole words.
	recordSlack = 8
	pageRoom    = pageSize - recordSlack
	extentPages = 64
)

func newShelf(s *space, bins int) shelf {
	return shelf{space: s, tails: slices.Repeat([]tail{{used: pageSize}}, bins), bins: make([]bin, bins)}
}

// put adds a record of the given width to a bin, and returns its memory, slack
// included.
func (s *shelf) put(bin, width int) []byte {
	t := &s.tails[bin]
	if t.used+width > pageRoom {
		s.turnPage(bin, width)
	}
	t.used += width
	return t.page[t.used-width:]
}

func (s *shelf) turnPage(bin, width int) {
	if len(s.spare) == 0 {
		s.spare = s.space.take(s.spare, false)
	}
	if len(s.spare) == 0 {
		// A run is worth writing only if its extents are a few pages long.
		if s.pagesHeld() > 2*len(s.bins) {
			s.spill()
		}
		s.spare = s.space.take(s.spare, true)
	}
	last := len(s.spare) - 1
	s.tails[bin], s.spare = tail{page: s.spare[last]}, s.spare[:last]
	s.bins[bin].width = width
	s.bins[bin].pages = append(s.bins[bin].pages, s.tails[bin].page)
}

func (s *shelf) pagesHeld() (pages int) {
	for i := range s.bins {
		pages += len(s.bins[i].pages)
	}
	return pages
}

// records returns the filled part of one of a bin's pages.
func (s *shelf) records(bin, page int) []byte {
	b := &s.bins[bin]
	if page == len(b.pages)-1 {
		return b.pages[page][:s.tails[bin].used]
	}
	return b.pages[page][:pageRoom/b.width*b.width]
}

// spill moves all records to the file. After a failure it drops them, and the
// error ends the work at its next check.
func (s *shelf) spill() {
	if s.file == nil && s.err == nil {
		s.file, s.err = s.space.newFile()
	}
	out := bufio.NewWriterSize(s.file, extentPages*pageSize)
	for i := range s.bins {
		b := &s.bins[i]
		for p := 0; p < len(b.pages) && s.err == nil; p++ {
			if p%extentPages == 0 {
				b.extents = append(b.extents, extent{at: s.size})
			}
			records := s.records(i, p)
			_, _ = out.Write(records) // Flush reports it
			b.extents[len(b.extents)-1].size += int64(len(records))
			s.size += int64(len(records))
		}
		s.space.give(b.pages)
		b.pages, s.tails[i] = b.pages[:0], tail{used: pageSize}
	}
	if s.err == nil {
		s.err = s.space.explain(out.Flush())
	}
}

// count returns the number of records in a bin.
func (s *shelf) count(bin int) int {
	b, size := &s.bins[bin], 0
	for p := range b.pages {
		size += len(s.records(bin, p))
	}
	for _, e := range b.extents {
		size += int(e.size)
	}
	return size / max(1, b.width)
}

// A lot is a part of a bin that one task reads: an extent, or some pages.
type lot struct {
	shelf     *shelf
	bin       int
	extent    extent
	page, end int
}

// appendLots appends the lots of a bin, those in memory first.
func (s *shelf) appendLots(lots []lot, bin int) []lot {
	b := &s.bins[bin]
	for p := 0; p < len(b.pages); p += extentPages {
		lots = append(lots, lot{shelf: s, bin: bin, page: p, end: min(p+extentPages, len(b.pages))})
	}
	for _, e := range b.extents {
		lots = append(lots, lot{shelf: s, bin: bin, extent: e})
	}
	return lots
}

// read passes the records of l to visit, in one or more stretches.
func (l lot) read(buffer *[]byte, visit func(records []byte)) error {
	for p := l.page; p < l.end; p++ {
		visit(l.shelf.records(l.bin, p))
	}
	if l.extent.size > 0 {
		*buffer = mem.Resize(*buffer, int(l.extent.size)+recordSlack)
		records := (*buffer)[:l.extent.size]
		if _, err := l.shelf.file.ReadAt(records, l.extent.at); err != nil {
			return l.shelf.space.explain(err)
		}
		visit(records)
	}
	return nil
}

// free gives up the pages of l.
func (l lot) free() { l.shelf.space.give(l.shelf.bins[l.bin].pages[l.page:l.end]) }
