package mem

import (
	"runtime/debug"
	"strings"
	"testing"
)

func TestRequire(t *testing.T) {
	if err := Require(1<<20, "a megabyte", "ask for less"); err != nil {
		t.Fatal(err)
	}
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(64 << 20))
	if got := Available(); got <= 0 || got > 64<<20 {
		t.Errorf("Available = %d under a limit of 64 MiB", got)
	}
	err := Require(1e8, "the table", "ask for less")
	if err == nil || !strings.HasPrefix(err.Error(), "the table needs about 100 MB") || !strings.HasSuffix(err.Error(), "; ask for less") {
		t.Errorf("error %v", err)
	}
}
