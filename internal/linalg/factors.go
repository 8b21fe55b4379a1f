package linalg

import (
	"slices"

	"github.com/rootbench/rootbench/internal/fmath"
	"github.com/rootbench/rootbench/internal/vec"
)

const (
	// smallOrder is the order up to which a matrix of products is expanded and factored.
	smallOrder = 200
	// rescueOrder is the order up to which that is done when the Woodbury formula fails.
	rescueOrder = 1000

	krylovRestart = 50
	krylovSteps   = 2000
)

type strategy int

const (
	byLU       strategy = iota
	byFreeRows          // LU of the rows of a scaled matrix that are not just diagonal
	byBand              // with the Woodbury formula for terms of low rank
	byCG
	byGMRES
)

// Factors solves systems with a [Matrix] in the way that suits its form.
// The zero value is ready for Factor, and storage is reused from call to call.
type Factors struct {
	// Accuracy is the relative residual that iterative solves aim for. Zero means 1e-15.
	Accuracy float64

	m        *Matrix
	strategy strategy
	lu       LU
	band     bandLU
	free     []int
	z        []float64 // the band's inverse times each u
	krylov   Krylov
	diagonal []float64
	r, s     []float64
}

// Bytes estimates the memory of a matrix with its Factors.
func Bytes(n int, s Shape) float64 {
	perRow := 2 * float64(n)
	if s.Banded {
		perRow = float64(3*s.Lower + 2*s.Upper + 3*s.Rank + 3)
	} else if s.Products {
		perRow = krylovRestart + 6
	}
	return 8 * float64(n) * perRow
}

// Factor prepares to solve with m, which must stay unchanged meanwhile.
// It reports false if it finds m singular or not finite.
func (f *Factors) Factor(m *Matrix) bool {
	f.m = m
	switch {
	case m.shape.Banded:
		f.strategy = byBand
		return f.band.factor(m) && f.factorOuter() || m.shape.Rank > 0 && f.rescue()
	case m.shape.Products && m.n > smallOrder:
		return f.prepareKrylov()
	case m.base != nil && m.shape.Dense() && m.c == nil:
		return f.factorFreeRows()
	}
	return f.factorDense()
}

func (f *Factors) factorDense() bool {
	f.strategy = byLU
	f.m.Expand(f.lu.Reset(f.m.n))
	return f.lu.Factor()
}

// factorFreeRows leaves out the rows with bᵢ = 0, which give their unknowns at once.
func (f *Factors) factorFreeRows() bool {
	m := f.m
	f.strategy, f.free = byFreeRows, slices.Grow(f.free[:0], m.n)
	for i, b := range m.b {
		if b != 0 {
			f.free = append(f.free, i)
		} else if !usable(m.a[i]) {
			return false
		}
	}
	data, stride := f.lu.Reset(len(f.free))
	for k, i := range f.free {
		row, dst := m.denseRow(i), data[k*stride:]
		for l, j := range f.free {
			dst[l] = row[j]
		}
	}
	return f.lu.Factor()
}

// factorOuter factors I + Vᵀ·B⁻¹·U, where B is the band.
func (f *Factors) factorOuter() bool {
	n, rank := f.m.n, f.m.shape.Rank
	f.z = append(f.z[:0], f.m.u...)
	for k := range rank {
		f.band.solve(f.z[k*n:][:n])
	}
	data, stride := f.lu.Reset(rank)
	for k := range rank {
		vec.MatVec(data[k*stride:][:rank], f.z, f.m.v[k*n:][:n])
		data[k*stride+k]++
	}
	return f.lu.Factor()
}

// rescue serves a matrix whose band alone is singular, or nearly so.
func (f *Factors) rescue() bool {
	if f.m.n <= rescueOrder {
		return f.factorDense()
	}
	return f.prepareKrylov()
}

func (f *Factors) prepareKrylov() bool {
	m := f.m
	f.strategy, f.diagonal = byGMRES, Grow(f.diagonal, m.n)
	m.MainDiagonal(f.diagonal)
	if m.definite() {
		f.strategy = byCG
	}
	for i, d := range f.diagonal {
		if f.strategy == byCG && m.base != nil && m.b[i] != 0 {
			d /= m.b[i]
		}
		if !usable(d) {
			d = 1
		}
		f.diagonal[i] = d
	}
	if f.krylov.Precondition == nil {
		f.krylov = Krylov{
			MaxSteps: krylovSteps, Restart: krylovRestart,
			Precondition: func(dst, v []float64) { vec.Div(dst, v, f.diagonal) },
		}
	}
	return true
}

