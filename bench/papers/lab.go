package main

import (
	"context"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/cluster/quality"
	"github.com/strata/strata/csr"
	"github.com/strata/strata/mmapgraph"
)

// A lab holds what all experiments share: the files and the settings.
type lab struct {
	paths           []string
	seeds, maxNodes int
	log             io.Writer
}

func (l *lab) index(folder string) error {
	err := fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			l.paths = append(l.paths, filepath.Join(folder, path))
		}
		return err
	})
	if err != nil {
		return fmt.Errorf("reading the folder %s: %w", folder, err)
	}
	return nil
}

// find returns the files whose names start with prefix, which lets them be
// compressed. If there is none, it says so.
func (l *lab) find(prefix string) []string {
	found := slices.DeleteFunc(slices.Clone(l.paths), func(path string) bool {
		return !strings.HasPrefix(filepath.Base(path), prefix)
	})
	if len(found) == 0 {
		fmt.Fprintf(l.log, "Skipped %s*, which is not in the folder.\n", prefix)
	}
	return found
}

// A rowMaker measures a graph, and returns the cells that follow its name.
type rowMaker func(g *csr.Graph) ([]string, error)

// addRow adds to t a row for the graph of a file prefix, unless that is missing.
func (l *lab) addRow(ctx context.Context, t *table, prefix string, measure rowMaker) error {
	found := l.find(prefix)
	if len(found) == 0 {
		return nil
	}
	name, _, _ := strings.Cut(prefix, ".")
	return t.addFile(ctx, strings.TrimSuffix(name, "_edges"), found[0], measure)
}

func (t *table) addFile(ctx context.Context, name, path string, measure rowMaker) error {
	file, err := mmapgraph.Load(ctx, []string{path}, mmapgraph.Options{})
	if err != nil {
		return err
	}
	defer file.Close()
	g := file.Unweighted()
	if !t.directed {
		g = g.Undirected()
	}
	cells, err := measure(g)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	t.add(name, cells)
	return nil
}

// An outcome is one timed run of a method.
type outcome struct {
	clusters   cluster.Partition
	modularity float64
	elapsed    time.Duration
}

func try(ctx context.Context, m cluster.Method, g *csr.Graph) (outcome, error) {
	start := time.Now()
	p, err := m.Cluster(ctx, g)
	if err != nil {
		return outcome{}, err
	}
	o := outcome{clusters: p, elapsed: time.Since(start)}
	o.modularity, err = quality.Modularity(ctx, g, p)
	return o, err
}
