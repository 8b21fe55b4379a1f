package testproblems

import (
	"math"

	"github.com/rootbench/rootbench/algorithms"
	"github.com/rootbench/rootbench/internal/fmath"
	"github.com/rootbench/rootbench/internal/linalg"
	"github.com/rootbench/rootbench/internal/vec"
)

// This file has the functions that both lacruz and zhang-peng hold, the one as
// equations and the other as complementarity problems.

// expMinusOne stores exp(x) − 1, as written and not by expm1.
func expMinusOne(f, x []float64) {
	vec.Exp(f, x)
	plus(f, f, -1)
}

var strictlyConvex1 = Definition{
	Title: "Strictly convex 1", Formula: "F_i = exp(x_i) − 1",
	Structure: diagonal, Roots: []string{"0"},
	Func: chunked(expMinusOne),
	Jac:  func(j *jacobian, x []float64) { vec.Exp(j.Diagonal(0), x) },
}

// tenths returns the weights i/10. A table of them is faster than dividing.
func tenths(n int) []float64 { return tabulate(n, func(i int) float64 { return index(i) / 10 }) }

var strictlyConvex2 = Definition{
	Title: "Strictly convex 2", Formula: "F_i = (i/10)(exp(x_i) − 1)",
	Structure: diagonal, Roots: []string{"0"},
	Build: func(s Setup) Instance {
		w := tenths(s.N)
		return stateless(func(f, x []float64) {
			for lo, hi := range chunks(len(x)) {
				expMinusOne(f[lo:hi], x[lo:hi])
				vec.Mul(f[lo:hi], f[lo:hi], w[lo:hi])
			}
		}, func(j *jacobian, x []float64) {
			d := j.Diagonal(0)
			vec.Exp(d, x)
			vec.Mul(d, d, w)
		})
	},
}

// expChain returns the instance of F_i = w_i·(exp(x_i) + x_{i−1} − 1).
//
//go:noinline
func expChain(w []float64) Instance {
	return stateless(func(f, x []float64) {
		for lo, hi := range chunks(len(x)) {
			part, second := f[lo:hi], max(lo, 1)
			vec.Exp(part, x[lo:hi])
			vec.Add(f[second:hi], f[second:hi], x[second-1:hi-1])
			vec.Mul(part, plus(part, part, -1), w[lo:hi])
		}
	}, func(j *jacobian, x []float64) {
		d := j.Diagonal(0)
		vec.Exp(d, x)
		vec.Mul(d, d, w)
		copy(j.Diagonal(-1), w)
	})
}

var exponential2 = Definition{
	Title: "Exponential 2", Formula: "F_1 = exp(x_1) − 1\nF_i = (i/10)(exp(x_i) + x_{i−1} − 1), i ≥ 2",
	Structure: lowerBidiagonal, Roots: []string{"0"},
	Build: func(s Setup) Instance {
		w := tenths(s.N)
		w[0] = 1
		return expChain(w)
	},
}

var broydenTridiagonal = Definition{
	Title: "Broyden tridiagonal", Formula: "F_i = (3 − x_i/2)x_i − x_{i−1} − 2x_{i+1} + 1",
	Structure: tridiagonal,
	Func: func(f, x []float64) {
		for lo, hi := range chunks(len(x)) {
			rows := f[lo:hi]
			vec.Scale(rows, x[lo:hi], -0.5)
			vec.Mul(rows, plus(rows, rows, 3), x[lo:hi])
			addNeighbours(rows, x, lo, -1, -2)
			plus(rows, rows, 1)
		}
	},
	Jac: func(j *jacobian, x []float64) {
		d := offDiagonals(j, -1, -2)
		for i, v := range x {
			d[i] = 3 - v
		}
	},
}

var trigexp = Definition{
	Title: "Trigexp",
	Formula: `F_1 = 3x_1³ + 2x_2 − 5 + S_1
F_i = −x_{i−1}E_i + x_i(4 + 3x_i²) + 2x_{i+1} + S_i − 8, 1 < i < n
F_n = −x_{n−1}E_n + 4x_n − 3
S_i = sin(x_i − x_{i+1})·sin(x_i + x_{i+1}),  E_i = exp(x_{i−1} − x_i)`,
	Structure: tridiagonal, Roots: []string{"e"},
	Func: func(f, x []float64) {
		var differences, sums, exps buffer
		n := len(x)
		for lo, hi := range chunks(n - 2) {
			left, mid, right := x[lo:hi], x[lo+1:hi+1], x[lo+2:hi+2]
			d, s, e, rows := differences[:len(mid)], sums[:len(mid)], exps[:len(mid)], f[lo+1:hi+1]
			vec.Sub(d, mid, right)
			vec.Add(s, mid, right)
			vec.Sub(e, left, mid)
			vec.Sin(d, d)
			vec.Sin(s, s)
			vec.Exp(e, e)
			for k, v := range mid {
				rows[k] = -left[k]*e[k] + v*(4+3*v*v) + 2*right[k] + d[k]*s[k] - 8
			}
		}
		f[0] = 3*cube(x[0]) + 2*x[1] - 5 + fmath.Sin(x[0]-x[1])*fmath.Sin(x[0]+x[1])
		f[n-1] = -x[n-2]*fmath.Exp(x[n-2]-x[n-1]) + 4*x[n-1] - 3
	},
	Jac: func(j *jacobian, x []float64) {
		lower, d, upper := diagonals(j)
		n := len(x)
		vec.Sub(lower[1:], x[:n-1], x[1:])
		vec.Exp(lower[1:], lower[1:]) // E_i
		vec.Scale(upper, x, 2)
		vec.Sin(upper, upper) // S_i = (cos 2x_{i+1} − cos 2x_i)/2
		for i, v := range x {
			if i > 0 {
				d[i] = x[i-1]*lower[i] + 4
				lower[i] *= -(1 + x[i-1])
			}
			if i < n-1 {
				d[i] += 9*v*v + upper[i]
				upper[i] = 2 - upper[i+1]
			}
		}
	},
}