// definite reports whether m is positive definite, after a division of each row by its bᵢ.
func (m *Matrix) definite() bool {
	if m.base == nil {
		return m.shape.Definite
	}
	for i, b := range m.b {
		if !(m.a[i]*b >= 0) || b == 0 && m.a[i] == 0 {
			return false
		}
	}
	return m.c == nil && m.base.shape.Definite
}

// Solve stores M⁻¹·b in x, which must not be b, and reports whether x is finite
// and, from an iterative solve, at least reduces the residual.
func (f *Factors) Solve(x, b []float64) bool {
	accuracy := f.Accuracy
	if accuracy == 0 {
		accuracy = 1e-15
	}
	f.r, f.s = Grow(f.r, len(b)), Grow(f.s, len(b))
	switch m := f.m; {
	case f.strategy == byLU:
		copy(x, b)
		f.lu.Solve(x)
	case f.strategy == byFreeRows:
		f.solveFreeRows(x, b)
	case f.strategy == byBand:
		if !f.solveBand(x, b) {
			return f.rescue() && f.Solve(x, b)
		}
	case f.strategy == byCG && m.base != nil:
		f.solveScaledDefinite(x, b, accuracy)
	default:
		solve, norm := f.krylov.GMRES, vec.Norm(b)
		if f.strategy == byCG {
			solve = f.krylov.CG
		}
		if norm != 0 && !(solve(x, m.Mul, b, accuracy*norm) < norm) {
			return false
		} else if norm == 0 {
			clear(x)
		}
	}
	return fmath.Finite(vec.Sum(x))
}

// solveBand reports false if the Woodbury formula has lost its accuracy.
func (f *Factors) solveBand(x, b []float64) bool {
	copy(x, b)
	f.band.solve(x)
	rank := f.m.shape.Rank
	if rank == 0 {
		return true
	}
	f.s = Grow(f.s, rank)
	vec.MatVec(f.s, f.m.v, x)
	f.lu.Solve(f.s)
	vec.Scale(f.s, f.s, -1)
	vec.AddMatTVec(x, f.z, f.s)
	f.m.Mul(f.r, x)
	vec.Sub(f.r, f.r, b)
	return vec.Norm(f.r) <= 1e-7*vec.Norm(b)
}

// splitFixed stores the unknowns of the rows with bᵢ = 0 in x, zeros elsewhere,
// and what is then left of the right-hand side in f.r.
func (f *Factors) splitFixed(x, b []float64) {
	m := f.m
	clear(x)
	for i, factor := range m.b {
		if factor == 0 {
			x[i] = b[i] / m.a[i]
		}
	}
	if clear(f.r); vec.MaxAbs(x) != 0 {
		m.Mul(f.r, x)
	}
	vec.Sub(f.r, b, f.r)
}

func (f *Factors) solveFreeRows(x, b []float64) {
	f.splitFixed(x, b)
	for k, i := range f.free {
		f.s[k] = f.r[i]
	}
	f.lu.Solve(f.s[:len(f.free)])
	for k, i := range f.free {
		x[i] = f.s[k]
	}
}

// solveScaledDefinite runs CG on the rows with bᵢ ≠ 0, each divided by its bᵢ.
func (f *Factors) solveScaledDefinite(x, b []float64, accuracy float64) {
	m := f.m
	divide := func(v []float64) {
		for i, factor := range m.b {
			if v[i] /= factor; factor == 0 {
				v[i] = 0
			}
		}
	}
	f.splitFixed(x, b)
	// The bound refers to the undivided rows, as a tiny bᵢ inflates its row.
	bound := accuracy * vec.Norm(f.r) / vec.MaxAbs(m.b)
	divide(f.r)
	f.krylov.CG(f.s, func(dst, v []float64) { m.Mul(dst, v); divide(dst) }, f.r, bound)
	vec.Add(x, x, f.s)
}

// Shifted solves systems with a matrix plus a diagonal. The zero value is ready for Factor.
type Shifted struct {
	Factors
	matrix      Matrix
	shift, ones []float64
}

// Factor prepares to solve with M + mu·diag(weights). Nil weights are ones.
func (s *Shifted) Factor(m *Matrix, mu float64, weights []float64) bool {
	if len(s.ones) != m.n {
		Vectors(m.n, &s.shift, &s.ones)
		vec.Fill(s.ones, 1)
	}
	if weights == nil {
		weights = s.ones
	}
	vec.Scale(s.shift, weights, mu)
	s.matrix.SetScaled(s.shift, s.ones, m, nil)
	return s.Factors.Factor(&s.matrix)
}
