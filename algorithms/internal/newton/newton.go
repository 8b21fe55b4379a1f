package newton

import (
	"math"
	"slices"

	"github.com/rootbench/rootbench/algorithms"
	"github.com/rootbench/rootbench/algorithms/internal/cost"
	"github.com/rootbench/rootbench/internal/linalg"
	"github.com/rootbench/rootbench/internal/vec"
)

// Newton is Newton's method with a line search (Dennis and Schnabel 1983, chapter 6).
var Newton = &algorithms.Method{
	Name: "newton", Summary: "Newton's method with a line search, on the problem's structure",
	Source: "Dennis and Schnabel (1983)", Provenance: "recalled",
	Description: `It solves F′(x)·d = −F(x) by dense or banded LU, the Woodbury formula, CG or GMRES, as the structure allows, ` +
		`and backtracks on ‖F‖ by quadratic interpolation. If F′ is singular or the search fails, it tries regularised ` +
		`least-squares directions. After a full step that lowers ‖F‖ a hundredfold it keeps the factors for the next one.`,
	Params: []algorithms.Param{
		{Name: "memory", Default: "1", Range: "[1, 1000]", Integer: true, Meaning: "a step must beat the largest ‖F‖ of this many iterates"},
		{
			Name: "search", Default: "armijo", Choices: []string{"armijo", "domain"},
			Meaning: "shorten a step until ‖F‖ falls, or only until it is finite and has grown less than 1e8-fold",
		},
		{Name: "reuse", Default: "0.01", Range: "[0, 1)", Meaning: "keep the Jacobian while each step multiplies ‖F‖ by less than this"},
	},
	MaxIterations: 1000,
	Memory:        cost.Jacobians(1.5, 0),
	Iterate:       newton,
}

func newton(r *algorithms.Run, v algorithms.Values) error {
	window, undamped, reuse := make([]float64, v.Int("memory")), v.Choice("search") == "domain", v.Float("reuse")
	factors := linalg.Factors{Accuracy: 1e-10}
	var fallback *leastSquares
	x, z, d := r.Start(), r.NewPoint(), make([]float64, r.Size())
	for k, keep := 0, false; r.Next(x); k, x, z = k+1, z, x {
		window[k%len(window)] = x.Norm()
		if keep && factors.Solve(d, x.F) {
			vec.Sub(z.X, x.X, d)
			if keep = r.Eval(z) < reuse*x.Norm(); z.Norm() < x.Norm()/2 {
				continue
			}
		}
		reference := slices.Max(window)
		if undamped {
			reference = min(1e8*x.Norm(), math.MaxFloat64)
		}
		j, t := jacobian(r, x), 0.0
		if factors.Factor(j) && factors.Solve(d, x.F) {
			t = backtrack(r, z, x, d, reference)
		}
		if keep = t == 1 && z.Norm() < reuse*x.Norm(); t == 0 {
			if fallback == nil {
				fallback = newLeastSquares(r.Size())
			}
			fallback.setBalanced(j, x.F, d)
			for mu := 1e-12; t == 0 && mu < 10; mu *= 1e4 {
				if fallback.step(d, mu) && !negligible(x.X, d, 1) {
					t = backtrack(r, z, x, d, reference)
				}
			}
		}
		if t == 0 {
			return deadEnd(j, x, d)
		}
		r.Note("t", t)
	}
	return nil
}

// deadEnd tells a local minimum of ‖F‖ from a mere lack of progress. It uses work.
func deadEnd(j *linalg.Matrix, x *algorithms.Point, work []float64) algorithms.Status {
	j.MulTrans(work, x.F)
	if vec.Norm(work)/x.Norm()*max(vec.Norm(x.X), 1) <= 1e-4*x.Norm() {
		return algorithms.LocalMinimum
	}
	return algorithms.Stalled
}
