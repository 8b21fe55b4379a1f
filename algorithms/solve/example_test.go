package solve_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rootbench/rootbench/algorithms"
	"github.com/rootbench/rootbench/algorithms/solve"
)

// Where the circle of radius 5 meets the line y = x + 1.
func ExampleEquations() {
	f := func(dst, x []float64) {
		dst[0] = x[0]*x[0] + x[1]*x[1] - 25
		dst[1] = x[1] - x[0] - 1
	}
	result, err := solve.Equations(context.Background(), f, []float64{1, 1})
	if err != nil || !result.Solved {
		log.Fatal(err, result.Message)
	}
	fmt.Printf("%.4f\n", result.X)
	// Output: [3.0000 4.0000]
}

// The minimum of (x − 2)² + (y + 1)² over x, y ≥ 0 solves the NCP of its gradient.
func ExampleNCP() {
	gradient := func(dst, x []float64) {
		dst[0] = 2 * (x[0] - 2)
		dst[1] = 2 * (x[1] + 1)
	}
	result, err := solve.NCP(context.Background(), gradient, []float64{1, 1})
	if err != nil || !result.Solved {
		log.Fatal(err, result.Message)
	}
	fmt.Printf("%.4f\n", result.X)
	// Output: [2.0000 0.0000]
}

// A declared band makes a Jacobian cost three evaluations, whatever the size.
func ExampleProblem() {
	const n = 100000
	chain := algorithms.Problem{
		Structure: algorithms.Band(1, 1),
		Func: func(dst, x []float64) {
			for i, v := range x {
				dst[i] = v*v*v + 2*v - 8
				if i > 0 {
					dst[i] -= x[i-1]
				}
				if i < n-1 {
					dst[i] -= x[i+1]
				}
			}
		},
	}
	result, err := solve.Problem(context.Background(), chain, make([]float64, n), "newton", algorithms.Settings{Tolerance: 1e-10})
	if err != nil || !result.Solved {
		log.Fatal(err, result.Message)
	}
	fmt.Printf("%.4f in the middle\n", result.X[n/2])
	// Output: 2.0000 in the middle
}
