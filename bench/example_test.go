package bench_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/rootbench/rootbench/bench"
	"github.com/rootbench/rootbench/results"
)

func Example() {
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()

	var catalog bench.Catalog
	runs, _, err := catalog.Expand(bench.Grid{
		Problems: []string{"lacruz/f16"},
		Sizes:    []int{100},
		Solvers:  []string{"newton", "df-sane"},
		Settings: results.Settings{Tolerance: 1e-8},
	})
	if err != nil {
		log.Fatal(err)
	}
	plan, err := catalog.Plan(runs)
	if err != nil {
		log.Fatal(err)
	}
	set, err := plan.Execute(context.Background(), dir, bench.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range set.Records {
		fmt.Println(r.ID, r.Status)
	}
	// Output:
	// lacruz/f16 n=100 start=default seed=1 newton solved
	// lacruz/f16 n=100 start=default seed=1 df-sane solved
}
