package testproblems

import (
	"math"

	"github.com/rootbench/rootbench/algorithms"
	"github.com/rootbench/rootbench/internal/fmath"
	"github.com/rootbench/rootbench/internal/linalg"
	"github.com/rootbench/rootbench/internal/vec"
)

func piecewise() []Definition {
	const (
		contact    = "F = Tx + q,  q_i = (−1)^i,  T_ij = t(|i − j|)\n"
		unknownRow = "No choice of w or γ reproduces the printed rows."
	)
	return family(Definition{
		ID: "piecewise", Kind: algorithms.NCP, Sizes: Sizes{Default: 100}, Start: "e", Provenance: confirmed,
		Source: "Yu, Wang and Su (2020), Examples 1 to 13",
	},
		Definition{
			ID: "01", Title: "Tridiagonal LCP", Formula: "F_i = −x_{i−1} + 4x_i − x_{i+1} − 1", Notes: "F = 0 at the solution.",
			Structure: affine(definite(tridiagonal)),
			Build: func(s Setup) Instance {
				return bandedToeplitz([]float64{4, -1}, tabulate(s.N, func(int) float64 { return -1 }))
			},
		},
		smallLinear([][]float64{{0, 1, 0}, {0, 0, 1}, {0, -1, 1}}, []float64{0, 0, 1}, Definition{
			ID: "02", Title: "LCP with two segments of solutions", Formula: "F = (x_2, x_3, −x_2 + x_3 + 1)",
			Notes: "The solutions are (0, λ, 0) for 0 ≤ λ ≤ 1, and (λ, 0, 0) for λ ≥ 0.", Roots: []string{"[0 1 0]", "[1 0 0]"},
		}),
		smallLinear([][]float64{
			{2, 0, -1, 0, 1, 3, 0},
			{0, 1, 0, 0, 2, 1, -1},
			{-1, 0, 2, 1, 1, 2, -4},
			{0, 0, 1, 1, 1, -1, 0},
			{-1, -2, -1, -1, 0, 0, 0},
			{-3, -1, -2, 1, 0, 0, 0},
			{0, 1, 4, 0, 0, 0, 0},
		}, []float64{-1, -3, 1, -1, 5, 4, -1.5}, Definition{
			ID: "03", Title: "LCP of a quadratic program", Notes: "One printed row confirms it.", Roots: []string{"[3/11 23/11 0 6/11 5/11 0 0]"},
			Formula: `F_1 = 2x_1 − x_3 + x_5 + 3x_6 − 1
F_2 = x_2 + 2x_5 + x_6 − x_7 − 3
F_3 = −x_1 + 2x_3 + x_4 + x_5 + 2x_6 − 4x_7 + 1
F_4 = x_3 + x_4 + x_5 − x_6 − 1
F_5 = −x_1 − 2x_2 − x_3 − x_4 + 5
F_6 = −3x_1 − x_2 − 2x_3 + x_4 + 4
F_7 = x_2 + 4x_3 − 1.5`,
		}),
		Definition{
			ID: "04", Title: "Degenerate cubic", Provenance: recalled, Sizes: fixed(4), Roots: []string{"[2 0 1 0]"},
			Formula: "F = (x_1³ − 8, x_2 − x_3 + x_2³ + 3, x_2 + x_3 + 2x_3³ − 3, x_4 + 2x_4³)",
			Func: func(f, x []float64) {
				a, b, c, d := x[0], x[1], x[2], x[3]
				f[0], f[1], f[2], f[3] = cube(a)-8, b-c+cube(b)+3, b+c+2*cube(c)-3, d+2*cube(d)
			},
			Jac: blocksOf(4, func(a, b, c, d float64) block {
				return block{{3 * a * a}, {0, 1 + 3*b*b, -1}, {0, 1, 1 + 6*c*c}, {0, 0, 0, 1 + 6*d*d}}
			}),
		},
		kojimaShindo.as("05").marked(recalled),
		modifiedMathiesen.as("06").marked(recalled),
		Definition{
			ID: "07", Title: "Exponential", Provenance: substitute, Formula: "F_i = exp(x_i) − 1, i < n\nF_n = exp(x_n) + x_n − 1",
			Notes:     "It has xᵀF ≥ 0 everywhere while the paper prints negative values, so it cannot be the paper's problem.",
			Structure: diagonal, Roots: []string{"0"},
			Func: func(f, x []float64) {
				strictlyConvex1.Func(f, x)
				f[len(x)-1] += x[len(x)-1]
			},
			Jac: func(j *jacobian, x []float64) {
				strictlyConvex1.Jac(j, x)
				j.Add(len(x)-1, len(x)-1, 1)
			},
		},
		Definition{
			ID: "08", Title: "Diagonal LCP", Formula: "F_i = (i/n)x_i − 1", Structure: affine(definite(diagonal)), Roots: []string{"n/i"},
			Func: func(f, x []float64) {
				for i, v := range x {
					f[i] = index(i)/float64(len(x))*v - 1
				}
			},
			Jac: func(j *jacobian, x []float64) {
				for i := range x {
					j.Set(i, i, index(i)/float64(len(x)))
				}
			},
		},
		fiveFirms.as("09").marked(recalled).from("20e", "").noting(unknownRow),
		tenFirms.as("10").marked(sourced).from("20e", "").noting(unknownRow),
		Definition{
			ID: "11", Title: "Contact, algebraic decay", Formula: contact + "t(m) = 2(1 + m)^(−1.2)",
			Structure: affine(definite(products)), Cost: convolutionCost,
			Build: fullToeplitz(func(m int) float64 { return 2 * fmath.Pow(index(m), -1.2) }),
		},
		Definition{
			ID: "12", Title: "Contact, geometric decay", Formula: contact + "t(m) = 2^(−m)",
			Structure: affine(definite(products)), Cost: convolutionCost,
			Build: fullToeplitz(func(m int) float64 { return math.Ldexp(1, -m) }),
		},
		Definition{
			ID: "13", Title: "Contact, banded", Formula: contact + "t = (19/8 + 1/n, −1/2, −1/4, 1/16, 0, …)",
			Structure: affine(definite(algorithms.Band(3, 3))),
			Build: func(s Setup) Instance {
				return bandedToeplitz([]float64{19.0/8 + 1/float64(s.N), -0.5, -0.25, 0.0625}, tabulate(s.N, alternating))
			},
		},
	)
}

