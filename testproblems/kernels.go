package testproblems

import (
	"iter"

	"github.com/rootbench/rootbench/algorithms"
	"github.com/rootbench/rootbench/internal/vec"
)

// In formulas and their descriptions indices count from 1; in code, from 0.
//
// The iterators of this file allocate unless they are inlined, which the compiler
// does not do within the closures of a function that is itself inlined. Hence the
// few go:noinline marks of this package; a test counts the allocations.

type jacobian = algorithms.Jacobian

// chunk is the number of entries that go through several vector kernels while
// they stay in the first-level cache. Every block length divides it.
const chunk = 480

// A buffer is work space for one chunk, on the stack.
type buffer [chunk]float64

var ones = func() (b buffer) {
	vec.Fill(b[:], 1)
	return b
}()

// chunks yields the bounds of the chunks of a vector of length n.
func chunks(n int) iter.Seq2[int, int] {
	return func(yield func(lo, hi int) bool) {
		for lo := 0; lo < n; lo += chunk {
			if !yield(lo, min(lo+chunk, n)) {
				return
			}
		}
	}
}

// chunked applies f, whose rows form independent blocks, a chunk at a time.
//
//go:noinline
func chunked(f func(dst, x []float64)) func(dst, x []float64) {
	return func(dst, x []float64) {
		for lo, hi := range chunks(len(x)) {
			f(dst[lo:hi], x[lo:hi])
		}
	}
}

// each yields i and kernel(x[i]). The loop may overwrite x[i].
func each(kernel func(dst, x []float64), x []float64) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		var b buffer
		for lo := 0; lo < len(x); lo += chunk {
			values := b[:min(chunk, len(x)-lo)]
			kernel(values, x[lo:lo+len(values)])
			for k, v := range values {
				if !yield(lo+k, v) {
					return
				}
			}
		}
	}
}

// plus stores x + c in dst and returns it.
func plus(dst, x []float64, c float64) []float64 {
	for lo, hi := range chunks(len(x)) {
		vec.AddScaled(dst[lo:hi], x[lo:hi], ones[:hi-lo], c)
	}
	return dst
}

// addNeighbours adds left·x_{i−1} and then right·x_{i+1} to rows, which are those from position lo on.
func addNeighbours(rows, x []float64, lo int, left, right float64) {
	hi := lo + len(rows)
	second, last := max(lo, 1), min(hi, len(x)-1)
	vec.Axpy(rows[second-lo:], x[second-1:hi-1], left)
	vec.Axpy(rows[:last-lo], x[lo+1:last+1], right)
}

// at returns x[i], or 0 if there is no such entry.
func at(x []float64, i int) float64 {
	if uint(i) < uint(len(x)) {
		return x[i]
	}
	return 0
}

// index returns the number that a formula gives to position i.
func index(i int) float64 { return float64(i + 1) }

// alternating returns (−1) to the power index(i).
func alternating(i int) float64 { return float64(2*(i%2) - 1) }

// mesh returns h = 1/(n + 1).
func mesh(x []float64) float64 { return 1 / float64(len(x)+1) }

func square(v float64) float64 { return v * v }
func cube(v float64) float64   { return v * v * v }

// tabulate returns the vector whose entry at position i is f(i).
func tabulate(n int, f func(i int) float64) []float64 {
	v := vec.Make(n)
	for i := range v {
		v[i] = f(i)
	}
	return v
}

var (
	diagonal        = algorithms.Band(0, 0)
	lowerBidiagonal = algorithms.Band(1, 0)
	tridiagonal     = algorithms.Band(1, 1)
	products        = algorithms.Structure{Products: true}
)

// blockDiagonal is the band that holds blocks of order k.
func blockDiagonal(k int) algorithms.Structure { return algorithms.Band(k-1, k-1) }

func plusRank(s algorithms.Structure, rank int) algorithms.Structure {
	s.Rank = rank
	return s
}

func definite(s algorithms.Structure) algorithms.Structure {
	s.Definite = true
	return s
}

func affine(s algorithms.Structure) algorithms.Structure {
	s.Constant = true
	return s
}

// diagonals returns the three diagonals of a tridiagonal Jacobian, each by row.
func diagonals(j *jacobian) (lower, main, upper []float64) {
	return j.Diagonal(-1), j.Diagonal(0), j.Diagonal(1)
}

// offDiagonals fills the two outer diagonals of a tridiagonal Jacobian, and returns the main one.
func offDiagonals(j *jacobian, lower, upper float64) []float64 {
	vec.Fill(j.Diagonal(-1), lower)
	vec.Fill(j.Diagonal(1), upper)
	return j.Diagonal(0)
}

// diagonalOf returns the Jacobian whose entry (i, i) is slope(index(i), x[i]).
func diagonalOf(slope func(i, x float64) float64) func(*jacobian, []float64) {
	return func(j *jacobian, x []float64) {
		d := j.Diagonal(0)
		for i, v := range x {
			d[i] = slope(index(i), v)
		}
	}
}

// A block is a small matrix, by rows.
type block [4][4]float64

// blocksOf returns the Jacobian with a block of order k for every k unknowns.
// The unknowns beyond the k-th are 0.
func blocksOf(k int, slopes func(a, b, c, d float64) block) func(*jacobian, []float64) {
	return func(j *jacobian, x []float64) {
		for first := 0; first < len(x); first += k {
			v := x[first : first+k]
			b := slopes(at(v, 0), at(v, 1), at(v, 2), at(v, 3))
			for r := range k {
				for c := range k {
					j.Set(first+r, first+c, b[r][c])
				}
			}
		}
	}
}
