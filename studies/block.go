package studies

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/rootbench/rootbench/algorithms"
	"github.com/rootbench/rootbench/internal/suggest"
	"github.com/rootbench/rootbench/results"
)

const (
	defaultStart = "default"
	// mainGrid names the grid whose keys stand at the top of the file.
	mainGrid = "runs"

	judgeCounts    = "counts"
	judgeResiduals = "residuals"
)

// A block is a table or a grid of a study, with its cells.
type block struct {
	*blockSpec
	at    string     // its key in the file
	table *tableSpec // nil for a grid
	like  *selector
	cells []*cell

	// These have the study's keys, overridden by the block's.
	params       string
	measures     map[string]string
	quickMaxN    int
	finiteStarts bool

	// A table has quantities, of which main decides whether an entry is close.
	quantities []string
	main       string
	printed    *printedTable
}

func newBlock(doc *document, spec *blockSpec, at string) *block {
	b := &block{
		blockSpec: spec, at: at, measures: map[string]string{}, main: iterations,
		params:       withParams("", doc.Params+":"+spec.Params),
		quickMaxN:    *cmp.Or(spec.QuickMaxN, doc.QuickMaxN, new(0)),
		finiteStarts: *cmp.Or(spec.FiniteStarts, doc.FiniteStarts, new(false)),
	}
	maps.Copy(b.measures, doc.Measures)
	maps.Copy(b.measures, spec.Measures)
	return b
}

// measure returns the name under which our records have a printed quantity.
func (b *block) measure(quantity string) string { return cmp.Or(b.measures[quantity], quantity) }

// heading returns the title with a capital letter, unless it begins with the name of a solver or a symbol.
func (b *block) heading() string {
	first, _, _ := strings.Cut(b.Title, " ")
	named := slices.ContainsFunc(b.cells, func(c *cell) bool { return c.solver == first })
	if named || first == "" || first[0] > unicode.MaxASCII {
		return b.Title
	}
	return capitalize(b.Title)
}

func (b *block) judgesResiduals() bool { return b.table != nil && b.table.Judge == judgeResiduals }

// over returns the settings with those replaced that the spec gives.
func (s *settingsSpec) over(base results.Settings) results.Settings {
	base.Tolerance = *cmp.Or(s.Tolerance, &base.Tolerance)
	base.MaxIterations = *cmp.Or(s.MaxIterations, &base.MaxIterations)
	base.MaxEvaluations = *cmp.Or(s.MaxEvaluations, &base.MaxEvaluations)
	base.Timeout = *cmp.Or(s.Timeout, &base.Timeout)
	if s.SolvedWhen != nil {
		base.SolvedWhen = s.SolvedWhen
	}
	return base
}

func (d *document) settings() results.Settings {
	return d.over(results.Settings{Tolerance: algorithms.DefaultTolerance})
}

// A layout is a study expanded into cells.
type layout struct {
	doc    *document
	blocks []*block
	// warnings are about the input, for the one who wrote it.
	warnings []string
}

func (l *layout) block(name string) *block {
	if i := slices.IndexFunc(l.blocks, func(b *block) bool { return b.Name == name }); i >= 0 {
		return l.blocks[i]
	}
	return nil
}

// cells yields every cell of every block.
func (l *layout) cells(yield func(*cell) bool) {
	for _, b := range l.blocks {
		for _, c := range b.cells {
			if !yield(c) {
				return
			}
		}
	}
}

// selectCells returns the cells that a selector picks, in the study's order.
func (l *layout) selectCells(s selector) []*cell {
	allows := func(patterns []string, name string) bool { return len(patterns) == 0 || matchesAny(patterns, name) }
	var cells []*cell
	for i, b := range l.blocks {
		byDefault := b.table != nil || i == 0 && len(l.doc.Tables) == 0
		if !slices.Contains(s.On, b.Name) && (len(s.On) > 0 || !byDefault) {
			continue
		}
		for _, c := range b.cells {
			if allows(s.Problems, c.problem) && !matchesAny(s.Except, c.problem) && allows(s.Starts, c.start) && allows(s.Solvers, c.solver) &&
				(len(s.Sizes) == 0 || slices.Contains(s.Sizes, c.n)) {
				cells = append(cells, c)
			}
		}
	}
	return cells
}

// checkSelector refuses a selector with a word that picks nothing, which is surely a slip.
func (l *layout) checkSelector(s selector, at string) error {
	for i, name := range s.On {
		if l.block(name) == nil {
			var names []string
			for _, b := range l.blocks {
				names = append(names, b.Name)
			}
			return l.doc.errorf(key(at, "on", i), "%w", suggest.Unknown("table or grid", name, names))
		}
	}
	if len(l.doc.fromFlags) > 0 {
		return nil // the command line may have narrowed the grid
	}
	cells := l.selectCells(selector{On: s.On})
	var sizes []string
	for _, n := range s.Sizes {
		sizes = append(sizes, key(n))
	}
	for _, list := range []struct {
		key, what string
		patterns  []string
		of        func(*cell) string
	}{
		{"problems", "problem", s.Problems, func(c *cell) string { return c.problem }},
		{"except", "problem", s.Except, func(c *cell) string { return c.problem }},
		{"sizes", "size", sizes, func(c *cell) string { return key(c.n) }},
		{"starts", "start", s.Starts, func(c *cell) string { return c.start }},
		{"solvers", "solver", s.Solvers, func(c *cell) string { return c.solver }},
	} {
		for i, pattern := range list.patterns {
			if !slices.ContainsFunc(cells, func(c *cell) bool { return matchesAny([]string{pattern}, list.of(c)) }) {
				return l.doc.errorf(key(at, list.key, i), "%w", suggest.Unknown(list.what, pattern, distinct(cells, list.of)))
			}
		}
	}
	if len(l.selectCells(s)) == 0 {
		return l.doc.errorf(at, "no entry has these problems, sizes, starts and solvers together")
	}
	return nil
}

// distinct returns the values of f, each once, in the order of their first appearance.
func distinct[T any, K comparable](list []T, f func(T) K) []K {
	var values []K
	seen := map[K]bool{}
	for _, element := range list {
		if value := f(element); !seen[value] {
			seen[value] = true
			values = append(values, value)
		}
	}
	return values
}

// contestants returns the cells that a selector picks, with one for each solver
// on each case. If two that ran differently have those names, it returns them as clash.
func (l *layout) contestants(s selector) (cells, clash []*cell) {
	type name struct {
		place
		solver string
	}
	first := map[name]*cell{}
	for _, c := range l.selectCells(s) {
		other, seen := first[name{c.place(), c.solver}]
		if !seen {
			first[name{c.place(), c.solver}] = c
			cells = append(cells, c)
		} else if other.runKey(&other.run, 0) != c.runKey(&c.run, 0) {
			clash = []*cell{other, c}
		}
	}
	return cells, clash
}
