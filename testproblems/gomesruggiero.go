package testproblems

import (
	"math"

	"github.com/rootbench/rootbench/algorithms"
	"github.com/rootbench/rootbench/internal/fmath"
	"github.com/rootbench/rootbench/internal/vec"
)

// gomesRuggiero returns the problems F_i = f_i(x) − f_i(x*) + [i odd], which
// x* = (0, 1, 0, 1, …) solves. Position i holds an odd index if i%2 == 0.
func gomesRuggiero() []Definition {
	solution := []string{"[0 1 ...]"}
	return family(Definition{
		ID: "gomes-ruggiero", Kind: algorithms.NCP, Sizes: Sizes{Default: 1000}, Provenance: confirmed,
		Source: "Tang, Zhou, Alcantara and Chen (2023), Tables 4 and 5",
	},
		Definition{
			ID: "a", Title: "Exponential", Formula: "F_i = exp(x_i), i odd\nF_i = exp(x_i) − exp(1), i even",
			Structure: diagonal, Roots: solution,
			Func: func(f, x []float64) {
				shift := [2]float64{0, -math.E}
				for i, e := range each(vec.Exp, x) {
					f[i] = e + shift[i%2]
				}
			},
			Jac: strictlyConvex1.Jac,
		},
		Definition{
			ID: "b", Title: "Sine less a square", Formula: "F_i = sin x_i − x_i² + 1, i odd\nF_i = sin x_i − x_i² − sin 1 + 1, i even",
			Notes:     "It has many solutions: each odd entry may be 0 or 1.409624, and each even one 0 or 1.",
			Structure: diagonal, Roots: solution,
			Func: func(f, x []float64) {
				shift := [2]float64{1, 1 - fmath.Sin(1)}
				for i, sin := range each(vec.Sin, x) {
					f[i] = sin - square(x[i]) + shift[i%2]
				}
			},
			Jac: diagonalOf(func(_, x float64) float64 { return fmath.Cos(x) - 2*x }),
		},
		Definition{
			ID: "c", Title: "Square", Formula: "F_i = x_i² − (−1)^i", Structure: diagonal, Roots: solution,
			Func: func(f, x []float64) {
				for i, v := range x {
					f[i] = v*v - alternating(i)
				}
			},
			Jac: func(j *jacobian, x []float64) { vec.Scale(j.Diagonal(0), x, 2) },
		},
		Definition{
			ID: "d", Title: "Square plus the next unknown",
			Formula:   "F_i = x_i² + x_{i+1} − [i even], i < n\nF_n = x_n² − (−1)^n",
			Structure: algorithms.Band(0, 1), Roots: solution,
			Func: func(f, x []float64) {
				last := len(x) - 1
				for i, v := range x[:last] {
					f[i] = v*v + x[i+1] - float64(i%2)
				}
				f[last] = square(x[last]) - alternating(last)
			},
			Jac: func(j *jacobian, x []float64) {
				vec.Scale(j.Diagonal(0), x, 2)
				vec.Fill(j.Diagonal(1), 1)
			},
		},
	)
}
