// Package ncp has the methods that work on a complementarity problem directly.
package ncp

import (
	"math"

	"github.com/rootbench/rootbench/algorithms"
	"github.com/rootbench/rootbench/internal/linalg"
	"github.com/rootbench/rootbench/internal/vec"
)

var takesNCP = []algorithms.Kind{algorithms.NCP}

// An extended point carries a method's own unknowns z and equations h beside x and f(x).
type extended struct {
	*algorithms.Point
	z, h []float64
	norm float64 // ‖h‖
}

// extendedPoints returns count points with size own unknowns, and declares ‖h‖ the method's own measure.
func extendedPoints(r *algorithms.Run, count, size int) []*extended {
	points := make([]*extended, count)
	for i := range points {
		points[i] = &extended{Point: r.NewPoint(), z: vec.Make(size), h: vec.Make(size)}
	}
	r.Measure(func(p *algorithms.Point) float64 {
		for _, e := range points {
			if e.Point == p {
				return vec.Norm(e.h)
			}
		}
		panic("ncp: measure of a foreign point")
	})
	return points
}

// measureModulus declares G(x) = ‖f(|u| + u) + u − |u|‖, with u = (x − f(x))/2,
// under stop=paper. Each use costs an evaluation.
func measureModulus(r *algorithms.Run, v algorithms.Values) {
	if v.Choice("stop") != "paper" {
		return
	}
	moved := r.NewPoint()
	r.Measure(func(x *algorithms.Point) float64 {
		vec.Project(moved.X, x.X, x.F, -1)
		r.Eval(moved)
		return math.Sqrt(vec.ModulusSquares(moved.F, x.X, x.F))
	})
}

const modulusCaveat = ` Under stop=paper it stops on G(x) = ‖f(|u| + u) + u − |u|‖ with u = (x − f(x))/2, at one more evaluation ` +
	`an iteration. G is not a safe test: where x > f(x) it judges the point x − f(x), while x is returned.`

// A scaledSystem solves with diag(a) + diag(b)·J, the matrix of every Newton-like step here.
type scaledSystem struct {
	linalg.Factors
	matrix linalg.Matrix
	a, b   []float64
}

func newScaledSystem(n int) *scaledSystem {
	s := &scaledSystem{}
	linalg.Vectors(n, &s.a, &s.b)
	return s
}

func (s *scaledSystem) factor(j *algorithms.Jacobian) bool {
	s.matrix.SetScaled(s.a, s.b, (*linalg.Matrix)(j), nil)
	return s.Factor(&s.matrix)
}
