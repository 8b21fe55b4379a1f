// Package linalg holds square matrices in the form that their structure
// allows, and solves systems with them.
//
// A [Matrix] is dense, a band plus a few outer products, or known by its
// products alone. [Factors] picks the way to solve with it: dense or banded
// LU, the Woodbury formula, conjugate gradients or GMRES. A [Convolution] gives
// Toeplitz and Hankel products by FFT. All arithmetic goes through package vec
// or plain Go, so results do not depend on the CPU.
package linalg

import (
	"fmt"

	"github.com/rootbench/rootbench/internal/vec"
)

// Shape has the fields of algorithms.Structure, which documents them.
type Shape struct {
	Banded             bool
	Lower, Upper, Rank int
	Products           bool
	Definite           bool
	Constant           bool
}

// Dense reports whether every entry is stored.
func (s Shape) Dense() bool { return !s.Banded && !s.Products }

// A Product stores the product of some matrix with v in dst, which is not v.
type Product = func(dst, v []float64)

// A Matrix is square. It is not safe for concurrent use.
type Matrix struct {
	n     int
	shape Shape
	data  []float64 // the rows if dense, the diagonals if banded
	u, v  []float64 // Rank rows each

	mul, mulTrans Product
	diagonal      []float64 // of a matrix of products; nil if unknown

	// A matrix made by SetScaled that is not banded is diag(a) + diag(b)·base·diag(c).
	base    *Matrix
	a, b, c []float64
	work    []float64
}

// NewMatrix returns a zero matrix of order n.
func NewMatrix(n int, shape Shape) *Matrix {
	m := &Matrix{n: n, shape: shape}
	if shape.Banded {
		m.data = vec.Make((shape.Lower + shape.Upper + 1) * n)
		m.u, m.v = vec.Make(shape.Rank*n), vec.Make(shape.Rank*n)
	} else if shape.Dense() {
		m.data = vec.Make(n * n)
	}
	return m
}

// Size returns the order of m.
func (m *Matrix) Size() int { return m.n }

// Shape returns the form in which m is held.
func (m *Matrix) Shape() Shape { return m.shape }

// Clear sets all stored entries to zero.
func (m *Matrix) Clear() {
	clear(m.data)
	clear(m.u)
	clear(m.v)
}

// Row returns the storage of row i of a dense matrix.
func (m *Matrix) Row(i int) []float64 {
	if !m.shape.Dense() {
		panic("the Jacobian has no rows: its structure is not dense")
	}
	return m.data[i*m.n : (i+1)*m.n]
}

// Diagonal returns the storage of diagonal k of a band. Element i is entry (i, i+k).
func (m *Matrix) Diagonal(k int) []float64 {
	if !m.shape.Banded || k < -m.shape.Lower || k > m.shape.Upper {
		panic(fmt.Sprintf("diagonal %d of the Jacobian is outside its declared band", k))
	}
	return m.data[(k+m.shape.Lower)*m.n:][:m.n:m.n]
}

// Entry returns the storage of entry (i, j) of a dense matrix or of a band.
func (m *Matrix) Entry(i, j int) *float64 {
	if uint(i) >= uint(m.n) || uint(j) >= uint(m.n) {
		panic(fmt.Sprintf("entry (%d, %d) is outside a Jacobian of order %d", i, j, m.n))
	}
	if m.shape.Banded {
		return &m.Diagonal(j - i)[i]
	}
	return &m.Row(i)[j]
}

// Outer returns the storage of the k-th term u·vᵀ that is added to the band.
func (m *Matrix) Outer(k int) (u, v []float64) {
	return m.u[k*m.n:][:m.n:m.n], m.v[k*m.n:][:m.n:m.n]
}

// SetProducts defines a matrix of products. The last two arguments may be nil.
func (m *Matrix) SetProducts(mul, mulTrans Product, diagonal []float64) {
	if !m.shape.Products {
		panic("the Jacobian takes no products: its structure does not declare them")
	}
	m.mul, m.mulTrans, m.diagonal = mul, mulTrans, diagonal
}

// span returns the rows in which diagonal k has entries.
func (m *Matrix) span(k int) (from, to int) {
	from = min(max(0, -k), m.n)
	return from, max(from, min(m.n, m.n-k))
}

// eachDiagonal calls do with the entries of each diagonal of the band, and the row and column of the first.
func (m *Matrix) eachDiagonal(do func(d []float64, i, j int)) {
	for k := -m.shape.Lower; k <= m.shape.Upper; k++ {
		if from, to := m.span(k); from < to {
			do(m.Diagonal(k)[from:to], from, from+k)
		}
	}
}

