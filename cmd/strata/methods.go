package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/strata/strata/cluster"
	"github.com/strata/strata/csr/motif"
)

// A method is what the command line knows of a clustering method.
type method struct {
	about string
	flags []string // the method flags that it uses; any other is a misuse
	build func(f *methodFlags, seed uint64) cluster.Method
}

// methods lists the clustering methods, the default first.
var methods = []option[method]{
	{"kcoremotif", method{
		about: "cluster a dense core by its motifs, then attach the shells",
		flags: slices.Concat(spectralFlags, []string{"core", "keep", "motif", "threshold"}),
		build: func(f *methodFlags, seed uint64) cluster.Method {
			return cluster.KCoreMotif{
				K: f.k, MaxK: f.maxK, ChooseK: f.chooseK.value, Regularize: &f.regularize, Seed: seed,
				Core: f.core, Keep: f.keep, Motif: f.motif.Motif, Threshold: f.threshold,
			}
		},
	}},
	{"spectral", method{
		about: "k-means on the leading eigenvectors of the whole graph",
		flags: spectralFlags,
		build: func(f *methodFlags, seed uint64) cluster.Method {
			return cluster.Spectral{K: f.k, MaxK: f.maxK, ChooseK: f.chooseK.value, Regularize: &f.regularize, Seed: seed}
		},
	}},
}

var spectralFlags = []string{"k", "max-k", "choose-k", "regularize"}

// rivals lists pairs of flags of which the first leaves the second unused.
var rivals = [][2]string{{"k", "max-k"}, {"k", "choose-k"}, {"core", "keep"}}

var kRules = []option[cluster.KRule]{{"modularity", cluster.ByModularity}, {"eigengap", cluster.ByEigengap}}

// methodFlags holds the choice of a method and the flags of all methods.
type methodFlags struct {
	method *choice[method]

	k, maxK    int
	chooseK    *choice[cluster.KRule]
	regularize float64

	core      int
	keep      float64
	motif     motifValue
	threshold float64
}

func addMethodFlags(cmd *cobra.Command) *methodFlags {
	f := &methodFlags{maxK: 64, regularize: 1}
	flags := cmd.Flags()
	f.method = choose(cmd, "method", "the method", methods)
	flags.VarP(atLeast(&f.k, 1), "k", "k", "make `N` clusters (default chosen from the graph)")
	flags.Var(atLeast(&f.maxK, 1), "max-k", "choose at most `N` clusters")
	f.chooseK = choose(cmd, "choose-k", "how the number of clusters is chosen", kRules)
	flags.Var(atLeast(&f.regularize, 0), "regularize", "add `X` times the mean degree to each degree")
	flags.Var(atLeast(&f.core, 1), "core", "cluster the `K`-core (default chosen from the graph)")
	flags.Var(share(&f.keep), "keep", "cluster the core closest to the share `F` of the nodes")
	flags.Var(&f.motif, "motif", "the motif: triangle, or M1 to M7 on a directed graph (default triangle)")
	flags.Var(between(&f.threshold, 0, 1), "threshold", "a node joins a cluster only if that holds the share `F` of its neighbours")
	return f
}

// build returns the chosen method, unless a flag was given that it would ignore.
func (f *methodFlags) build(flags *pflag.FlagSet, seed uint64) (cluster.Method, error) {
	for _, flag := range f.unused() {
		if flags.Changed(flag) {
			return nil, misusef("the method %s does not use %s; drop it, or choose --method %s",
				f.method.name, dashed(flag), english.WordSeries(methodsUsing(flag), "or"))
		}
	}
	for _, pair := range rivals {
		if flags.Changed(pair[0]) && flags.Changed(pair[1]) {
			return nil, misusef("%s has no effect beside %s; drop one of them", dashed(pair[1]), dashed(pair[0]))
		}
	}
	return f.method.value.build(f, seed), nil
}

// unused returns the flags that only other methods use.
func (f *methodFlags) unused() (flags []string) {
	for _, m := range methods {
		flags = append(flags, m.value.flags...)
	}
	return slices.DeleteFunc(flags, func(flag string) bool { return slices.Contains(f.method.value.flags, flag) })
}

func methodsUsing(flag string) (names []string) {
	for _, m := range methods {
		if slices.Contains(m.value.flags, flag) {
			names = append(names, m.name)
		}
	}
	return names
}

// methodHelp lists the methods with their flags.
func methodHelp() string {
	var help strings.Builder
	for _, m := range methods {
		fmt.Fprintf(&help, "\n  %-12s %s\n%14s", m.name, m.value.about, "")
		for _, flag := range m.value.flags {
			help.WriteString(" " + dashed(flag))
		}
	}
	return help.String()
}

func dashed(flag string) string {
	if len(flag) == 1 {
		return "-" + flag
	}
	return "--" + flag
}

// A motifValue is a flag value that names a motif. It stays zero if the flag is
// not given, which lets a method fall back on edges.
type motifValue struct{ motif.Motif }

func (m *motifValue) Type() string { return "NAME" }

func (m *motifValue) String() string {
	if m.Motif == 0 {
		return ""
	}
	return m.Motif.String()
}

func (m *motifValue) Set(text string) (err error) {
	m.Motif, err = motif.Parse(text)
	return err
}
