package assemble

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"sync"

	"github.com/edsrzf/mmap-go"

	"github.com/strata/strata/internal/mem"
)

const (
	pageSize = 4 << 10
	// A slab of pages starts small, for small graphs, and doubles.
	firstSlab, largestSlab = 16, 4 << 10
)

type page = [pageSize]byte

// A space hands out the pages in which records wait, and the temporary files
// that they spill to. Pages are reused at once: the buckets grow into the
// memory that the edges leave, so the two never need room side by side.
type space struct {
	limit  int64 // on the whole heap; 0 for none
	folder string

	lock    sync.Mutex
	slabs   [][]page
	free    []*page
	pages   int // in all slabs
	files   []*os.File
	mapped  []mmap.MMap
	buffers [][]byte
}

// Pages, and later the draft, may each take these shares of the limit. The rest
// is for the ids, the arrays with an entry for each node, and the sorters.
const pageShare, draftShare = 0.3, 0.2

// take moves free pages to spare. Unless forced, it gives none once the pages
// have used up their share of the limit.
func (s *space) take(spare []*page, forced bool) []*page {
	const batch = 16
	s.lock.Lock()
	defer s.lock.Unlock()
	if len(s.free) == 0 {
		pages := min(max(s.pages, firstSlab), largestSlab)
		if s.limit > 0 {
			room := int(pageShare*float64(s.limit))/pageSize - s.pages
			if room <= 0 && !forced {
				return spare
			}
			pages = min(pages, max(room, firstSlab))
		}
		slab := mem.Make[page](pages)
		s.slabs, s.pages = append(s.slabs, slab), s.pages+pages
		for i := range slab {
			s.free = append(s.free, &slab[len(slab)-1-i])
		}
	}
	rest := max(0, len(s.free)-batch)
	spare, s.free = append(spare, s.free[rest:]...), s.free[:rest]
	return spare
}

// give takes pages back.
func (s *space) give(pages []*page) {
	s.lock.Lock()
	defer s.lock.Unlock()
	s.free = append(s.free, pages...)
}

// releasePages returns all pages to the system.
func (s *space) releasePages() {
	for _, slab := range s.slabs {
		mem.Release(slab)
	}
	s.slabs, s.free, s.pages = nil, nil, 0
}

// newFile returns a temporary file. Where the system allows it, the file loses
// its name at once, so that not even a kill leaves it behind.
func (s *space) newFile() (*os.File, error) {
	f, err := os.CreateTemp(s.folder, ".strata-*.partial")
	if err != nil {
		return nil, s.explain(err)
	}
	_ = os.Remove(f.Name()) // else close does it
	s.lock.Lock()
	defer s.lock.Unlock()
	s.files = append(s.files, f)
	return f, nil
}

// explain rewords a failure of a temporary file.
func (s *space) explain(err error) error {
	var failure *fs.PathError
	if !errors.As(err, &failure) {
		return err
	}
	folder := s.folder
	if folder == "" {
		folder = os.TempDir()
	}
	return fmt.Errorf("cannot keep temporary files in %s: %w; free some space there or allow more memory", folder, failure.Err)
}

func (s *space) close() {
	s.releasePages()
	for _, buffer := range s.buffers {
		mem.Release(buffer)
	}
	for _, m := range s.mapped {
		_ = m.Unmap() // nothing was written through it
	}
	for _, f := range s.files {
		_ = f.Close()
		_ = os.Remove(f.Name())
	}
	s.buffers, s.mapped, s.files = nil, nil, nil
}

// A scroll is an array that is written from start to end and then read. It is a
// buffer of fixed capacity, whose unused part is never touched, or else a file.
type scroll struct {
	space  *space
	buffer []byte
	file   *os.File
}

func newScroll(capacity int) *scroll {
	return &scroll{buffer: mem.Bytes(mem.Make[uint64](capacity/8 + 1))[:0]}
}

// newScroll returns a scroll that lasts until s is closed.
func (s *space) newScroll(capacity int, spill bool) (*scroll, error) {
	if !spill {
		w := newScroll(capacity)
		s.buffers = append(s.buffers, w.buffer)
		return w, nil
	}
	f, err := s.newFile()
	return &scroll{space: s, file: f}, err
}

func (w *scroll) Write(p []byte) (int, error) {
	if w.file == nil {
		w.buffer = append(w.buffer, p...)
		return len(p), nil
	}
	n, err := w.file.Write(p)
	return n, w.space.explain(err)
}

// bytes returns what was written.
func (w *scroll) bytes() ([]byte, error) {
	if w.file == nil {
		return w.buffer, nil
	}
	if info, err := w.file.Stat(); err != nil || info.Size() == 0 {
		return []byte{}, err
	}
	m, err := mmap.Map(w.file, mmap.RDONLY, 0)
	if err != nil {
		return nil, fmt.Errorf("cannot map a temporary file: %w", err)
	}
	w.space.mapped = append(w.space.mapped, m)
	return m, nil
}

// moveOut moves an array from the heap to a mapped file.
func (s *space) moveOut(array *[]uint64) error {
	w, err := s.newScroll(0, true)
	if err == nil {
		_, err = w.Write(mem.Bytes(*array))
	}
	if err != nil {
		return err
	}
	mapped, err := w.bytes()
	mem.Release(*array)
	*array = mem.View[uint64](mapped)
	return err
}
