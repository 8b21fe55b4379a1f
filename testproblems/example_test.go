package testproblems_test

import (
	"fmt"
	"log"

	"github.com/rootbench/rootbench/testproblems"
)

func Example() {
	const n, seed = 4, 1
	problem, err := testproblems.Lookup("lacruz/f11")
	if err != nil {
		log.Fatal(err)
	}
	instance, err := problem.Instance(n, seed)
	if err != nil {
		log.Fatal(err)
	}
	start, err := testproblems.ParseStart("", "-e")
	if err != nil {
		log.Fatal(err)
	}
	x, err := start.Point(problem, n, seed)
	if err != nil {
		log.Fatal(err)
	}
	f := make([]float64, len(x))
	instance.New().Func(f, x)
	fmt.Println(problem.Title, f)
	// Output: Broyden tridiagonal [-0.5 0.5 0.5 -1.5]
}

func ExampleRegister() {
	err := testproblems.Register(testproblems.Definition{
		ID: "mine/cubic", Start: "2e",
		Func: func(f, x []float64) {
			for i, v := range x {
				f[i] = v*v*v - float64(i+1)
			}
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	problems, err := testproblems.Match("", "mine/*")
	fmt.Println(problems[0].Name, problems[0].Sizes.Default, err)
	// Output: mine/cubic 120 <nil>
}
