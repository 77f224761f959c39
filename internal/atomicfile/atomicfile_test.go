package atomicfile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWriteReplacesOnlyOnSuccess(t *testing.T) {
	folder := t.TempDir()
	path, failure := filepath.Join(folder, "out"), errors.New("failure")
	for _, step := range []struct {
		text, want string
		err        error
	}{{"old", "old", nil}, {"half", "old", failure}, {"new", "new", nil}} {
		err := Write(t.Context(), path, func(f *os.File) error {
			if !IsLeftover(f.Name()) {
				t.Errorf("%s would not be known for a leftover", f.Name())
			}
			_, err := f.WriteString(step.text)
			return errors.Join(err, step.err)
		})
		got, _ := os.ReadFile(path)
		files, _ := os.ReadDir(folder)
		if !errors.Is(err, step.err) || string(got) != step.want || len(files) != 1 {
			t.Errorf("writing %q: error %v, content %q, files %v", step.text, err, got, files)
		}
	}
}

func TestWriteNamesAMissingFolder(t *testing.T) {
	err := Write(t.Context(), filepath.Join(t.TempDir(), "missing", "out"), func(*os.File) error { return nil })
	if err == nil || !strings.Contains(err.Error(), "create its folder") || strings.Contains(err.Error(), suffix) {
		t.Errorf("got %v", err)
	}
}
