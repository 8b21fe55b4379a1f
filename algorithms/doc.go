// Package algorithms defines problems, methods, and the one driver that runs a
// method on a problem. The methods themselves, and the shortest way from a Go
// function to a root, are in package
// [github.com/rootbench/rootbench/algorithms/solve].
//
// A [Problem] is a function with what is known of its Jacobian. A [Solver] is a
// [Method] with values for its parameters. [Solve] takes one of each, a start
// and [Settings], and returns a [Result].
//
// A method sees the problem only through a [Run], which counts evaluations,
// enforces limits and decides when to stop. No method reports its own success:
// the driver computes the residual from the values that the problem's function
// gave at the returned point. A method for equations takes the other kinds of
// problem through a reformulation, and is still judged on the original.
//
// Problems, solvers and settings are values that goroutines can share, provided
// that the problem's functions can be called concurrently.
package algorithms
