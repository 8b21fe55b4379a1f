package profiles_test

import (
	"fmt"
	"log"

	"github.com/rootbench/rootbench/profiles"
)

func Example() {
	const table = `problem,Newton,Broyden
p1,5,12
p2,7,F
p3,20,10
p4,4,6`
	costs, _, err := profiles.Parse("iterations.csv", []byte(table), profiles.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	p, err := profiles.Performance(costs)
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range p.Curves {
		fmt.Printf("%s: best on %.2f, within twice the best on %.2f, solves %.2f\n", c.Solver, c.Efficiency(), c.At(2), c.Robustness())
	}
	// Output:
	// Broyden: best on 0.25, within twice the best on 0.50, solves 0.75
	// Newton: best on 0.75, within twice the best on 1.00, solves 1.00
}
