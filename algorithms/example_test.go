package algorithms_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/rootbench/rootbench/algorithms"
)

// A method is a loop over a Run. This one is the fixed-point iteration x − step·F(x).
func Example() {
	picard := &algorithms.Method{
		Name:   "picard",
		Params: []algorithms.Param{{Name: "step", Default: "1", Range: "(0, 2)", Meaning: "the step length"}},
		Iterate: func(r *algorithms.Run, v algorithms.Values) error {
			for x, z := r.Start(), r.NewPoint(); r.Next(x); x, z = z, x {
				for i, f := range x.F {
					z.X[i] = x.X[i] - v.Float("step")*f
				}
				r.Eval(z)
			}
			return nil
		},
	}
	solver, err := picard.With("step=0.6")
	if err != nil {
		log.Fatal(err)
	}
	problem := algorithms.Problem{Func: func(dst, x []float64) { dst[0] = x[0] - math.Cos(x[0]) }}
	result, err := algorithms.Solve(context.Background(), problem, []float64{1}, solver, algorithms.Settings{})
	fmt.Printf("%v %.6f %v\n", result.Solved, result.X, err)
	// Output: true [0.739085] <nil>
}
