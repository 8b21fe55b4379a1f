package profiles

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/rootbench/rootbench/internal/table"
)

// A tableReader turns the rows of a long or wide table into costs.
type tableReader struct {
	*table.Table
	*columns
	opts ReadOptions

	builder    Builder
	withParams bool                     // solvers differ by their parameters too
	repeats    map[[2]string][]repeated // by case and solver, until their medians are known
	fractions  bool                     // some cost is no whole number
	zeroLine   int                      // the first with a cost of 0
	warnings   []string
}

type repeated struct {
	name string
	cost float64
}

func parseTable(path string, data []byte, opts ReadOptions) (*Costs, []string, error) {
	t, err := table.Parse(path, data, table.Options{Columns: knownHeadings(opts), Sheet: opts.Sheet, Decimal: opts.Decimal})
	if err != nil {
		return nil, nil, err
	}
	if len(t.Rows) == 0 {
		return nil, nil, t.Errorf(t.HeaderLine, "there are no rows under the header")
	}
	cols, err := findColumns(t, opts)
	if err != nil {
		return nil, nil, err
	}
	if err := cols.checkHeader(t); err != nil {
		return nil, nil, err
	}
	r := &tableReader{Table: t, columns: cols, opts: opts}
	if err = r.readRows(); errors.Is(err, errDuplicate) && cols.params >= 0 && cols.wide == nil {
		r = &tableReader{Table: t, columns: cols, opts: opts, withParams: true}
		err = r.readRows()
	}
	if errors.Is(err, table.ErrAmbiguous) {
		err = fmt.Errorf("%w; give the decimal mark with --decimal", err)
	}
	if err != nil {
		return nil, nil, err
	}
	if len(r.builder.cases) == 0 {
		return nil, nil, t.Errorf(t.HeaderLine, "no row under the header has a cost")
	}
	if cols.unread != nil {
		r.warnings = append(r.warnings, t.Errorf(t.HeaderLine, `no column gives the outcome, so every run with a cost counts as solved; if one of %.200q does, head it "status"`, cols.unread).Error())
	}
	name := cmp.Or(cols.costName, opts.Cost, unnamedCost)
	if cols.cost >= 0 {
		if name = t.Header[cols.cost]; usualCost(name) == strings.ToLower(name) || strings.EqualFold(name, "time") {
			name = strings.ToLower(name)
		}
	}
	c := r.builder.Costs(name)
	if cols.wide == nil {
		var merges []string
		c, merges = c.mergeSpellings()
		for _, m := range merges {
			r.warnings = append(r.warnings, path+": "+m)
		}
	}
	switch usualCost(name) {
	case "iterations", "evaluations":
		c.Counted = true
	case "", unnamedCost:
		c.Counted = !r.fractions
	}
	floor := 0.0
	if opts.Floor != nil {
		floor = *opts.Floor
	} else if c.Counted {
		floor = 1
	}
	c.SetFloor(floor)
	c = opts.Apply(c)
	if floor == 0 && slices.ContainsFunc(c.Solvers, func(s Solver) bool { return slices.Contains(s.Costs, 0) }) {
		return nil, nil, t.Errorf(r.zeroLine, "a case is solved %w", errZeroCost)
	}
	return c, r.warnings, nil
}

// checkHeader refuses a wide table whose first row of costs would be taken for the solvers' names.
func (c *columns) checkHeader(t *table.Table) error {
	corner := t.Header[c.keys[0]]
	if c.wide == nil || corner == "" || t.Column(problemNames...) >= 0 || isQualifier(corner) || len(c.keyNames) > 0 && c.keyNames[0] != "problem" {
		return nil
	}
	for _, i := range c.wide {
		if _, err := table.ParseNumber(t.Header[i]); err != nil && !errors.Is(err, table.ErrAmbiguous) {
			return nil
		}
	}
	return t.Errorf(t.HeaderLine, `the first row holds costs; add a header above it, with "problem" and the solvers' names`)
}

var (
	summaryWords = strings.Fields("total totals sum mean average avg median geomean overall solved failed failures wins")
	fillerWords  = strings.Fields("geo geometric arithmetic shifted grand number no of problems time cpu iter iterations evaluations")
)

