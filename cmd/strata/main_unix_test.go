//go:build unix

package main

import (
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// startGenerator starts a command that writes far more than a pipe holds, and
// waits for its first byte.
func startGenerator(t *testing.T) (cmd *exec.Cmd, stdout io.Closer, stderr *strings.Builder) {
	t.Helper()
	cmd, stderr = exec.CommandContext(t.Context(), "strata", "generate", "rmat", "--scale", "14"), new(strings.Builder)
	cmd.Stderr = stderr
	pipe, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	if _, err := pipe.Read(make([]byte, 1)); err != nil {
		t.Fatal(err)
	}
	return cmd, pipe, stderr
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	cmd, stdout, stderr := startGenerator(t)
	stdout.Close()
	if err := cmd.Wait(); err != nil || stderr.Len() > 0 {
		t.Errorf("error %v, standard error %q", err, stderr)
	}
}

func TestInterruptEndsABlockedWrite(t *testing.T) {
	cmd, _, _ := startGenerator(t)
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != exitInterrupted {
		t.Errorf("got %v", err)
	}
}

func TestGraphTruncatedWhileInUse(t *testing.T) {
	t.Chdir(t.TempDir())
	strata(t, "generate", "lfr", "--nodes", "2000", "-o", "edges.tsv", "--truth", "truth.tsv")
	strata(t, "convert", "edges.tsv", "-o", "g.csr")
	truth, err := os.Open("truth.tsv")
	if err != nil {
		t.Fatal(err)
	}
	defer truth.Close()

	// Score reads its labels after it has mapped the graph.
	labels := hookedReader{truth, func() { _ = os.Truncate("g.csr", 0) }}
	var stderr strings.Builder
	code := run(t.Context(), []string{"score", "g.csr", "-", "-o", "scores.tsv"}, streams{labels, io.Discard, &stderr})
	if _, err := os.Stat("scores.tsv"); code != exitFailure || err == nil || !strings.Contains(stderr.String(), "in use") {
		t.Errorf("exit %d, stat %v, standard error %q", code, err, &stderr)
	}
}
