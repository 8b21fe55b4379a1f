package testproblems

import (
	"math"

	"github.com/rootbench/rootbench/algorithms"
	"github.com/rootbench/rootbench/internal/fmath"
	"github.com/rootbench/rootbench/internal/vec"
)

func zhangPeng() []Definition {
	const degenerate = "The solution is degenerate: F = 0 there too."
	const flat = degenerate + " The Jacobian vanishes there, so a small residual allows a large error."
	zero := []string{"0"}
	printed14 := broydenTridiagonal.as("14").noting("The printed counts of Example 5.14 do not fit this formula; see zhang-peng/14-dot.")
	printed14.Roots = zero
	return family(Definition{
		ID: "zhang-peng", Kind: algorithms.NCP, Sizes: Sizes{Min: 2, Default: 5000}, Start: "rand",
		Source: "Zhang and Peng (2020), Examples 5.1 to 5.15", Provenance: printed,
	},
		onGrid(1, 1, func(i int, x float64) (float64, float64) { return x/(1+x) + alternating(i), 1 / square(1+x) }, Definition{
			ID: "01", Title: "Five-point Laplacian with a rational term", Formula: "F_i = (Ax)_i + x_i/(1 + x_i) + (−1)^i,  l = u = 1",
		}),
		onGrid(1.5, 0.5, func(i int, x float64) (float64, float64) { return fmath.Atan(x) - alternating(i), 1 / (1 + x*x) }, Definition{
			ID: "02", Title: "Five-point convection with arctan", Formula: "F_i = (Ax)_i + arctan x_i − (−1)^i,  l = 1.5,  u = 0.5",
			Notes: "The printed tables cannot tell A from its transpose.",
		}),
		Definition{
			ID: "03", Title: "Second difference with exp", Formula: "F_i = 2x_i − x_{i−1} − x_{i+1} + exp(x_i) − 1", Notes: degenerate,
			Structure: definite(tridiagonal), Roots: zero,
			Func: func(f, x []float64) {
				for i, e := range each(vec.Exp, x) {
					f[i] = 2*x[i] - at(x, i-1) - at(x, i+1) + e - 1
				}
			},
			Jac: func(j *jacobian, x []float64) {
				d := offDiagonals(j, -1, -1)
				vec.Exp(d, x)
				plus(d, d, 2)
			},
		},
		tridiagonalExponential.as("04"),
		Definition{
			ID: "05", Title: "x − sin x", Formula: "F_i = x_i − sin x_i", Notes: flat, Structure: diagonal, Roots: zero,
			Func: chunked(func(f, x []float64) {
				vec.Sin(f, x)
				vec.Sub(f, x, f)
			}),
			Jac: diagonalOf(func(_, x float64) float64 { return 1 - fmath.Cos(x) }),
		},
		Definition{
			ID: "06", Title: "Minimum of powers", Formula: "F_i = min(min(|x_i|, x_i²), max(|x_i|, x_i³))", Notes: flat,
			Structure: diagonal, Roots: zero,
			Func: func(f, x []float64) {
				for i, v := range x {
					f[i] = min(math.Abs(v), v*v) // the maximum is never below |x_i|
				}
			},
			Jac: diagonalOf(func(_, x float64) float64 {
				if math.Abs(x) < 1 {
					return 2 * x
				}
				return math.Copysign(1, x)
			}),
		},
		strictlyConvex1.as("07").noting(degenerate),
		Definition{
			ID: "08", Title: "Quadratic with a mean", Formula: "F_i = x_i − x_i²/n + Σ_j x_j/n + i",
			Structure: plusRank(diagonal, 1), Roots: zero,
			Func: func(f, x []float64) {
				n := float64(len(x))
				mean := vec.Sum(x) / n
				for i, v := range x {
					f[i] = v - v*v/n + mean + index(i)
				}
			},
			Jac: func(j *jacobian, x []float64) {
				d, n := j.Diagonal(0), float64(len(x))
				vec.Scale(d, x, -2/n)
				plus(d, d, 1)
				u, v := j.Outer(0)
				vec.Fill(u, 1/n)
				vec.Fill(v, 1)
			},
		},
		Definition{
			ID: "09", Title: "Exponential chain", Formula: "F_i = exp(x_i) + x_{i−1} − 1", Notes: degenerate,
			Structure: lowerBidiagonal, Roots: zero,
			Build: func(s Setup) Instance { return expChain(tabulate(s.N, func(int) float64 { return 1 })) },
		},
		Definition{
			ID: "10", Title: "x − sin |x|", Formula: "F_i = x_i − sin |x_i|", Notes: flat + " For x ≥ 0 it is zhang-peng/05.",
			Structure: diagonal, Roots: zero,
			Func: chunked(func(f, x []float64) {
				vec.Abs(f, x)
				vec.Sin(f, f)
				vec.Sub(f, x, f)
			}),
			Jac: diagonalOf(func(_, x float64) float64 {
				if x < 0 {
					return 1 + fmath.Cos(x)
				}
				return 1 - fmath.Cos(x)
			}),
		},
		exponential2.as("11").noting(degenerate),
		strictlyConvex2.as("12").noting(degenerate),
		trigexp.as("13"),
		printed14,
		innerProduct14,
		chandrasekhar.as("15"),
	)
}

