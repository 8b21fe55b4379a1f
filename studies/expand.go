package studies

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rootbench/rootbench/internal/suggest"
	"github.com/rootbench/rootbench/results"
)

// A snapshot is a study as it was run. It is what the manifest holds, and it
// expands to the same cells without the registries and the user's files.
type snapshot struct {
	source
	Quick  bool   `json:"quick"`
	Reruns int    `json:"reruns"`
	Seed   uint64 `json:"seed"`
	// These replace the keys at the top of the file.
	Problems []string `json:"problems,omitempty"`
	Sizes    []int    `json:"sizes,omitempty"`
	Starts   []string `json:"starts,omitempty"`
	Solvers  []string `json:"solvers,omitempty"`
	Seeds    int      `json:"seeds,omitempty"`

	// Blocks has what was resolved for each table and grid.
	Blocks map[string]*resolved `json:"blocks"`
}

type resolved struct {
	Settings results.Settings `json:"settings"`
	// Cases are a grid's problems after globbing, with their sizes, and Skipped
	// counts the pairs that a problem does not allow. For a printed table without
	// a column n, they give each problem's size.
	Cases   []sizedProblem `json:"cases,omitempty"`
	Skipped int            `json:"skipped,omitempty"`
	// Lowered are the methods that a printed table has in capitals, as papers print N-BLM for n-blm.
	Lowered []string `json:"lowered,omitempty"`
}

type sizedProblem struct {
	Problem string `json:"problem"`
	N       int    `json:"n"`
}

// An expander turns a snapshot into a layout.
type expander struct {
	*layout
	snap *snapshot
	// resolver fills in snap.Blocks. It is nil when a folder is judged.
	resolver *resolver
	seeds    map[int][]uint64
}

func expand(snap *snapshot, r *resolver) (*layout, error) {
	doc, err := parse(snap.source)
	if err != nil {
		return nil, err
	}
	doc.applyFlags(snap)
	x := &expander{layout: &layout{doc: doc}, snap: snap, resolver: r, seeds: map[int][]uint64{}}
	if r != nil {
		r.open(doc)
	}

	if doc.given() {
		title := "all runs"
		if len(doc.Grids) > 0 {
			title = "the main grid"
		}
		if err := x.add(newBlock(doc, &blockSpec{Name: mainGrid, Title: title, gridSpec: doc.gridSpec}, "")); err != nil {
			return nil, err
		}
	}
	for i := range doc.Tables {
		b := newBlock(doc, &doc.Tables[i].blockSpec, key("table", i))
		b.table = &doc.Tables[i]
		if err := x.add(b); err != nil {
			return nil, err
		}
	}
	for i := range doc.Entries {
		if err := x.applyEntries(&doc.Entries[i], key("entries", i)); err != nil {
			return nil, err
		}
	}
	for i := range doc.Grids {
		b := newBlock(doc, &doc.Grids[i].blockSpec, key("grid", i))
		b.like = doc.Grids[i].Like
		if err := x.add(b); err != nil {
			return nil, err
		}
	}
	if len(x.blocks) == 0 {
		return nil, doc.errorf("", "there is nothing to run; give problems and solvers, or a [[table]]")
	}
	for c := range x.cells {
		c.leftOut = snap.Quick && (c.block.quickMaxN > 0 && c.n > c.block.quickMaxN || c.source != nil && c.source.leftOut)
		if c.own != nil && c.runKey(c.own, 0) == c.runKey(&c.run, 0) {
			c.own = nil
		}
	}
	return x.layout, nil
}

func (d *document) applyFlags(snap *snapshot) {
	d.fromFlags = map[string]bool{}
	if len(snap.Problems) > 0 {
		d.Problems, d.Except, d.fromFlags["problems"] = snap.Problems, nil, true
	}
	if len(snap.Sizes) > 0 {
		d.Sizes, d.fromFlags["sizes"] = snap.Sizes, true
	}
	if len(snap.Starts) > 0 {
		d.Starts, d.fromFlags["starts"] = snap.Starts, true
	}
	if len(snap.Solvers) > 0 {
		d.Solvers, d.fromFlags["solvers"] = snap.Solvers, true
	}
	if snap.Seeds > 0 {
		d.Seeds = &snap.Seeds
	}
}

