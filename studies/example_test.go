package studies_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/rootbench/rootbench/bench"
	"github.com/rootbench/rootbench/studies"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// This writes the example study, runs it and judges it.
func Example() {
	dir := must(os.MkdirTemp("", "study"))
	defer func() { _ = os.RemoveAll(dir) }()
	must(studies.Export("", dir))

	study := must(studies.Load(filepath.Join(dir, "study.toml")))
	plan := must(study.Plan(studies.Options{Seed: 1, Reruns: 4}))
	set := must(plan.Execute(context.Background(), filepath.Join(dir, "out"), bench.Options{}))
	report := must(studies.Judge(set))

	fmt.Println(report.Tally.Plain[studies.Exact], "entries are exact")
	fmt.Println(report.Claims[0].Text, "It", report.Claims[0].Outcome)
	// Output:
	// 6 entries are exact
	// n-blm solves every case. It holds
}
