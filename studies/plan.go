package studies

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/rootbench/rootbench/bench"
	"github.com/rootbench/rootbench/internal/suggest"
	"github.com/rootbench/rootbench/results"
)

// maxRuns bounds the runs of a study before any list of them is made. Package bench may allow fewer.
const maxRuns = 10_000_000

// Options change a study for one sweep.
type Options struct {
	// Quick leaves out the sizes above the study's quick_max_n.
	Quick bool
	// Reruns is how often an entry that is neither exact nor close is run again from a start moved by one ulp.
	Reruns int
	// Seed is the first seed. The usual one is 1.
	Seed uint64

	// These replace the keys of the same names at the top of the study file, unless they are empty or zero.
	Problems, Starts, Solvers []string
	Sizes                     []int
	Seeds                     int
	// Limits, if not nil, changes the settings of every table and grid.
	Limits func(results.Settings) results.Settings
}

// A Plan is a study whose runs have passed every check that needs no solving.
type Plan struct {
	// Name is the study's.
	Name string
	// Runs are the runs before any rerun.
	Runs *bench.Plan
	// Warnings are doubts about the input that do not stop the sweep.
	Warnings []string

	snap   *snapshot
	layout *layout
}

// Plan expands the study into runs and checks them. Errors name the file and
// line that asked for the run.
func (s *Study) Plan(o Options) (*Plan, error) {
	if o.Reruns < 0 || o.Reruns > maxReruns {
		return nil, fmt.Errorf("%d reruns are not valid; choose 0 to %d", o.Reruns, maxReruns)
	}
	if o.Seeds < 0 || o.Seeds > maxSeeds {
		return nil, fmt.Errorf("%d seeds are not valid; choose 1 to %d", o.Seeds, maxSeeds)
	}
	snap := &snapshot{
		source: s.source, Quick: o.Quick, Reruns: o.Reruns, Seed: o.Seed, Blocks: map[string]*resolved{},
		Problems: o.Problems, Sizes: o.Sizes, Starts: o.Starts, Solvers: o.Solvers, Seeds: o.Seeds,
	}
	r := &resolver{catalog: bench.Catalog{Dir: s.dir}, limits: o.Limits}
	l, err := expand(snap, r)
	if err != nil {
		return nil, err
	}
	total := 0
	for c := range l.cells {
		if total += len(c.run.seeds); total > maxRuns {
			return nil, l.doc.errorf("seeds", "a study has at most %d runs; use fewer seeds or split it", maxRuns)
		}
	}

	runs := make([]bench.Run, 0, total)
	for c := range l.cells {
		runs = l.appendRuns(runs, c)
	}
	p := &Plan{Name: l.doc.Name, Warnings: l.warnings, snap: snap, layout: l}
	if p.Runs, err = r.catalog.Plan(runs); err != nil {
		return nil, r.locate(l, err)
	}
	for _, b := range l.blocks {
		if skipped := snap.Blocks[b.Name].Skipped; skipped > 0 {
			p.Warnings = append(p.Warnings, skippedNotice(skipped))
		}
	}
	return p, l.checkReferences()
}

func skippedNotice(skipped int) string {
	return fmt.Sprintf("skipped %s of problem and size that the problem does not allow", plural(skipped, "pair"))
}

// Execute makes the runs that the results folder dir lacks, then the reruns,
// and returns the folder's content. It starts the commands that the study names.
func (p *Plan) Execute(ctx context.Context, dir string, o bench.Options) (*results.Set, error) {
	o.Study, o.Label = p.snap, cmp.Or(o.Label, p.Name)
	if p.snap.Reruns > 0 && len(p.layout.doc.Tables) > 0 {
		o.Reruns = p.reruns
	}
	return p.Runs.Execute(ctx, dir, o)
}

// reruns returns the reruns of the entries that are neither exact nor close.
func (p *Plan) reruns(set *results.Set) ([]bench.Run, error) {
	p.layout.attach(set, 0)
	var runs []bench.Run
	for c := range p.layout.cells {
		if !needsReruns(c) {
			continue
		}
		for k := 1; k <= p.snap.Reruns; k++ {
			for i, record := range c.ours {
				run := p.layout.benchRun(c, &c.run, i)
				run.Rerun, run.ExpectedIterations = k, record.Iterations
				runs = append(runs, run)
			}
		}
	}
	return runs, nil
}

func needsReruns(c *cell) bool {
	verdict, _ := judgeCell(c, c.ours, nil)
	return verdict == Random || verdict == Differs
}

// appendRuns appends the runs of a cell, and of the paper's own version of it.
func (l *layout) appendRuns(runs []bench.Run, c *cell) []bench.Run {
	for _, r := range []*recipe{&c.run, c.own} {
		if r == nil || c.leftOut {
			continue
		}
		for i := range r.seeds {
			runs = append(runs, l.benchRun(c, r, i))
		}
	}
	return runs
}

func (l *layout) benchRun(c *cell, r *recipe, seed int) bench.Run {
	run := bench.Run{
		ID: c.id(r, seed), Settings: *r.settings, Averaged: c.block.table != nil && len(r.seeds) > 1,
		TraceXTF: slices.ContainsFunc(l.doc.Curves, func(spec curvesSpec) bool { return spec.Measure == xtf }),
	}
	// This orders the runs, and no solver sees it.
	if c.printed != nil {
		if printed, ok := c.printed.number(iterations); ok {
			run.ExpectedIterations = int(min(printed.Number, 1e9)) + 1
		}
	}
	return run
}

// checkReferences checks what the claims, figures and arrangements say about the cells.
func (l *layout) checkReferences() error {
	for _, b := range l.blocks {
		if b.table != nil {
			if _, err := l.arrange(b, func(*cell) *Entry { return &Entry{} }); err != nil {
				return err
			}
		}
	}
	for i := range l.doc.Claims {
		if err := l.checkClaim(&l.doc.Claims[i], key("claim", i)); err != nil {
			return err
		}
	}
	for i, spec := range l.doc.Profiles {
		if err := l.checkContest(spec.selector, key("profile", i)); err != nil {
			return err
		}
	}
	for i, spec := range l.doc.Curves {
		if err := l.checkContest(spec.selector, key("curves", i)); err != nil {
			return err
		}
	}
	return nil
}

func (l *layout) checkContest(s selector, at string) error {
	if err := l.checkSelector(s, at); err != nil {
		return err
	}
	if _, clash := l.contestants(s); clash != nil {
		return l.doc.errorf(at, "%s on %v is run differently in %s and %s; choose one with on",
			clash[0].solver, clash[0].place(), clash[0].block.Name, clash[1].block.Name)
	}
	return nil
}

func (l *layout) checkClaim(c *claimSpec, at string) error {
	if c.Check == noCheck {
		return nil
	}
	if err := l.checkContest(c.selector, at); err != nil {
		return err
	}
	solvers := distinct(l.selectCells(c.selector), func(c *cell) string { return c.solver })
	for i, name := range append([]string{c.Solver}, c.Rivals...) {
		if name != "" && !slices.Contains(solvers, name) && len(l.doc.fromFlags) == 0 {
			return l.doc.errorf(key(at, []string{"solver", "rivals"}[min(i, 1)]), "%w", suggest.Unknown("solver", name, solvers))
		}
	}
	var repeats []string
	for _, b := range l.blocks {
		if b.like != nil {
			repeats = append(repeats, b.Name)
		}
	}
	for _, name := range slices.Concat(c.Equivalent, c.Variants) {
		if !slices.Contains(repeats, name) {
			return l.doc.errorf(at, "%w", suggest.Unknown("grid with like", name, repeats))
		}
	}
	return nil
}