var innerProduct14 = Definition{
	ID: "14-dot", Title: "Broyden tridiagonal with an inner product", Provenance: confirmed,
	Formula: "F_i = Σ_j (3 − x_j/2)x_j − x_{i−1} − 2x_{i+1} + 1",
	Notes:   "This reading of Example 5.14 is not printed. It was fitted: it gives the printed counts, and zhang-peng/14 does not.",

	Structure: plusRank(tridiagonal, 1), Roots: []string{"0"},
	Func: func(f, x []float64) {
		sum := 3*vec.Sum(x) - vec.Dot(x, x)/2
		for lo, hi := range chunks(len(x)) {
			vec.Scale(f[lo:hi], ones[:hi-lo], sum+1)
			addNeighbours(f[lo:hi], x, lo, -1, -2)
		}
	},
	Jac: func(j *jacobian, x []float64) {
		offDiagonals(j, -1, -2)
		u, v := j.Outer(0)
		vec.Fill(u, 1)
		vec.Scale(v, x, -1)
		plus(v, v, 3)
	},
}

// A fivePoint is the matrix A of a square grid, with the weights of the
// neighbours that come earlier and later in the order of the unknowns.
type fivePoint struct{ earlier, later float64 }

func (a fivePoint) structure(n int) algorithms.Structure {
	s := algorithms.Band(side(n), side(n))
	s.Definite = a.earlier == a.later
	return s
}

// mul stores A·x in f.
func (a fivePoint) mul(f, x []float64) {
	m := side(len(x))
	for first := 0; first < len(x); first += m {
		row := x[first : first+m]
		for c, v := range row {
			i := first + c
			f[i] = 4*v - a.earlier*(at(row, c-1)+at(x, i-m)) - a.later*(at(row, c+1)+at(x, i+m))
		}
	}
}

// store stores A, of order n, in j and returns the main diagonal.
func (a fivePoint) store(j *jacobian, n int) []float64 {
	m := side(n)
	vec.Fill(offDiagonals(j, -a.earlier, -a.later), 4)
	lower, d, upper := diagonals(j)
	for first := 0; first < n; first += m {
		lower[first], upper[first+m-1] = 0, 0
	}
	vec.Fill(j.Diagonal(-m), -a.earlier)
	vec.Fill(j.Diagonal(m), -a.later)
	return d
}

// onGrid completes F_i = (Ax)_i + term(i, x_i).
func onGrid(earlier, later float64, term func(i int, x float64) (value, slope float64), d Definition) Definition {
	a := fivePoint{earlier, later}
	d.Formula += "\n(Ax)_i = 4X(r, c) − l(X(r, c−1) + X(r−1, c)) − u(X(r, c+1) + X(r+1, c))" +
		"\nX(r, c) = x_i for i = (r − 1)m + c on an m × m grid, and 0 off it"
	d.Sizes, d.structure = Sizes{Min: 4, Square: true, Default: 2500}, a.structure
	d.Func = func(f, x []float64) {
		a.mul(f, x)
		for i, v := range x {
			value, _ := term(i, v)
			f[i] += value
		}
	}
	d.Jac = func(j *jacobian, x []float64) {
		main := a.store(j, len(x))
		for i, v := range x {
			_, slope := term(i, v)
			main[i] += slope
		}
	}
	return d
}
