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
	{"layered", method{
		about: "cluster a dense core, attach the shells, refine the whole",
		flags: slices.Concat([]string{"k", "base", "core", "keep", "motif"}, refinementFlags),
		build: func(f *methodFlags, seed uint64) cluster.Method {
			return cluster.Layered{
				Objective: f.objective.value, Resolution: f.resolution, K: f.k, Effort: f.effort, Seed: seed,
				Base: f.base.value, Core: f.core, Keep: f.keep, Motif: f.motif.Motif,
			}
		},
	}},
	{"leiden", method{
		about: "the refinement alone, from single nodes or from --init",
		flags: slices.Concat(refinementFlags, []string{"init"}),
		build: func(f *methodFlags, seed uint64) cluster.Method { return f.refinement(seed) },
	}},
	{"kcoremotif", method{
		about: "cluster a dense core by its motifs, then attach the shells",
		flags: slices.Concat(spectralFlags, []string{"core", "keep", "motif", "threshold", "refine"}),
		build: func(f *methodFlags, seed uint64) cluster.Method {
			return cluster.KCoreMotif{
				K: f.k, MaxK: f.maxK, ChooseK: f.chooseK.value, Regularize: &f.regularize, Seed: seed,
				Core: f.core, Keep: f.keep, Motif: f.motif.Motif, Threshold: f.threshold,
			}
		},
	}},
	{"spectral", method{
		about: "k-means on the leading eigenvectors of the whole graph",
		flags: slices.Concat(spectralFlags, []string{"refine"}),
		build: func(f *methodFlags, seed uint64) cluster.Method {
			return cluster.Spectral{K: f.k, MaxK: f.maxK, ChooseK: f.chooseK.value, Regularize: &f.regularize, Seed: seed}
		},
	}},
}

var (
	spectralFlags   = []string{"k", "max-k", "choose-k", "regularize"}
	refinementFlags = []string{"objective", "resolution", "effort", "levels"}
)

// rivals lists pairs of flags of which the first leaves the second unused.
var rivals = [][2]string{{"k", "max-k"}, {"k", "choose-k"}, {"core", "keep"}}

var (
	kRules     = []option[cluster.KRule]{{"modularity", cluster.ByModularity}, {"eigengap", cluster.ByEigengap}}
	objectives = []option[cluster.Objective]{{"modularity", cluster.Modularity}, {"cpm", cluster.CPM}}
	bases      = []option[cluster.Base]{
		{"auto", cluster.DefaultBase}, {"leiden", cluster.LeidenBase}, {"motif", cluster.MotifBase}, {"spectral", cluster.SpectralBase},
	}
)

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
	base      *choice[cluster.Base]

	refine       bool
	objective    *choice[cluster.Objective]
	resolution   float64
	effort       int
	init, levels string
	start        cluster.Partition // what init holds, once it is read
}

func addMethodFlags(cmd *cobra.Command) *methodFlags {
	f := &methodFlags{maxK: 64, regularize: 1, effort: 1}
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
	f.base = choose(cmd, "base", "how the core is clustered", bases)
	flags.BoolVar(&f.refine, "refine", false, "refine the result with Leiden")
	f.objective = choose(cmd, "objective", "what refinement maximises", objectives)
	flags.Var(positive(&f.resolution), "resolution", "smaller clusters as `X` grows (default 1, or for cpm the graph's density)")
	flags.Var(atLeast(&f.effort, 1), "effort", "search among `N` solutions, for higher quality")
	flags.StringVar(&f.init, "init", "", "start from the labels in `FILE`")
	pathFlag(flags, "init", reads)
	flags.StringVar(&f.levels, "levels", "", "write the hierarchy to `FILE`, a column for each level from fine to coarse")
	pathFlag(flags, "levels", writes)
	return f
}

// refinement returns Leiden as the flags set it.
func (f *methodFlags) refinement(seed uint64) cluster.Leiden {
	return cluster.Leiden{Objective: f.objective.value, Resolution: f.resolution, Init: f.start, K: f.k, Effort: f.effort, Seed: seed}
}

// check refuses a flag that the chosen method would ignore.
func (f *methodFlags) check(flags *pflag.FlagSet) error {
	for _, flag := range f.unused() {
		if !flags.Changed(flag) {
			continue
		}
		remedy := "choose --method " + english.WordSeries(methodsUsing(flag), "or")
		if slices.Contains(f.method.value.flags, "refine") && slices.Contains(refinementFlags, flag) {
			remedy = "add --refine"
		}
		return misusef("the method %s does not use %s; drop it, or %s", f.method.name, dashed(flag), remedy)
	}
	for _, pair := range rivals {
		if flags.Changed(pair[0]) && flags.Changed(pair[1]) {
			return misusef("%s has no effect beside %s; drop one of them", dashed(pair[1]), dashed(pair[0]))
		}
	}
	if flags.Changed("motif") && f.base.value != cluster.DefaultBase && f.base.value != cluster.MotifBase {
		return misusef("the base %s does not use --motif; drop it, or choose --base motif", f.base.name)
	}
	return nil
}

// unused returns the flags that only other methods use.
func (f *methodFlags) unused() (flags []string) {
	for _, m := range methods {
		flags = append(flags, m.value.flags...)
	}
	return slices.DeleteFunc(flags, func(flag string) bool {
		return slices.Contains(f.method.value.flags, flag) || f.refine && slices.Contains(refinementFlags, flag)
	})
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
