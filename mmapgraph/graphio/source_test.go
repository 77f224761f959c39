package graphio

import "testing"

func TestBzip2(t *testing.T) {
	// Go has no bzip2 writer, so this is "1 2\n2 10\n" as libbz2 packs it.
	const packed = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x6f\x04\xe9\x0a\x00\x00\x02\xd8\x00\x00\x10\x40\x00\x70" +
		"\x00\x20\x00\x21\x29\xa6\xd0\x66\x83\xd1\x2a\x4c\x2e\xe4\x8a\x70\xa1\x20\xde\x09\xd2\x14"
	if g, err := readText(t, packed, Options{}); err != nil {
		t.Error(err)
	} else if got, want := describe(g), "1,2,10 1>2 2>10"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if _, err := readText(t, packed[:len(packed)-4], Options{}); err == nil {
		t.Error("a cut stream was accepted")
	}
}