// seedList returns that many seeds, from the sweep's first.
func (x *expander) seedList(n int) []uint64 {
	if x.seeds[n] == nil {
		x.seeds[n] = make([]uint64, n)
		for i := range n {
			x.seeds[n][i] = x.snap.Seed + uint64(i)
		}
	}
	return x.seeds[n]
}

// add makes the cells of a block.
func (x *expander) add(b *block) (err error) {
	if b.table != nil && b.table.Printed != "" {
		if b.printed, err = readPrinted(x.snap.Tables[b.table.Printed], b.measures); err != nil {
			return err
		}
		x.completeRows(b.printed)
	}
	base := x.doc.settings()
	if b.like != nil {
		if err := x.checkSelector(*b.like, key(b.at, "like")); err != nil {
			return err
		}
		if sources := x.selectCells(*b.like); len(sources) > 0 {
			base = *sources[0].run.settings
		}
	}
	if x.resolver != nil {
		if x.snap.Blocks[b.Name], err = x.resolver.resolve(b, b.over(base)); err != nil {
			return err
		}
	}
	found := x.snap.Blocks[b.Name]
	if found == nil {
		return errors.New("the manifest lacks " + b.Name)
	}

	run := recipe{seeds: x.seedList(*cmp.Or(b.Seeds, x.doc.Seeds, new(1))), settings: &found.Settings}
	switch {
	case b.printed != nil:
		err = x.addPrinted(b, found, run)
	case b.like != nil:
		err = x.addLike(b, run, base)
	default:
		x.addGrid(b, found, run)
	}
	x.blocks = append(x.blocks, b)
	return err
}

func (x *expander) addGrid(b *block, found *resolved, run recipe) {
	b.quantities = []string{iterations, evaluations, residual, seconds}
	same := func(s string) string { return s }
	starts, solvers := distinct(b.Starts, same), distinct(b.Solvers, same)
	if len(starts) == 0 {
		starts = []string{defaultStart}
	}
	specs := make([]string, len(solvers))
	for i, solver := range solvers {
		specs[i] = withDefaults(solver, b.params)
	}
	for _, sized := range found.Cases {
		for _, start := range starts {
			for i, solver := range solvers {
				run.problem, run.solver = sized.Problem, specs[i]
				b.cells = append(b.cells, &cell{block: b, problem: sized.Problem, n: sized.N, start: start, solver: solver, run: run})
			}
		}
	}
}

// addLike repeats other cells with the block's params and settings.
func (x *expander) addLike(b *block, run recipe, base results.Settings) error {
	sources := x.selectCells(*b.like)
	for _, from := range sources {
		if testOf(from.run.settings) != testOf(&base) {
			return x.doc.errorf(key(b.at, "like"), "%s and %s have different settings; repeat each in a grid of its own", sources[0].block.Name, from.block.Name)
		}
		c := &cell{block: b, problem: from.problem, n: from.n, start: from.start, solver: from.solver, source: from, substitute: from.substitute, run: run}
		c.run.problem, c.run.solver = from.run.problem, withParams(from.run.solver, b.Params)
		if b.Seeds == nil {
			c.run.seeds = from.run.seeds
		}
		b.cells = append(b.cells, c)
	}
	return nil
}

// completeRows gives the rows what their table has no column for, where the study's own grid leaves one choice.
func (x *expander) completeRows(t *printedTable) {
	for _, r := range t.rows {
		if len(x.doc.Sizes) == 1 {
			r.n = cmp.Or(r.n, x.doc.Sizes[0])
		}
		if len(x.doc.Starts) == 1 {
			r.start = cmp.Or(r.start, x.doc.Starts[0])
		}
		if len(x.doc.Solvers) == 1 {
			r.solver = cmp.Or(r.solver, x.doc.Solvers[0])
		}
		r.start = cmp.Or(r.start, defaultStart)
	}
}

