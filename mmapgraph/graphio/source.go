package graphio

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/strata/strata/internal/progress"
)

// A source is the text of one input, with any compression undone.
type source struct {
	*bufio.Reader
	name  string
	lines int64 // that were read so far
	// number, if set, sees each chunk in order before it is parsed.
	number func(*chunk)
}

const (
	// sampleSize is how much of a text its format is guessed from.
	sampleSize = 1 << 16
	// maxWindow caps the memory that a zstd stream may ask for.
	maxWindow = 1 << 28
)

// withSource opens an input and passes it to read.
func withSource(ctx context.Context, path string, stdin io.Reader, read func(*source) error) error {
	in, name, size := stdin, "standard input", int64(0)
	if path != "-" {
		f, err := os.Open(path)
		if failure := (*fs.PathError)(nil); errors.As(err, &failure) {
			return fmt.Errorf("cannot read %s: %w; check the name and its permissions", path, failure.Err)
		}
		defer f.Close()
		if info, err := f.Stat(); err == nil {
			size = info.Size()
		}
		in, name = f, path
	} else if in == nil {
		return errors.New("no standard input was given; name a file")
	}
	stage := progress.Start(ctx, "read", size)
	defer stage.End()

	text := bufio.NewReaderSize(meter{in, stage}, sampleSize)
	switch head, _ := text.Peek(4); {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		r, err := gzip.NewReader(text)
		if err != nil {
			return unreadable(name, err)
		}
		text = bufio.NewReaderSize(r, sampleSize)
	case bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd")):
		r, err := zstd.NewReader(text, zstd.WithDecoderMaxWindow(maxWindow))
		if err != nil {
			return unreadable(name, err)
		}
		defer r.Close()
		text = bufio.NewReaderSize(r, sampleSize)
	}
	return read(&source{Reader: text, name: name})
}

func unreadable(name string, err error) error {
	return fmt.Errorf("cannot read %s: %w; if it is cut short or damaged, fetch it again", name, err)
}

// A meter reports the bytes that are read through it.
type meter struct {
	io.Reader
	stage *progress.Stage
}

func (m meter) Read(p []byte) (int, error) {
	n, err := m.Reader.Read(p)
	m.stage.Add(int64(n))
	return n, err
}

// sample returns the whole lines at the start of the text, without taking them.
func (s *source) sample() ([]byte, error) {
	head, err := s.Peek(sampleSize)
	if err != nil && err != io.EOF {
		return nil, unreadable(s.name, err)
	}
	if bytes.IndexByte(head, 0) >= 0 {
		return nil, fmt.Errorf("%s is neither text nor an intact .csr file; give an edge list", s.name)
	}
	if end := bytes.LastIndexByte(head, '\n'); err == nil && end >= 0 {
		head = head[:end+1]
	}
	return head, nil
}

// skip drops the given lines from the start of the sample.
func (s *source) skip(lines []byte) {
	s.lines += int64(bytes.Count(lines, []byte("\n")))
	_, _ = s.Discard(len(lines)) // they are in the buffer
}
