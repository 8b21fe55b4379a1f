package studies

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rootbench/rootbench/results"
)

// A cell is one solver on one case, over all its seeds: an entry of a table, or its like in a grid.
type cell struct {
	block *block
	// These name the cell as the table prints it or the grid lists it.
	problem string
	n       int
	start   string
	solver  string

	row     *printedRow // its line in a printed table
	printed *printedRow // row, unless that has no result
	source  *cell       // the cell that a grid with `like` repeats
	leftOut bool        // by a quick run

	run       recipe
	own       *recipe // the paper's own version of a fitted entry
	changedAt string  // the key of the last [[entries]] that changed these

	fitted, causes []string
	substitute     string
	printedRuns    int // how many random draws stand behind a printed value

	// Judging fills these in.
	records       []*results.Record // one for each seed; nil where it is missing
	ours, ownOurs sample
	reruns        []sample
}

// A recipe says which runs make a cell, apart from size and start.
type recipe struct {
	problem, solver string
	seeds           []uint64
	settings        *results.Settings
}

func (c *cell) id(r *recipe, seed int) results.ID {
	return results.ID{Problem: r.problem, N: c.n, Start: c.start, Seed: r.seeds[seed], Solver: r.solver}
}

// A runKey tells a run from all others in its folder.
type runKey struct {
	results.ID
	test test
}

func (c *cell) runKey(r *recipe, seed int) runKey { return runKey{c.id(r, seed), testOf(r.settings)} }

// A test is a comparable form of [results.Settings].
type test struct {
	tolerance, timeout      float64
	iterations, evaluations int
	solvedWhen              string
}

func testOf(s *results.Settings) test {
	t := test{tolerance: s.Tolerance, timeout: s.Timeout, iterations: s.MaxIterations, evaluations: s.MaxEvaluations}
	if len(s.SolvedWhen) > 0 {
		t.solvedWhen = fmt.Sprint(s.SolvedWhen)
	}
	return t
}

// A place is what the cells of the solvers that are compared have in common.
type place struct {
	problem string
	n       int
	start   string
}

func (c *cell) place() place { return place{c.problem, c.n, c.start} }

func (p place) String() string {
	name := p.problem + " n=" + strconv.Itoa(p.n)
	if p.start != defaultStart {
		name += " start=" + p.start
	}
	return name
}

// A sample holds the records of a recipe, one for each seed. It is nil unless all are there.
type sample []*results.Record

func (s sample) countSolved() int {
	return count(s, func(r *results.Record) bool { return r.Solved })
}

// solved is the outcome of most of the runs.
func (s sample) solved() bool { return 2*s.countSolved() > len(s) }

// values returns a measure of the runs that have the sample's outcome.
func (s sample) values(measure string) []float64 { return s.valuesOf(s.solved(), measure) }

func (s sample) valuesOf(solved bool, measure string) []float64 {
	var values []float64
	for _, r := range s {
		if r.Solved == solved {
			values = append(values, measureOf(r, measure))
		}
	}
	return values
}

// mean returns the mean of a measure, or its least value if the name begins with min_.
func (s sample) mean(measure string) float64 {
	if name, ok := strings.CutPrefix(measure, "min_"); ok {
		return slices.Min(s.values(name))
	}
	return mean(s.values(measure))
}

func (s sample) status() string {
	solved := s.countSolved()
	if 0 < solved && solved < len(s) {
		return strconv.Itoa(solved) + " of " + strconv.Itoa(len(s)) + " solved"
	}
	var statuses []string
	for _, r := range s {
		if !slices.Contains(statuses, r.Status) {
			statuses = append(statuses, r.Status)
		}
	}
	return strings.Join(statuses, ", ")
}

// The measures that every record has. All other names are those of metrics.
const (
	iterations  = "iterations"
	evaluations = "evaluations"
	jacobians   = "jacobians"
	residual    = "residual"
	seconds     = "seconds"
	order       = "order"
)

// Metrics that a record's curve has for each iteration.
const (
	ownResidual = "own_residual"
	xtf         = "xtf"
)

// measureOf returns a named number of a record, or NaN if it has none.
func measureOf(r *results.Record, name string) float64 {
	switch name {
	case iterations:
		if r.IterationsUnknown {
			return math.NaN()
		}
		return float64(r.Iterations)
	case evaluations:
		return float64(r.Evaluations)
	case jacobians:
		return float64(r.Jacobians)
	case residual:
		return float64(r.Residual)
	case seconds:
		return r.Seconds
	case order:
		return convergenceOrder(r.Curve)
	}
	if value, ok := r.Metrics[name]; ok {
		return float64(value)
	}
	return math.NaN()
}

// pointOf returns a measure of a point of a curve, or NaN.
func pointOf(p results.Point, measure string) float64 {
	switch measure {
	case residual:
		return p.Residual
	case ownResidual:
		return p.Own
	case xtf:
		return p.XTF
	}
	return math.NaN()
}

// convergenceOrder estimates q in r⁺ ≈ C·r^q from the last three consecutive
// residuals that are above rounding level. It takes the method's own residual if there is one.
func convergenceOrder(curve results.Curve) float64 {
	const roundingLevel = 1e-13 // relative to the first residual
	measure := ownResidual
	if len(curve) == 0 || math.IsNaN(curve[0].Own) {
		measure = residual
	}
	for k := len(curve) - 1; k >= 2; k-- {
		a, b, c := pointOf(curve[k-2], measure), pointOf(curve[k-1], measure), pointOf(curve[k], measure)
		if curve[k].Iteration == curve[k-2].Iteration+2 && c > roundingLevel*pointOf(curve[0], measure) {
			return math.Log(c/b) / math.Log(b/a)
		}
	}
	return math.NaN()
}

func count[T any](list []T, test func(T) bool) int {
	n := 0
	for _, element := range list {
		if test(element) {
			n++
		}
	}
	return n
}
