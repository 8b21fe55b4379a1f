package results_test

import (
	"fmt"
	"log"

	"github.com/rootbench/rootbench/results"
)

// Every version must open testdata/format1 as it is. Never write it anew.
func ExampleRead() {
	set, err := results.Read("testdata/format1")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("format", set.Manifest.Format, "with", len(set.Records), "records; missing:", set.Missing[0].ID)
	for _, r := range set.Records[:3] {
		fmt.Printf("%v: %s, %d iterations, residual %.2g, %d curve points, %d times\n",
			r.ID, r.Status, r.Iterations, r.Residual, len(r.Curve), len(r.RepeatSeconds))
	}
	// Output:
	// format 1 with 7 records; missing: lacruz/f16 n=4 start=-2e seed=1 n-blm
	// lacruz/f10 n=4 start=default seed=1 newton: solved, 7 iterations, residual 1.8e-09, 8 curve points, 2 times
	// lacruz/f10 n=4 start=default seed=1 n-blm: solved, 8 iterations, residual 1.7e-12, 9 curve points, 2 times
	// lacruz/f10 n=4 start=-2e seed=1 newton: nonfinite-start, 0 iterations, residual NaN, 1 curve points, 2 times
}