// neighbourMeans stores h·(x_{i−1} + x_i + x_{i+1}) in dst, for the positions from lo on.
func neighbourMeans(dst, x []float64, lo int) {
	copy(dst, x[lo:])
	addNeighbours(dst, x, lo, 1, 1)
	vec.Scale(dst, dst, mesh(x))
}

var tridiagonalExponential = Definition{
	Title: "Tridiagonal exponential", Formula: "F_i = x_i − exp(cos(h(x_{i−1} + x_i + x_{i+1}))),  h = 1/(n + 1)",
	Structure: tridiagonal,
	Func: func(f, x []float64) {
		for lo, hi := range chunks(len(x)) {
			t := f[lo:hi]
			neighbourMeans(t, x, lo)
			vec.Cos(t, t)
			vec.Exp(t, t)
			vec.Sub(t, x[lo:hi], t)
		}
	},
	Jac: func(j *jacobian, x []float64) {
		lower, d, upper := diagonals(j)
		neighbourMeans(d, x, 0)
		vec.Sin(lower, d)
		vec.Cos(d, d)
		h := mesh(x)
		for i, e := range each(vec.Exp, d) {
			w := h * lower[i] * e
			lower[i], d[i], upper[i] = w, 1+w, w
		}
	},
}

var chandrasekhar = Definition{
	Title:   "Chandrasekhar H-equation",
	Formula: "F_i = x_i − 1/(1 − (c/2n)·Σ_j μ_i x_j/(μ_i + μ_j)),  μ_i = (i − ½)/n",
	Notes:   "F has poles. The sum is a product with the Hilbert matrix, taken by FFT.",
	Params:  []algorithms.Param{{Name: "c", Default: "0.9", Range: "[0, 1]", Meaning: "the albedo; the Jacobian is singular at the root for c = 1"}},

	Structure: products, Cost: convolutionCost, Build: buildChandrasekhar,
}

func convolutionCost(n int) Cost {
	work := 25 * float64(n) * math.Log2(float64(2*n))
	return Cost{Shared: vectors(10, n), PerRun: vectors(14, n), Build: work, Evaluation: work}
}

// buildChandrasekhar writes the denominator as D = 1 − k∘Hx, with H_ij = 1/(i + j − 1).
func buildChandrasekhar(s Setup) Instance {
	n, c := s.N, s.Values.Float("c")
	k := tabulate(n, func(i int) float64 { return c * (index(i) - 0.5) / float64(2*n) })
	hilbert := newHilbert(n)
	return func() algorithms.Problem {
		times := hilbert()
		var scale, main []float64 // k/D², and the diagonal
		mul := func(dst, v []float64) {
			times(dst, v)
			vec.Mul(dst, dst, scale)
			vec.Sub(dst, v, dst)
		}
		var scaled []float64
		mulTrans := func(dst, v []float64) {
			vec.Mul(scaled, v, scale)
			times(dst, scaled)
			vec.Sub(dst, v, dst)
		}
		return algorithms.Problem{
			Func: func(f, x []float64) {
				times(f, x)
				for i, v := range x {
					f[i] = v - 1/(1-k[i]*f[i])
				}
			},
			Jac: func(j *jacobian, x []float64) {
				if scale == nil {
					linalg.Vectors(n, &scale, &main, &scaled)
				}
				times(scale, x)
				for i, sum := range scale {
					scale[i] = k[i] / square(1-k[i]*sum)
					main[i] = 1 - scale[i]/float64(2*i+1)
				}
				j.SetProducts(mul, mulTrans, main)
			},
		}
	}
}

// newHilbert returns a maker of products with the Hilbert matrix of order n.
func newHilbert(n int) func() linalg.Product {
	const direct = 256 // up to this order, n dot products are faster than the FFT
	reciprocal := func(t int) float64 { return 1 / index(t) }
	if n > direct {
		return linalg.NewHankel(n, reciprocal).Product
	}
	table := tabulate(2*n-1, reciprocal)
	return func() linalg.Product {
		return func(dst, v []float64) {
			for i := range dst {
				dst[i] = vec.Dot(table[i:i+n], v)
			}
		}
	}
}
