package solve_test

import (
	"math"
	"slices"
	"testing"

	"github.com/rootbench/rootbench/algorithms"
	"github.com/rootbench/rootbench/algorithms/solve"
)

func scalar(f func(x float64) float64) func(dst, x []float64) {
	return func(dst, x []float64) { dst[0] = f(x[0]) }
}

// letdowns are the ways in which root finders let people down. A case without solutions has none.
var letdowns = []struct {
	name      string
	kind      algorithms.Kind
	f         func(dst, x []float64)
	start     []float64
	solutions [][]float64
	status    algorithms.Status // of every solver, if not empty
}{
	{name: "flat at the start", f: scalar(func(x float64) float64 { return x*x - 6*x }), start: []float64{3}, solutions: [][]float64{{0}, {6}}},
	{
		name: "singular Jacobian at the start", start: []float64{2, 2}, solutions: [][]float64{{2, -2}},
		f: func(dst, x []float64) { dst[0], dst[1] = (x[0]-2)*(x[0]-2), x[0]+x[1] },
	},
	{name: "no root", f: scalar(func(x float64) float64 { return math.Cos(x) + 3 }), start: []float64{1}},
	{name: "constant", f: scalar(func(float64) float64 { return 1 }), start: []float64{0}},
	{
		name: "the start is a root", f: scalar(func(x float64) float64 { return x * x * x }), start: []float64{0},
		solutions: [][]float64{{0}}, status: algorithms.Solved,
	},
	{name: "a trial leaves the domain", f: scalar(func(x float64) float64 { return math.Sqrt(x) - 0.1 }), start: []float64{4}, solutions: [][]float64{{0.01}}},
	{name: "not finite at the start", f: scalar(math.Log), start: []float64{-1}, status: algorithms.NonFiniteStart},
	{name: "finite at the start only", f: scalar(func(x float64) float64 { return 1 + math.Sqrt(-x*x) }), start: []float64{0}},
	{
		name: "extreme scale", start: []float64{0, 0}, solutions: [][]float64{{1, 2}},
		f: func(dst, x []float64) { dst[0], dst[1] = x[0]-1, 1e180*(x[1]-2) },
	},
	{name: "far start", f: scalar(func(x float64) float64 { return x*x*x + 2*x - 3 }), start: []float64{1e6}, solutions: [][]float64{{1}}},
	{name: "far root", f: scalar(func(x float64) float64 { return x/1e12 - 3 }), start: []float64{0}, solutions: [][]float64{{3e12}}},
	{name: "tiny root", f: scalar(func(x float64) float64 { return math.Log(x) + 30 }), start: []float64{1}, solutions: [][]float64{{math.Exp(-30)}}},
	{name: "Newton cycles", f: scalar(func(x float64) float64 { return x*x*x - 2*x + 2 }), start: []float64{0}, solutions: [][]float64{{-1.7692923542}}},
	{name: "Newton diverges", f: scalar(math.Atan), start: []float64{50}, solutions: [][]float64{{0}}},
	{name: "xf = 0 but f < 0", kind: algorithms.NCP, f: scalar(func(x float64) float64 { return 4*x - 1 }), start: []float64{0}, solutions: [][]float64{{0.25}}},
	{name: "infeasible", kind: algorithms.NCP, f: scalar(func(x float64) float64 { return -2*x - 3 }), start: []float64{1}},
	{name: "NCP not finite at the start", kind: algorithms.NCP, f: scalar(func(x float64) float64 { return math.Log(x - 2) }), start: []float64{1}, status: algorithms.NonFiniteStart},
}

func TestLetdowns(t *testing.T) {
	for _, c := range letdowns {
		for _, m := range solve.Methods() {
			solver, calls := must(m.With()), 0
			plain := algorithms.Problem{Kind: c.kind, Func: c.f}
			if solver.Check(plain, len(c.start)) != nil {
				continue
			}
			t.Run(c.name+"/"+m.Name, func(t *testing.T) {
				counted := algorithms.Problem{Kind: c.kind, Func: func(dst, x []float64) { calls++; c.f(dst, x) }}
				res := must(algorithms.Solve(t.Context(), counted, c.start, solver, algorithms.Settings{}))
				if res.Evaluations != calls {
					t.Errorf("%d evaluations reported, %d made", res.Evaluations, calls)
				}
				if slices.ContainsFunc(res.X, func(v float64) bool { return v-v != 0 }) {
					t.Fatalf("x = %v", res.X)
				}
				if r := residual(plain, res.X); res.Solved != (r <= 1e-8) || r == r && !(math.Abs(r-res.Residual) <= 1e-14*r) {
					t.Errorf("solved %v with residual %g, but it is %g", res.Solved, res.Residual, r)
				}
				if res.Status == algorithms.Panicked || res.Status == algorithms.Failed || !res.Solved && res.Message == "" {
					t.Errorf("status %s, message %q", string(res.Status), res.Message)
				}
				if c.status != "" && (res.Status != c.status || res.Iterations != 0) {
					t.Errorf("status %s after %d iterations, want %s at once", string(res.Status), res.Iterations, string(c.status))
				}
				right := slices.ContainsFunc(c.solutions, func(want []float64) bool {
					return slices.EqualFunc(res.X, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-3*max(math.Abs(b), 1) })
				})
				if res.Solved && !right || m.Name == "auto" && c.solutions != nil && !res.Solved {
					t.Errorf("x = %v (%s), want one of %v", res.X, string(res.Status), c.solutions)
				}
				again := must(algorithms.Solve(t.Context(), plain, c.start, solver, algorithms.Settings{}))
				if !slices.Equal(again.X, res.X) {
					t.Errorf("a second run gives %v, the first %v", again.X, res.X)
				}
			})
		}
	}
}