// bandedToeplitz returns F = Tx + q for T_ij = t[|i − j|].
func bandedToeplitz(t, q []float64) Instance {
	return stateless(func(f, x []float64) {
		n := len(x)
		vec.Scale(f, x, t[0])
		for k := 1; k < min(len(t), n); k++ {
			vec.Axpy(f[k:], x[:n-k], t[k])
			vec.Axpy(f[:n-k], x[k:], t[k])
		}
		vec.Add(f, f, q)
	}, func(j *jacobian, _ []float64) {
		for k, v := range t {
			vec.Fill(j.Diagonal(k), v)
			vec.Fill(j.Diagonal(-k), v)
		}
	})
}

// fullToeplitz builds F_i = Σ_j t(|i − j|)·x_j + (−1)^i, with products by FFT.
func fullToeplitz(t func(m int) float64) func(Setup) Instance {
	return func(s Setup) Instance {
		matrix := linalg.NewToeplitz(s.N, func(k int) float64 { return t(max(k, -k)) })
		main, q := make([]float64, s.N), tabulate(s.N, alternating)
		vec.Fill(main, t(0))
		return func() algorithms.Problem {
			times := matrix.Product()
			return linearProducts(times, times, main, q)
		}
	}
}

// smallLinear completes F = Mx + q for a matrix given by its rows.
func smallLinear(m [][]float64, q []float64, d Definition) Definition {
	d.Sizes, d.Structure = fixed(len(q)), algorithms.Structure{Constant: true}
	d.Func = func(f, x []float64) {
		for i, row := range m {
			f[i] = vec.Dot(row, x) + q[i]
		}
	}
	d.Jac = func(j *jacobian, _ []float64) {
		for i, row := range m {
			copy(j.Row(i), row)
		}
	}
	return d
}
