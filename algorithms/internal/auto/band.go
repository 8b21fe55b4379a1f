package auto

import (
	"math"

	"github.com/rootbench/rootbench/algorithms"
	"github.com/rootbench/rootbench/internal/fmath"
	"github.com/rootbench/rootbench/internal/linalg"
	"github.com/rootbench/rootbench/internal/vec"
)

// findBand looks for a band that holds the Jacobian, and makes the run assume the
// narrowest. A band passes if its grouped differences predict, row by row, the
// change of F along a random direction. The test is made a little off the given
// point, where entries do not vanish by coincidence.
func (s *search) findBand(near *algorithms.Point) bool {
	const smallest = 12 // below this a dense Jacobian is as cheap as the probes
	r, declared := s.run, s.run.Structure()
	if r.Size() < smallest {
		return false
	}
	x, z := r.NewPoint(), r.NewPoint()
	for i, v := range near.X {
		x.X[i] = v + 1e-3*s.random.Float64()*max(math.Abs(v), 1)
		z.X[i] = x.X[i] + 1e-7*(2*s.random.Float64()-1)*max(math.Abs(v), 1)
	}
	if !fmath.Finite(r.Eval(x)) || !fmath.Finite(r.Eval(z)) {
		return false
	}
	vec.Sub(z.X, z.X, x.X)
	vec.Sub(z.F, z.F, x.F)
	for _, width := range []int{1, 4, 16} {
		if 3*width > r.Size() {
			break
		}
		r.Assume(algorithms.Band(width, width))
		if j := r.Jacobian(x); predicts(j, width, x, z.X, z.F) {
			r.Assume(trimmed((*linalg.Matrix)(j), width))
			return true
		}
	}
	r.Assume(declared)
	return false
}

// predicts reports whether J·step matches change in every row, up to curvature and rounding.
func predicts(j *algorithms.Jacobian, width int, x *algorithms.Point, step, change []float64) bool {
	for i, want := range change {
		got, size := 0.0, 0.0
		for k := max(-width, -i); k <= min(width, len(step)-1-i); k++ {
			term := j.Diagonal(k)[i] * step[i+k]
			got, size = got+term, size+math.Abs(term)
		}
		if !(math.Abs(got-want) <= 1e-3*size+1e-13*max(math.Abs(x.F[i]), 1)) {
			return false
		}
	}
	return true
}

// trimmed returns the band of j without its outer diagonals of zeros.
func trimmed(j *linalg.Matrix, width int) algorithms.Structure {
	lower, upper := width, width
	for lower > 0 && vec.MaxAbs(j.Diagonal(-lower)) == 0 {
		lower--
	}
	for upper > 0 && vec.MaxAbs(j.Diagonal(upper)) == 0 {
		upper--
	}
	return algorithms.Band(lower, upper)
}