// Mul stores M·x in dst, which must not be x.
func (m *Matrix) Mul(dst, x []float64) {
	switch {
	case m.base != nil:
		m.base.Mul(dst, m.scaled(m.c, x))
		vec.Mul(dst, dst, m.b)
		vec.MulAdd(dst, m.a, x)
	case m.shape.Products:
		m.mul(dst, x)
	case m.shape.Banded:
		clear(dst)
		m.eachDiagonal(func(d []float64, i, j int) { vec.MulAdd(dst[i:i+len(d)], d, x[j:j+len(d)]) })
		for k := range m.shape.Rank {
			u, v := m.Outer(k)
			vec.Axpy(dst, u, vec.Dot(v, x))
		}
	default:
		vec.MatVec(dst, m.data, x)
	}
}

// HasTranspose reports whether MulTrans may be called.
func (m *Matrix) HasTranspose() bool {
	if m.base != nil {
		return m.base.HasTranspose()
	}
	return !m.shape.Products || m.mulTrans != nil
}

// MulTrans stores Mᵀ·x in dst, which must not be x.
func (m *Matrix) MulTrans(dst, x []float64) {
	switch {
	case m.base != nil:
		m.base.MulTrans(dst, m.scaled(m.b, x))
		if m.c != nil {
			vec.Mul(dst, dst, m.c)
		}
		vec.MulAdd(dst, m.a, x)
	case m.shape.Products:
		if m.mulTrans == nil {
			panic("the method needs products with the transposed Jacobian, and the problem gives none")
		}
		m.mulTrans(dst, x)
	case m.shape.Banded:
		clear(dst)
		m.eachDiagonal(func(d []float64, i, j int) { vec.MulAdd(dst[j:j+len(d)], d, x[i:i+len(d)]) })
		for k := range m.shape.Rank {
			u, v := m.Outer(k)
			vec.Axpy(dst, v, vec.Dot(u, x))
		}
	default:
		vec.MatTVec(dst, m.data, x)
	}
}

// MainDiagonal stores the diagonal of M in dst. An unknown diagonal is taken for ones.
func (m *Matrix) MainDiagonal(dst []float64) {
	switch {
	case m.base != nil:
		m.base.MainDiagonal(dst)
		vec.Mul(dst, m.scaled(m.c, dst), m.b)
		vec.Add(dst, dst, m.a)
	case m.shape.Products && m.diagonal == nil:
		vec.Fill(dst, 1)
	case m.shape.Products:
		copy(dst, m.diagonal)
	case m.shape.Banded:
		copy(dst, m.Diagonal(0))
		for k := range m.shape.Rank {
			u, v := m.Outer(k)
			vec.MulAdd(dst, u, v)
		}
	default:
		for i := range dst {
			dst[i] = m.data[i*m.n+i]
		}
	}
}

// Expand stores every entry of M in dst, with rows stride apart.
func (m *Matrix) Expand(dst []float64, stride int) {
	n := m.n
	row := func(i int) []float64 { return dst[i*stride:][:n] }
	switch {
	case m.base != nil:
		m.base.Expand(dst, stride)
		for i := range n {
			vec.Scale(row(i), m.scaled(m.c, row(i)), m.b[i])
			row(i)[i] += m.a[i]
		}
	case m.shape.Products:
		m.work = Grow(m.work, 2*n)
		unit, column := m.work[:n], m.work[n:]
		for j := range n {
			clear(unit)
			unit[j] = 1
			m.mul(column, unit)
			for i, v := range column {
				dst[i*stride+j] = v
			}
		}
	case m.shape.Banded:
		for i := range n {
			clear(row(i))
			for k := range m.shape.Rank {
				u, v := m.Outer(k)
				vec.Axpy(row(i), v, u[i])
			}
		}
		m.eachDiagonal(func(d []float64, i, j int) {
			for l, v := range d {
				dst[(i+l)*stride+j+l] += v
			}
		})
	default:
		for i := range n {
			copy(row(i), m.Row(i))
		}
	}
}

// Grow returns a slice of length n, reusing s if it can. The contents are arbitrary.
func Grow(s []float64, n int) []float64 {
	if cap(s) < n {
		return vec.Make(n)
	}
	return s[:n]
}

// Vectors points each argument at a new zero vector of length n.
func Vectors(n int, vectors ...*[]float64) {
	for _, v := range vectors {
		*v = vec.Make(n)
	}
}
