package testproblems

import (
	"math"

	"github.com/rootbench/rootbench/algorithms"
	"github.com/rootbench/rootbench/internal/fmath"
	"github.com/rootbench/rootbench/internal/vec"
)

var laplacian = fivePoint{1, 1}

var obstacle = Definition{
	ID: "obstacle", Title: "Membrane over a hemisphere", Source: "PETSc's SNES tutorial ex9", Provenance: confirmed,
	Formula: `F_i = 4u(r, c) − u(r−1, c) − u(r+1, c) − u(r, c−1) − u(r, c+1),  i = (r − 1)m + c,  n = m²
Point (r, c) is (−2 + rh, −2 + ch), h = 4/(m + 1), at the distance ρ from the origin.
u = ψ + x inside, and u = 0.471519893402112 − 0.680259411891719·ln ρ on the boundary
ψ = √(1 − ρ²) for ρ ≤ 0.9, and its tangent beyond`,
	Notes: "It gives the discretisation errors that the tutorial prints.",
	Sizes: Sizes{Square: true, Default: 961}, Start: "0",
	structure: func(n int) algorithms.Structure { return affine(laplacian.structure(n)) },
	Build: func(s Setup) Instance {
		m := side(s.N)
		u := func(r, c int) float64 {
			rho := obstacleRadius(r, c, m)
			if min(r, c) == 0 || max(r, c) == m+1 {
				return membraneHeight(rho)
			}
			return obstacleHeight(rho)
		}
		q := tabulate(s.N, func(i int) float64 {
			r, c := i/m+1, i%m+1
			return 4*u(r, c) - u(r-1, c) - u(r+1, c) - u(r, c-1) - u(r, c+1)
		})
		return stateless(func(f, x []float64) {
			laplacian.mul(f, x)
			vec.Add(f, f, q)
		}, func(j *jacobian, x []float64) { laplacian.store(j, len(x)) })
	},
}

func obstacleRadius(r, c, m int) float64 {
	h := 4 / float64(m+1)
	return fmath.Hypot(-2+float64(r)*h, -2+float64(c)*h)
}

func obstacleHeight(rho float64) float64 {
	if rho <= 0.9 {
		return math.Sqrt(1 - rho*rho)
	}
	return math.Sqrt(0.19) - 0.9/math.Sqrt(0.19)*(rho-0.9)
}

// membraneHeight solves the continuous problem.
func membraneHeight(rho float64) float64 {
	if rho <= 0.697965148223374 {
		return obstacleHeight(rho)
	}
	return 0.471519893402112 - 0.680259411891719*fmath.Log(rho)
}

// The put option, and the greatest price of the asset on its grid.
const strike, interest, volatility, topPrice = 40.0, 0.06, 0.2, 160.0

const putFormula = `
(BV)_i = (2a_i + r)V_i − (a_i − b_i)V_{i−1} − (a_i + b_i)V_{i+1},  a_i = σ²i²/2,  b_i = ri/2
V_i = max(K − S_i, 0) + x_i,  S_i = 160i/(n + 1),  V_0 = K = 40,  r = 0.06,  σ = 0.2`

var americanPut = Definition{
	ID: "american-put", Title: "American put, one time step", Source: "The Black–Scholes model, on this project's grid", Provenance: recalled,
	Formula: "F = x + dt·BV,  V_{n+1} = 0" + putFormula, Notes: "It is the first implicit Euler step back from expiry.",
	Params: []algorithms.Param{{Name: "dt", Default: "0.01", Range: "(0, inf)", Meaning: "the time step, in years"}},
	Sizes:  Sizes{Default: 159}, Start: "0", Structure: affine(tridiagonal),
	Build: func(s Setup) Instance { return put(s.N, 1, s.Values.Float("dt"), 0) },
}

var perpetualPut = Definition{
	ID: "perpetual-put", Title: "Perpetual put", Source: americanPut.Source, Provenance: recalled,
	Formula: "F = BV,  V_{n+1} = 10(30/160)³" + putFormula,
	Notes:   "The continuous solution is V = 40 − S for S ≤ 30, and 10(30/S)³ beyond.",
	Sizes:   Sizes{Default: 159}, Start: "0", Structure: affine(tridiagonal),
	Build: func(s Setup) Instance { return put(s.N, 0, 1, 10*cube(30/topPrice)) },
}

func payoff(i, n int) float64 { return max(strike-topPrice*index(i)/float64(n+1), 0) }

// put returns F = mass·x + dt·B·V, with V_{n+1} = top.
func put(n int, mass, dt, top float64) Instance {
	row := func(i int) (lower, main, upper float64) {
		a, b := square(volatility*index(i))/2, interest*index(i)/2
		return -dt * (a - b), dt * (2*a + interest), -dt * (a + b)
	}
	q := tabulate(n, func(i int) float64 {
		lower, main, upper := row(i)
		next := payoff(i+1, n)
		if i == n-1 {
			next = top
		}
		return lower*payoff(i-1, n) + main*payoff(i, n) + upper*next
	})
	return stateless(func(f, x []float64) {
		for i, v := range x {
			lower, main, upper := row(i)
			f[i] = lower*at(x, i-1) + (mass+main)*v + upper*at(x, i+1) + q[i]
		}
	}, func(j *jacobian, _ []float64) {
		lower, main, upper := diagonals(j)
		for i := range main {
			lower[i], main[i], upper[i] = row(i)
			main[i] += mass
		}
	})
}
