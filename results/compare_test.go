package results

import (
	"bytes"
	"slices"
	"testing"

	"golang.org/x/perf/benchfmt"
)

func TestCompare(t *testing.T) {
	times := func(scale float64) []float64 {
		return []float64{1.02 * scale, 0.99 * scale, scale, 1.01 * scale, 0.98 * scale, 1.03 * scale}
	}
	for name, c := range map[string]struct {
		edit       func(a, b *Record)
		kind       ChangeKind
		regression bool
	}{
		"nothing":          {func(_, b *Record) { b.Seconds, b.Build = 9, "y" }, "", false},
		"lost":             {func(_, b *Record) { b.Solved, b.Status = false, "stalled" }, OutcomeChanged, true},
		"gained":           {func(a, _ *Record) { a.Solved, a.Status = false, "stalled" }, OutcomeChanged, false},
		"more work":        {func(_, b *Record) { b.Evaluations = 1 }, CountsChanged, true},
		"less work":        {func(a, _ *Record) { a.Iterations = 1 }, CountsChanged, false},
		"fails later":      {func(a, b *Record) { a.Solved, b.Solved, b.Iterations = false, false, 5 }, CountsChanged, false},
		"bits":             {func(_, b *Record) { b.XHash = "1" }, BitsChanged, false},
		"twice as slow":    {func(a, b *Record) { a.RepeatSeconds, b.RepeatSeconds = times(1), times(2) }, TimeChanged, true},
		"a little slower":  {func(a, b *Record) { a.RepeatSeconds, b.RepeatSeconds = times(1), times(1.1) }, TimeChanged, false},
		"microseconds":     {func(a, b *Record) { a.RepeatSeconds, b.RepeatSeconds = times(1e-6), times(2e-6) }, TimeChanged, false},
		"faster":           {func(a, b *Record) { a.RepeatSeconds, b.RepeatSeconds = times(2), times(1) }, TimeChanged, false},
		"within the noise": {func(a, b *Record) { a.RepeatSeconds, b.RepeatSeconds = times(1), times(1.005) }, "", false},
	} {
		a, b := record("a", "x"), record("a", "x")
		c.edit(&a, &b)
		unsorted := slices.Clone(a.RepeatSeconds)
		changes := Compare(&Set{Records: []Record{a}}, &Set{Records: []Record{b}}, 0.25).Changes
		var got Change
		if len(changes) > 0 {
			got = changes[0]
		}
		if len(changes) > 1 || got.Kind != c.kind || got.Regression != c.regression || !slices.Equal(unsorted, a.RepeatSeconds) {
			t.Errorf("%s: changes %+v", name, changes)
		}
	}
}

func TestComparePairsRecurringRunsByTheirSettings(t *testing.T) {
	loose, tight := record("a", "x"), record("a", "x")
	loose.Key, loose.Tolerance, loose.Iterations = "", 1e-3, 2
	tight.Key, tight.Tolerance, tight.Iterations = "", 1e-9, 7
	if c := Compare(&Set{Records: []Record{loose, tight}}, &Set{Records: []Record{tight, loose}}, 0); c.Common != 2 || len(c.Changes) != 0 {
		t.Errorf("%+v", c)
	}
}

func TestAnUnfinishedSweepDoesNotPass(t *testing.T) {
	a, b := record("a", "x"), record("b", "x")
	c := Compare(&Set{Records: []Record{a, b}}, &Set{Missing: []Planned{{"a", a.ID}}}, 0)
	want := []Change{{a.ID, Unfinished, "solved → not run", true}, {b.ID, Removed, "solved", false}}
	if !slices.Equal(c.Changes, want) {
		t.Errorf("changes %+v", c.Changes)
	}
}

func TestBenchmarksReadBack(t *testing.T) {
	r, failed := record("a", "x"), record("b", "x")
	r.Start, r.Tolerance, r.Iterations, r.RepeatSeconds = "[1 5\n9]", 1e-8, 7, []float64{0.5, 0.25}
	failed.Solved = false
	var text bytes.Buffer
	written, err := WriteBenchmarks(&text, &Set{Records: []Record{r, failed}})
	must(t, err)
	var seconds []float64
	for reader := benchfmt.NewReader(&text, "export"); reader.Scan(); {
		switch line := reader.Result().(type) {
		case *benchfmt.SyntaxError:
			t.Fatal(line)
		case *benchfmt.Result:
			s, _ := line.Value("sec/op")
			seconds = append(seconds, s)
			if its, _ := line.Value("iterations"); its != 7 || line.Name.String() != "Solve/solver=s/problem=p.a/n=2/start=[1_5_9]/tol=1e-08/seed=1" {
				t.Errorf("%s with %g iterations", line.Name, its)
			}
		}
	}
	if written != 1 || !slices.Equal(seconds, r.RepeatSeconds) {
		t.Errorf("wrote %d runs with times %v", written, seconds)
	}
}
