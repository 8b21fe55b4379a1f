package testproblems

import "github.com/rootbench/rootbench/internal/fmath"

func bvp() []Definition {
	return []Definition{{
		ID: "bvp/arctan", Title: "Two-point boundary value problem",
		Formula: "F_i = 2x_i − x_{i−1} − x_{i+1} + h²(arctan x_i − 1),  h = 1/(n + 1)", Notes: "It has one root.",
		Source: "Tang, Zhou and Sun (2022), equation 5.1", Provenance: printed,
		Sizes: Sizes{Min: 2, Default: 99}, Structure: definite(tridiagonal),
		Func: func(f, x []float64) {
			h := mesh(x)
			for i, v := range x {
				f[i] = 2*v - at(x, i-1) - at(x, i+1) + h*h*(fmath.Atan(v)-1)
			}
		},
		Jac: func(j *jacobian, x []float64) {
			d, h := offDiagonals(j, -1, -1), mesh(x)
			for i, v := range x {
				d[i] = 2 + h*h/(1+v*v)
			}
		},
	}}
}
