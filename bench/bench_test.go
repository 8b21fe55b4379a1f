package bench

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/rootbench/rootbench/algorithms"
	"github.com/rootbench/rootbench/algorithms/solve"
	"github.com/rootbench/rootbench/testproblems"
)

// BenchmarkSolve times solvers on problems that they all solve, without the harness.
func BenchmarkSolve(b *testing.B) {
	for _, g := range []Grid{
		grid("lacruz/f16 lacruz/f40 lacruz/f12", "n-blm lf-blm dogleg lm", 100, 1000),
		grid("lacruz/f16 lacruz/f40 lacruz/f12", "df-sane newton newton-krylov anderson auto", 100, 1000, 100_000),
	} {
		runs, _, err := new(Catalog).Expand(g)
		must(b, err)
		for _, run := range runs {
			name := fmt.Sprintf("solver=%s/problem=%s/n=%d", run.Solver, strings.ReplaceAll(run.Problem, "/", "."), run.N)
			b.Run(name, func(b *testing.B) { benchmarkRun(b, run) })
		}
	}
}

func benchmarkRun(b *testing.B, run Run) {
	p, err := testproblems.Lookup(run.Problem)
	must(b, err)
	instance, err := p.Instance(run.N, run.Seed)
	must(b, err)
	start, err := testproblems.ParseStart("", run.Start)
	must(b, err)
	x0, err := start.Point(p, run.N, run.Seed)
	must(b, err)
	solver, err := solve.Parse(run.Solver)
	must(b, err)
	problem := instance.New()
	var result algorithms.Result
	for b.Loop() {
		if result, err = algorithms.Solve(b.Context(), problem, x0, solver, algorithms.Settings{}); !result.Solved {
			b.Fatal(result.Status, err)
		}
	}
	b.ReportMetric(float64(result.Iterations), "iterations/op")
	b.ReportMetric(float64(result.Evaluations), "evaluations/op")
}

// BenchmarkOverhead sweeps tiny runs on one worker, from the grid to the records
// on disk. The overhead is the time a run, less the solve's own.
func BenchmarkOverhead(b *testing.B) {
	for _, count := range []int{100_000, 1_000_000} {
		b.Run(fmt.Sprintf("runs=%d", count), func(b *testing.B) {
			g := grid("lacruz/f16", "newton", 2)
			for seed := range uint64(count) {
				g.Seeds = append(g.Seeds, seed)
			}
			solving, held := 0.0, 0.0
			for b.Loop() {
				set, err := planOf(b, new(Catalog), g).Execute(b.Context(), b.TempDir(), Options{Jobs: 1})
				must(b, err)
				b.StopTimer()
				runtime.GC()
				var memory runtime.MemStats
				runtime.ReadMemStats(&memory)
				held = float64(memory.HeapAlloc)
				for _, r := range set.Records {
					solving += r.Seconds
				}
				b.StartTimer()
			}
			b.ReportMetric((b.Elapsed().Seconds()-solving)*1e6/float64(b.N*count), "overhead-µs/run")
			b.ReportMetric(held/float64(count), "held-B/run")
		})
	}
}
