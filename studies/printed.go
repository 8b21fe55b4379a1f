package studies

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/rootbench/rootbench/internal/table"
)

// A printedRow is one line of a printed table's file: one solver on one case.
type printedRow struct {
	line int
	// These are empty or zero where the file has no such column.
	problem, start, solver, params string
	n                              int

	blank  bool // nothing is printed
	solved bool
	values map[string]Value
	note   string
}

// A printedTable is a printed table's file, read.
type printedTable struct {
	*table.Table
	rows       []*printedRow
	quantities []string       // in the order to show them
	column     map[string]int // by standard name
	ignored    []string       // headings that mean nothing to us
}

// headings lists the columns of a printed table, each with the other names that it may have.
var headings = map[string][]string{
	"problem": {"function"},
	"n":       {"size", "dim", "dimension"},
	"start":   {"x0"},
	"solver":  {"method", "algorithm"},
	"params":  {"parameters"},
	"outcome": {"status", "solved"},
	"note":    {"notes", "comment"},

	iterations:       {"iter", "iters", "it", "nit", "niter"},
	"min_iterations": nil,
	evaluations:      {"evals", "nfev", "nf", "fe"},
	jacobians:        {"njev"},
	residual:         {"res"},
	seconds:          {"time", "cpu"},
}

var keyColumns = []string{"problem", "n", "start", "solver", "params", "outcome", "note"}

// readPrinted reads a printed table. The keys of measures name more columns of numbers.
func readPrinted(src tableSource, measures map[string]string) (*printedTable, error) {
	data := src.Workbook
	if data == nil {
		data = []byte(src.Text)
	}
	read, err := table.Parse(src.File, data, table.Options{Columns: slices.Sorted(maps.Keys(headings))})
	if err != nil {
		return nil, err
	}
	t := &printedTable{Table: read, column: map[string]int{}}
	if err := t.readHeader(measures); err != nil {
		return nil, err
	}
	for _, row := range t.Rows {
		printed, err := t.readRow(row)
		if err != nil {
			return nil, err
		}
		t.rows = append(t.rows, printed)
	}
	if len(t.rows) == 0 {
		return nil, t.Errorf(t.HeaderLine, "the table has no rows")
	}
	return t, nil
}

func (t *printedTable) readHeader(measures map[string]string) error {
	standard := map[string]string{}
	for name := range measures {
		standard[table.Key(name)] = name
	}
	for name, others := range headings {
		for _, spelling := range append([]string{name}, others...) {
			standard[table.Key(spelling)] = name
		}
	}
	for col, heading := range t.Header {
		name, known := standard[table.Key(heading)]
		used := slices.ContainsFunc(t.Rows, func(row table.Row) bool { return row.Cell(col) != "" })
		first, twice := t.column[name]
		switch {
		case !used:
		case !known:
			t.ignored = append(t.ignored, cmp.Or(heading, "one without a heading"))
		case twice:
			return t.Errorf(t.HeaderLine, "columns %q and %q both give the %s", t.Header[first], heading, name)
		default:
			t.column[name] = col
			if !slices.Contains(keyColumns, name) {
				t.quantities = append(t.quantities, name)
			}
		}
	}
	slices.SortFunc(t.quantities, func(a, b string) int { return cmp.Or(quantityRank(a)-quantityRank(b), cmp.Compare(a, b)) })
	if len(t.Rows) > 0 && (!t.has("problem") || !t.has("outcome") && !slices.ContainsFunc(t.quantities, isCount)) {
		return t.Errorf(t.HeaderLine, "a printed table needs a row for each run, and the columns problem, n, start, solver and iterations; this one has %s",
			listSome(t.Header))
	}
	return nil
}

// quantityRank puts the counts first, then the residual and any others, and the time last.
func quantityRank(quantity string) int {
	known := []string{iterations, "min_iterations", evaluations, jacobians, residual, "", seconds}
	if !slices.Contains(known, quantity) {
		quantity = ""
	}
	return slices.Index(known, quantity)
}

func (t *printedTable) has(name string) bool {
	_, ok := t.column[name]
	return ok
}

func (t *printedTable) text(row table.Row, name string) string {
	if !t.has(name) {
		return ""
	}
	return row.Cell(t.column[name])
}

