package auto

import (
	"github.com/rootbench/rootbench/algorithms"
	"github.com/rootbench/rootbench/algorithms/internal/ncp"
	"github.com/rootbench/rootbench/algorithms/internal/newton"
	"github.com/rootbench/rootbench/algorithms/internal/spectral"
)

// A stage is a solver, with the number of iterations in which it must halve the residual.
type stage struct {
	name     string
	solver   algorithms.Solver
	patience int
}

func newStage(name string, patience int, m *algorithms.Method, settings ...string) stage {
	s, err := m.With(settings...)
	if err != nil {
		panic(err)
	}
	return stage{name, s, patience}
}

// Each stage answers one kind of difficulty.
var (
	damped   = newStage("newton", 8, newton.Newton)
	undamped = newStage("undamped newton", 30, newton.Newton, "search=domain")        // curved valleys
	downhill = newStage("pseudo-transient", 40, newton.Transient)                     // local minima of ‖F‖
	uphill   = newStage("reversed pseudo-transient", 20, newton.Transient, "sign=-1") // the same, where F falls with x
	hybrid   = newStage("dogleg", 30, newton.Dogleg)                                  // nearly singular Jacobians
	descent  = newStage("lm", 15, newton.LM, "scale=none")                            // singular ones
	residual = newStage("df-sane", 100, spectral.DFSANE)                              // rough functions, and large ones
	glance   = newStage("df-sane", 5, spectral.DFSANE)
	krylov   = newStage("newton-krylov", 10, newton.Krylov, "memory=3")
	mixing   = newStage("anderson", 100, spectral.Anderson)

	fixedPoint = newStage("anderson on min", 8, spectral.Anderson, "ncp=min")
	activeSet  = newStage("newton on min", 6, newton.Newton, "ncp=min", "memory=5", "reuse=0")
	pivoting   = newStage("undamped newton on min", 6, newton.Newton, "ncp=min", "search=domain", "reuse=0")
	smooth     = newStage("newton on fb", 30, newton.Newton, "memory=5")
	central    = newStage("interior point", 15, ncp.Interior) // ill-conditioned monotone problems
	modulus    = newStage("mbnls", 100, ncp.MBNLS)
	projected  = newStage("lqp", 300, ncp.LQP)
)

// costlyJacobian reports whether a Newton step costs as much as dozens of evaluations.
func costlyJacobian(r *algorithms.Run) bool {
	s := r.Structure()
	return (!s.Banded || newton.Wide(s)) && r.Size() > 200
}

// opening lists the cheap attempts that come before any Jacobian.
func opening(r *algorithms.Run) []stage {
	switch {
	case !costlyJacobian(r):
		return nil
	case r.Kind() == algorithms.NCP:
		return []stage{fixedPoint}
	}
	return []stage{glance}
}

// plan lists the stages to run from the start. Restarts use the first three.
func plan(r *algorithms.Run) []stage {
	complementarity := r.Kind() == algorithms.NCP
	switch free := matrixFree(r.Size(), r.Structure()); {
	case free && complementarity:
		return []stage{krylov, modulus, residual, mixing, projected}
	case free:
		return []stage{krylov, residual, mixing}
	case complementarity && r.Structure().Constant:
		return []stage{pivoting, central, smooth, downhill, descent, modulus, projected}
	case complementarity:
		return []stage{activeSet, smooth, downhill, central, descent, modulus, projected}
	}
	return []stage{damped, undamped, downhill, hybrid, residual, descent, uphill}
}

// polish lists the stages to run from the best point so far.
func polish(r *algorithms.Run) []stage {
	if matrixFree(r.Size(), r.Structure()) {
		return []stage{krylov}
	}
	return []stage{damped, hybrid, residual}
}
