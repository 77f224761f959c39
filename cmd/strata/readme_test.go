package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// readmeBlocks returns the README's code blocks in one language.
func readmeBlocks(t *testing.T, language string) (blocks []string) {
	t.Helper()
	text, err := os.ReadFile("../../README.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, match := range regexp.MustCompile("(?s)```"+language+"\r?\n(.*?)```").FindAllStringSubmatch(string(text), -1) {
		blocks = append(blocks, match[1])
	}
	return blocks
}

func TestREADME(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the demo and builds a program")
	}
	commands, programs := strings.Join(readmeBlocks(t, "sh"), ""), readmeBlocks(t, "go")
	module, err := filepath.Abs("../..")
	if err != nil || len(programs) != 1 {
		t.Fatalf("found %d programs (error %v)", len(programs), err)
	}
	t.Chdir(t.TempDir())
	strata(t, "generate", "lfr", "--nodes", "2000", "-o", "com-dblp.ungraph.txt.gz") // stands in for the download

	for line := range strings.Lines(commands) {
		line, _, _ = strings.Cut(strings.Replace(line, "go run ./cmd/strata", "strata", 1), "#")
		switch words := strings.Fields(line); {
		case words[0] == "strata":
			strata(t, words[1:]...)
		case strings.TrimSpace(line) == "go test ./...", strings.TrimSpace(line) == "go install ./cmd/strata": // .ci/run runs these
		default:
			t.Errorf("nothing runs the command %q", line)
		}
	}

	source, err := filepath.Abs("main.go")
	if err == nil {
		err = os.WriteFile(source, []byte(programs[0]), 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	program := filepath.Join(filepath.Dir(source), "example.exe")
	if out, err := exec.Command("go", "build", "-C", module, "-o", program, source).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	if out, err := exec.Command(program).CombinedOutput(); err != nil || !strings.Contains(string(out), "is in cluster") {
		t.Errorf("the example printed %q (error %v)", out, err)
	}
}
