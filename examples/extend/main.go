// This program is rootbench with one more method and one more problem:
//
//	go mod tidy
//	go run . run --problems 'mine/*,lacruz/f16' --sizes 10,100 --solvers richardson:step=0.3,df-sane
package main

import (
	"log"

	"github.com/rootbench/rootbench/algorithms"
	"github.com/rootbench/rootbench/algorithms/solve"
	"github.com/rootbench/rootbench/cmd/rootbench/cli"
	"github.com/rootbench/rootbench/testproblems"
)

var richardson = &algorithms.Method{
	Name:    "richardson",
	Summary: "the fixed-point iteration x ← x − step·F(x)",
	Params:  []algorithms.Param{{Name: "step", Default: "0.2", Range: "(0, inf)", Meaning: "the step length"}},
	Iterate: func(r *algorithms.Run, v algorithms.Values) error {
		step := v.Float("step")
		for x, z := r.Start(), r.NewPoint(); r.Next(x); x, z = z, x {
			for i := range x.X {
				z.X[i] = x.X[i] - step*x.F[i]
			}
			r.Eval(z)
		}
		return nil
	},
}

var cubic = testproblems.Definition{
	ID:        "mine/cubic",
	Formula:   "F_i = x_i³ + x_i − 2",
	Start:     "0",
	Roots:     []string{"e"},
	Structure: algorithms.Band(0, 0),
	Func: func(f, x []float64) {
		for i, v := range x {
			f[i] = v*v*v + v - 2
		}
	},
}

func main() {
	if err := solve.Register(richardson); err != nil {
		log.Fatal(err)
	}
	if err := testproblems.Register(cubic); err != nil {
		log.Fatal(err)
	}
	cli.Main()
}