func (t *printedTable) readRow(row table.Row) (*printedRow, error) {
	for _, name := range []string{"problem", "n", "start", "solver"} {
		if t.has(name) && t.text(row, name) == "" {
			return nil, t.Errorf(row.Line, "the %s is empty; repeat it on every row", name)
		}
	}
	dashes := strings.NewReplacer("−", "-", "–", "-", "‑", "-")
	r := &printedRow{
		line: row.Line, problem: t.text(row, "problem"), start: dashes.Replace(t.text(row, "start")),
		solver: dashes.Replace(t.text(row, "solver")), params: t.text(row, "params"), note: t.text(row, "note"), values: map[string]Value{},
	}
	if t.has("n") {
		n, err := t.Number(row, t.column["n"])
		if err != nil {
			return nil, err
		}
		if !(1 <= n.Value && n.Value < 1<<53) || n.Value != math.Trunc(n.Value) {
			return nil, t.Errorf(row.Line, "n is %q; it must be a whole number, at least 1", t.text(row, "n"))
		}
		r.n = int(n.Value)
	}

	var marked []string // the counts that hold a mark of failure
	for _, quantity := range t.quantities {
		number, err := t.Number(row, t.column[quantity])
		switch {
		case err != nil:
			return nil, err
		case number.Kind == table.Failure:
			r.values[quantity] = Value{Number: math.NaN(), Text: number.Text}
			if isCount(quantity) {
				marked = append(marked, quantity)
			}
		case number.Kind == table.Finite && isCount(quantity) && number.Value < 0:
			return nil, t.Errorf(row.Line, "%s is %s; a count cannot be negative", quantity, number.Text)
		case number.Kind == table.Finite:
			r.values[quantity] = Value{Number: number.Value, Text: number.Text}
		}
	}
	count, counted := r.number(t.mainCount())
	if err := t.readOutcome(r, t.text(row, "outcome"), !counted && len(marked) > 0); err != nil {
		return nil, err
	}
	for _, quantity := range marked {
		// A dash beside a count says only that nothing is printed there.
		if mark := r.values[quantity].Text; r.solved && strings.Trim(mark, "-−–—") != "" {
			return nil, t.Errorf(row.Line, "the %s are %s, but the %s are marked %q; mark both or neither, or give an outcome of failed",
				t.mainCount(), count.Text, quantity, mark)
		}
	}
	return r, nil
}

// mainCount is the count by which an entry is close: the iterations, if they are printed.
func (t *printedTable) mainCount() string {
	if i := slices.IndexFunc(t.quantities, isCount); i >= 0 && !t.has(iterations) {
		return t.quantities[i]
	}
	return iterations
}

func (t *printedTable) readOutcome(r *printedRow, outcome string, failedCount bool) error {
	switch strings.ToLower(outcome) {
	case "":
		r.solved, r.blank = !failedCount, len(r.values) == 0
	case "solved", "converged", "success", "ok", "yes", "true", "1":
		if r.solved = true; failedCount {
			return t.Errorf(r.line, "the outcome is %s, but the %s are marked as a failure", outcome, t.mainCount())
		}
	case "failed", "fail", "failure", "f", "unsolved", "no", "false", "0", "-", "*":
	default:
		return t.Errorf(r.line, "the outcome is %q; write solved or failed", outcome)
	}
	return nil
}

// number returns a printed quantity, unless it is absent or a mark of failure.
func (r *printedRow) number(quantity string) (Value, bool) {
	value, ok := r.values[quantity]
	return value, ok && !math.IsNaN(value.Number)
}

// labels returns each row's solver with those of its params that tell it from other rows of that solver.
func (t *printedTable) labels() []string {
	rows, times := map[string]int{}, map[[2]string]int{}
	for _, r := range t.rows {
		rows[r.solver]++
		for _, setting := range splitParams(r.params) {
			times[[2]string{r.solver, setting}]++
		}
	}
	labels := make([]string, len(t.rows))
	for i, r := range t.rows {
		labels[i] = r.solver
		for _, setting := range splitParams(r.params) {
			if times[[2]string{r.solver, setting}] < rows[r.solver] {
				labels[i] += ":" + setting
			}
		}
	}
	return labels
}
