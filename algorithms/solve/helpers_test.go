package solve_test

import (
	"math"
	"testing"

	"github.com/rootbench/rootbench/algorithms"
	"github.com/rootbench/rootbench/algorithms/solve"
	"github.com/rootbench/rootbench/testproblems"
)

// exact is the tolerance that only an exact root meets.
const exact = math.SmallestNonzeroFloat64

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// build returns a registered problem and a start, both of seed 1. Size 0 is the default size.
func build(name string, n int, start string) (algorithms.Problem, []float64) {
	p := must(testproblems.Lookup(name))
	if n == 0 {
		n = p.Sizes.Default
	}
	return must(p.Instance(n, 1)).New(), must(must(testproblems.ParseStart("", start)).Point(p, n, 1))
}

// A step is one iterate of a trace.
type step struct {
	evaluations int
	own         float64
	notes       map[string]float64
}

// traced solves a registered problem with seed 1, and returns the trace too.
func traced(t *testing.T, name string, n int, start, solver string, s algorithms.Settings) (algorithms.Result, []step) {
	t.Helper()
	var trace []step
	s.Seed, s.Trace = 1, func(it algorithms.Iterate) {
		notes := map[string]float64{}
		for _, note := range it.Notes {
			notes[note.Name] = note.Value
		}
		trace = append(trace, step{it.Evaluations, it.Own, notes})
	}
	p, x0 := build(name, n, start)
	return must(solve.Problem(t.Context(), p, x0, solver, s)), trace
}

func within(t *testing.T, what string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Errorf("%s is %.10g, want %.10g", what, got, want)
	}
}

// residual measures x as the problem's kind says, without the driver.
func residual(p algorithms.Problem, x []float64) float64 {
	f, norm := make([]float64, len(x)), 0.0
	p.Func(f, x)
	for i, v := range f {
		switch p.Kind {
		case algorithms.NCP:
			v = min(v, x[i])
		case algorithms.Inequalities:
			v = max(v, 0)
		}
		norm = math.Hypot(norm, v)
	}
	return norm
}