func (x *expander) addPrinted(b *block, found *resolved, run recipe) error {
	t := b.printed
	b.quantities, b.main = t.quantities, t.mainCount()
	if b.judgesResiduals() {
		b.main = residual
	}
	if len(t.ShortLines) > 0 && (!t.has("note") || t.column["note"] != len(t.Header)-1) {
		x.warnings = append(x.warnings, t.Errorf(t.ShortLines[0], "the row has fewer cells than the header (%s in all); the last ones are taken to be empty",
			plural(len(t.ShortLines), "such row")).Error())
	}
	if len(t.ignored) > 0 {
		x.warnings = append(x.warnings, t.Errorf(t.HeaderLine, "columns not read: %s; name a column under measures to read it", listSome(t.ignored)).Error())
	}
	sizes := map[string]int{}
	for _, sized := range found.Cases {
		sizes[sized.Problem] = sized.N
	}
	for _, r := range t.rows {
		if name, _, _ := strings.Cut(r.solver, ":"); slices.Contains(found.Lowered, name) {
			r.solver = strings.ToLower(name) + r.solver[len(name):]
		}
	}
	for i, label := range t.labels() {
		r := t.rows[i]
		if r.solver == "" {
			return t.Errorf(t.HeaderLine, "the table has no column solver")
		}
		_, hasResidual := r.number(residual)
		if _, hasIteration := r.number(iterations); b.judgesResiduals() && (!hasResidual || !hasIteration) {
			return t.Errorf(r.line, "a table of residuals needs the iterations and the residual on every row")
		}
		run.problem, run.solver = r.problem, withDefaults(withParams(r.solver, r.params), b.params)
		b.cells = append(b.cells, &cell{
			block: b, problem: r.problem, n: cmp.Or(r.n, sizes[r.problem]), start: r.start, solver: label,
			row: r, run: run, printedRuns: len(run.seeds),
		})
		if !r.blank {
			b.cells[i].printed = r
		}
	}
	return x.checkRowsAreRuns(b)
}

// checkRowsAreRuns requires each printed row to be a run of the study's own grid, if it has one.
func (x *expander) checkRowsAreRuns(b *block) error {
	grid := x.block(mainGrid)
	if grid == nil || len(x.doc.fromFlags) > 0 {
		return nil
	}
	places := map[place]bool{}
	for _, c := range grid.cells {
		places[c.place()] = true
	}
	solvers := distinct(grid.cells, func(c *cell) string { return sortParams(c.solver) })
	for _, c := range b.cells {
		var why error
		if solver := sortParams(withParams(c.row.solver, c.row.params)); !slices.Contains(solvers, solver) {
			why = suggest.Unknown("solver", solver, solvers)
		} else if !places[c.place()] {
			why = missingPlace(c, grid.cells)
		}
		if why != nil {
			return b.printed.Errorf(c.row.line, "this row matches no run of %s: %v", x.doc.file.Name, why)
		}
	}
	return nil
}

func missingPlace(c *cell, grid []*cell) error {
	if problems := distinct(grid, func(c *cell) string { return c.problem }); !slices.Contains(problems, c.problem) {
		return suggest.Unknown("problem", c.problem, problems)
	}
	if starts := distinct(grid, func(c *cell) string { return c.start }); !slices.Contains(starts, c.start) {
		return suggest.Unknown("start", c.start, starts)
	}
	same := slices.DeleteFunc(slices.Clone(grid), func(other *cell) bool { return other.problem != c.problem })
	return fmt.Errorf("n is %d; the sizes are %s", c.n, strings.Join(distinct(same, func(c *cell) string { return key(c.n) }), ", "))
}

func (x *expander) applyEntries(e *entriesSpec, at string) error {
	if err := x.checkSelector(e.selector, at); err != nil {
		return err
	}
	change := func(r *recipe) {
		r.problem, r.solver = cmp.Or(e.Problem, r.problem), withParams(r.solver, e.Params)
	}
	for _, c := range x.selectCells(e.selector) {
		if e.Fitted != "" {
			c.own = cmp.Or(c.own, new(c.run))
			c.own.solver = withParams(c.own.solver, e.OwnParams)
			c.fitted = append(c.fitted, e.Fitted)
		} else if c.own != nil {
			change(c.own)
		}
		change(&c.run)
		if e.Problem+e.Params+e.OwnParams != "" {
			c.changedAt = at
		}
		if e.Seeds != nil {
			c.run.seeds, c.printedRuns = x.seedList(*e.Seeds), *e.Seeds
		}
		if c.own != nil {
			c.own.seeds = c.run.seeds
		}
		c.printedRuns = *cmp.Or(e.PrintedRuns, &c.printedRuns)
		c.substitute = cmp.Or(e.Substitute, c.substitute)
		if e.Cause != "" {
			c.causes = append(c.causes, e.Cause)
		}
	}
	return nil
}
