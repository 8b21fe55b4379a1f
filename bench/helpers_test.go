package bench

import (
	"math"
	"os"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/rootbench/rootbench/algorithms"
	"github.com/rootbench/rootbench/algorithms/solve"
	"github.com/rootbench/rootbench/results"
	"github.com/rootbench/rootbench/testproblems"
)

var (
	usual = results.Settings{Tolerance: 1e-8}
	// calls counts the runs of the method halve, and builds the instances of test/random.
	calls, builds atomic.Int64
)

// minusOne is F(x) = x − 1.
func minusOne(f, x []float64) {
	for i, v := range x {
		f[i] = v - 1
	}
}

// halve steps to x − F(x)/2. On test/line from 0 with n = 1, the residual of iteration k is 2⁻ᵏ.
func halve(r *algorithms.Run, _ algorithms.Values) error {
	calls.Add(1)
	for x, z := r.Start(), r.NewPoint(); r.Next(x); x, z = z, x {
		for i := range x.X {
			z.X[i] = x.X[i] - x.F[i]/2
		}
		r.Eval(z)
	}
	return nil
}

func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == solverArgument {
		actAsSolver()
		return
	}
	errs := []error{solve.Register(&algorithms.Method{Name: "halve", Iterate: halve})}
	for _, d := range []testproblems.Definition{
		{ID: "test/line", Func: minusOne, Structure: algorithms.Band(0, 0)},
		{ID: "test/even", Func: minusOne, Sizes: testproblems.Sizes{Multiple: 2}},
		{ID: "test/random", Random: true, Build: func(testproblems.Setup) testproblems.Instance {
			builds.Add(1)
			return func() algorithms.Problem { return algorithms.Problem{Func: minusOne} }
		}},
		{ID: "bad/panics", Func: func(_, _ []float64) { panic("no such luck") }},
		{ID: "bad/exits", Func: func(_, _ []float64) { runtime.Goexit() }},
		{ID: "bad/unbuildable", Build: func(testproblems.Setup) testproblems.Instance { panic("no such luck") }},
		{ID: "bad/hangs", Func: func(f, x []float64) {
			if minusOne(f, x); x[0] > 0.6 {
				select {}
			}
		}},
	} {
		d.Start = "0"
		errs = append(errs, testproblems.Register(d))
	}
	for _, err := range errs {
		if err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func grid(problems, solvers string, sizes ...int) Grid {
	return Grid{Problems: strings.Fields(problems), Solvers: strings.Fields(solvers), Sizes: sizes, Settings: usual}
}

func planOf(t testing.TB, c *Catalog, g Grid) *Plan {
	t.Helper()
	runs, _, err := c.Expand(g)
	must(t, err)
	plan, err := c.Plan(runs)
	must(t, err)
	return plan
}

// execute also requires that the folder reads back as the set that Execute returns.
func execute(t *testing.T, plan *Plan, dir string, o Options) *results.Set {
	t.Helper()
	set, err := plan.Execute(t.Context(), dir, o)
	must(t, err)
	stored, err := results.Read(dir)
	must(t, err)
	if d := cmp.Diff(set.Records, stored.Records, sameFloats, cmpopts.EquateEmpty()); d != "" || len(set.Missing) != len(stored.Missing) {
		t.Fatalf("returned and stored sets differ (missing %d and %d): %s", len(set.Missing), len(stored.Missing), d)
	}
	return set
}

// sameFloats knows that JSON has one null for all that is not finite.
var sameFloats = cmp.Options{
	cmp.Comparer(func(a, b float64) bool { return a == b || math.IsNaN(a-a) && math.IsNaN(b-b) }),
	cmp.Transformer("float", func(f results.Float) float64 { return float64(f) }),
}

var apartFromTimes = cmp.Options{
	sameFloats, cmpopts.EquateEmpty(),
	cmpopts.IgnoreFields(results.Record{}, "Seconds", "RepeatSeconds", "PipeSeconds"),
	cmpopts.SortSlices(func(a, b results.Record) bool { return a.Key < b.Key }),
}