// isSummary reports whether a row's name, such as "Geo. mean" but not "Sum of squares", says that it sums up the others.
func isSummary(name string) bool {
	if len(name) > 40 || strings.ContainsAny(name, "0123456789") {
		return false
	}
	found := false
	for word := range strings.FieldsFuncSeq(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) }) {
		if slices.Contains(summaryWords, word) {
			found = true
		} else if !slices.Contains(fillerWords, word) {
			return false
		}
	}
	return found
}

func (r *tableReader) readRows() error {
	for _, i := range r.wide { // a solver with no result at all still counts
		if _, err := r.builder.solver(r.names[i]); err != nil {
			return r.Errorf(r.HeaderLine, "%w", err)
		}
	}
	var above table.Row
	for at, row := range r.Rows {
		problem := row.Cells[r.keys[0]]
		switch rerun := row.Cell(r.rerun); {
		case rerun != "" && rerun != "0":
			continue
		case isSummary(problem):
			r.warnings = append(r.warnings, r.Errorf(row.Line, "the row %q is left out, as a summary of the others", problem).Error())
			continue
		case problem == "" && (above.Cells == nil || len(r.keys) == 1 && r.solver < 0):
			return r.Errorf(row.Line, "the row names no problem; the header must be a single row")
		}
		// Papers print a problem, and its size, only in the first of its rows.
		for _, k := range r.keys {
			if row.Cells[k] != "" || above.Cells == nil {
				break
			}
			row.Cells[k] = above.Cells[k]
		}
		above = row
		if err := r.readRow(row); errors.Is(err, errDuplicate) {
			return r.Errorf(row.Line, "%w, here and on line %d; name the columns that tell them apart with --case, or number repeated timings in a column \"repeat\"",
				err, r.earlierLine(at))
		} else if err != nil {
			return err
		}
	}
	return r.addMedians()
}

// earlierLine returns the line of the first row with the case and solver of row number at.
func (r *tableReader) earlierLine(at int) int {
	row := r.Rows[at]
	name, solver := r.caseName(row), r.solverName(row)
	return r.Rows[slices.IndexFunc(r.Rows, func(other table.Row) bool {
		return r.caseName(other) == name && r.solverName(other) == solver && other.Cell(r.repeat) == row.Cell(r.repeat)
	})].Line
}

func (r *tableReader) caseName(row table.Row) string {
	name := row.Cells[r.keys[0]]
	for i, k := range r.keys[1:] {
		value := row.Cells[k]
		if r.keyNames[i+1] == "n" && strings.Trim(value, "0123456789") != "" { // 1e3 and 1000.0 are one size
			if n, err := r.Number(row, k); err == nil && n.Kind == table.Finite && n.Value == math.Trunc(n.Value) {
				value = fmt.Sprintf("%.0f", n.Value)
			}
		}
		name += caseSeparator + r.keyNames[i+1] + "=" + value
	}
	return name
}

func (r *tableReader) solverName(row table.Row) string {
	if r.solver < 0 {
		return fileStem(r.Name)
	}
	if params := row.Cell(r.params); r.withParams && params != "" {
		return row.Cells[r.solver] + ":" + strings.ReplaceAll(params, ";", ":")
	}
	return row.Cells[r.solver]
}

func fileStem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

func (r *tableReader) readRow(row table.Row) error {
	name := r.caseName(row)
	for _, i := range r.wide {
		if err := r.add(row, name, r.names[i], i, false); err != nil {
			return err
		}
	}
	if r.wide != nil {
		return nil
	}
	solver, flag := r.solverName(row), row.Cell(r.status)
	if solver == "" {
		return r.Errorf(row.Line, "the row names no solver")
	}
	if r.status < 0 || flag == "" && row.Cells[r.cost] == "" {
		return r.add(row, name, solver, r.cost, false)
	}
	ok, err := r.meansSolved(flag)
	if err != nil {
		return r.Errorf(row.Line, "column %q: %w", r.Header[r.status], err)
	}
	if !ok {
		return r.record(row, name, solver, math.Inf(1))
	}
	return r.add(row, name, solver, r.cost, true)
}

// add reads the cost in column col. If the row says that it is solved, that must be a number.
func (r *tableReader) add(row table.Row, name, solver string, col int, flaggedSolved bool) error {
	n, err := r.Number(row, col)
	switch {
	case err != nil:
		return err
	case n.Value < 0:
		return r.Errorf(row.Line, "column %q: the cost %s is negative; write a failure as F", r.Header[col], row.Cells[col])
	case n.Kind != table.Finite && flaggedSolved:
		return r.Errorf(row.Line, "column %q: the run is marked solved, but its cost is %q", r.Header[col], row.Cells[col])
	case n.Kind == table.Empty:
		if _, err := r.builder.solver(solver); err != nil {
			return r.Errorf(row.Line, "%w", err)
		}
		return nil
	case n.Kind == table.Failure:
		n.Value = math.Inf(1)
	case n.Value == 0 && r.zeroLine == 0:
		r.zeroLine = row.Line
	}
	r.fractions = r.fractions || n.Value != math.Trunc(n.Value)
	return r.record(row, name, solver, n.Value)
}

func (r *tableReader) record(row table.Row, name, solver string, cost float64) error {
	if r.repeat < 0 {
		err := r.builder.Add(name, solver, cost, solved(cost))
		if err != nil && !errors.Is(err, errDuplicate) {
			err = r.Errorf(row.Line, "%w", err)
		}
		return err
	}
	if r.repeats == nil {
		r.repeats = map[[2]string][]repeated{}
	}
	key, this := [2]string{name, solver}, repeated{row.Cells[r.repeat], cost}
	// Only the last hundred are searched, which keeps the time linear.
	if recent := r.repeats[key]; slices.ContainsFunc(recent[max(0, len(recent)-100):], func(x repeated) bool { return x.name == this.name }) {
		return fmt.Errorf("solver %q %w for %q", solver, errDuplicate, name)
	}
	r.repeats[key] = append(r.repeats[key], this)
	return nil
}

// addMedians reduces repeated timings. A failure ranks above every cost.
func (r *tableReader) addMedians() error {
	for key, costs := range r.repeats {
		slices.SortFunc(costs, func(a, b repeated) int { return cmp.Compare(a.cost, b.cost) })
		median := costs[(len(costs)-1)/2].cost/2 + costs[len(costs)/2].cost/2
		if err := r.builder.Add(key[0], key[1], median, solved(median)); err != nil {
			return fmt.Errorf("%s: %w", r.Name, err)
		}
	}
	return nil
}

var (
	successWords = []string{"solved", "converged", "success", "successful", "succeeded", "ok", "optimal", "pass"}
	solvedFlags  = append([]string{"true", "yes", "y", "t", "c", "wahr", "vrai"}, successWords...)
	failedFlags  = []string{"false", "no", "n", "f", "d", "falsch", "faux"}
	// failedStems are parts of the words by which solvers give up.
	failedStems = []string{"fail", "max", "limit", "time", "stall", "stagna", "diverg", "error", "crash", "panic", "singular", "breakdown",
		"cancel", "infeasible", "nonfinite", "linesearch", "localminimum", "toolarge", "notasolution", "notconverged", "notsolved", "unsolved", "unsuccessful"}
)

func (r *tableReader) meansSolved(flag string) (bool, error) {
	if r.opts.Success != nil {
		return containsFold(r.opts.Success, flag), nil
	}
	if containsFold(solvedFlags, flag) {
		return true, nil
	}
	n, err := table.ParseNumber(flag)
	isCode := err == nil && n.Kind == table.Finite
	switch key := table.Key(flag); {
	case isCode && r.yesNo && (n.Value == 0 || n.Value == 1):
		return n.Value == 1, nil
	case isCode:
		return false, fmt.Errorf("the code %s means success to some solvers and failure to others; list those that mean solved with --success", flag)
	case !r.opts.FreeFormat && slices.ContainsFunc([]string{"converged", "solved", "success"}, func(w string) bool { return strings.HasPrefix(key, w) }):
		// "converged in the max norm" has a stem of failure, but is none.
	case r.opts.FreeFormat, containsFold(failedFlags, flag), err == nil && n.Kind == table.Failure,
		slices.ContainsFunc(failedStems, func(stem string) bool { return strings.Contains(key, stem) }):
		return false, nil
	}
	return false, fmt.Errorf("cannot tell whether %.60q means solved; list the flags that do with --success", flag)
}

func containsFold(words []string, word string) bool {
	return slices.ContainsFunc(words, func(w string) bool { return strings.EqualFold(strings.TrimSpace(w), word) })
}
