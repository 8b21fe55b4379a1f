package testproblems

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/rootbench/rootbench/algorithms"
)

// A Definition describes a problem for all its sizes. Only ID, and Func or Build, are required.
type Definition struct {
	// ID has the form "family/name", in letters, digits, '-', '_' and '.'.
	ID string
	// Title is a few words. Formula states the problem, and Notes what else a user should know.
	Title, Formula, Notes string
	// Source cites the literature.
	Source string
	// Provenance says how far the formula can be trusted: "printed" in the source,
	// "confirmed" by reproducing printed numbers, "sourced" from a named public copy,
	// "recalled" and unchecked, or a "substitute" for what is unavailable.
	Provenance string

	Kind      algorithms.Kind
	Structure algorithms.Structure
	Sizes     Sizes
	Params    []algorithms.Param
	// Random declares that the instance depends on the seed.
	Random bool

	// Start is the default start, in a form that [ParseStart] reads. Empty means "e".
	// StartProvenance is its mark, where that is not the formula's.
	Start, StartProvenance string
	// Roots are known solutions at the default parameters, written as starts are.
	Roots []string

	// Func and Jac are those of an [algorithms.Problem]. Concurrent runs share them.
	Func func(dst, x []float64)
	Jac  func(dst *algorithms.Jacobian, x []float64)
	// Build replaces Func and Jac where they need parameters, data or work space.
	// It is called once for the instance and makes what its runs share.
	Build func(Setup) Instance
	// Cost estimates what size n takes. Nil means a few vectors, and time linear in n.
	Cost func(n int) Cost

	structure func(n int) algorithms.Structure // replaces Structure where that depends on n
	unknowns  func(n int) int                  // where their number is not n
}

// A Setup selects one instance of a problem.
type Setup struct {
	N      int
	Seed   uint64
	Values algorithms.Values
}

// An Instance is a problem of one size, ready to run. Each call returns the
// problem with a work space of its own, and calls may be concurrent.
// One that a Build function returns need not set Kind and Structure.
type Instance func() algorithms.Problem

// New returns the problem for one run.
func (in Instance) New() algorithms.Problem { return in() }

// A Cost is a rough estimate, good for ordering runs and for refusing those that cannot fit.
type Cost struct {
	// Shared is the bytes of the instance, and PerRun those of each run's work space.
	Shared, PerRun float64
	// Build and Evaluation count the arithmetic operations of building, and of one F.
	Build, Evaluation float64
}

// Sizes are the valid values of n. The zero value allows all, and prefers 120.
type Sizes struct {
	Min, Max int  // zero means no bound
	Multiple int  // n is a multiple of this, unless it is zero
	Square   bool // n = m² for a whole number m
	Default  int  // zero means the valid size nearest to 120
}

const (
	usualSize = 120 // a multiple of every block length in the registry
	maxSize   = 1_000_000_000
)

func fixed(n int) Sizes { return Sizes{Min: n, Max: n} }

// side returns m for n = m².
func side(n int) int { return int(math.Round(math.Sqrt(float64(n)))) }

func (s Sizes) allows(n int) bool {
	return n >= max(s.Min, 1) && n <= cmp.Or(s.Max, maxSize) && n%max(s.Multiple, 1) == 0 && (!s.Square || side(n)*side(n) == n)
}

// nearest returns the valid size nearest to n, or 0 if it finds none.
func (s Sizes) nearest(n int) int {
	const search = 1 << 16 // the gap between squares near maxSize
	n = min(max(n, s.Min), cmp.Or(s.Max, maxSize))
	for d := range search {
		if s.allows(n + d) {
			return n + d
		} else if s.allows(n - d) {
			return n - d
		}
	}
	return 0
}

// String says which sizes are valid, as in "n ≥ 3, a multiple of 3".
func (s Sizes) String() string {
	least := max(s.Min, s.Multiple, 1)
	parts := []string{fmt.Sprintf("n ≥ %d", least)}
	switch {
	case s.Max == least:
		return fmt.Sprintf("n = %d", least)
	case s.Max > 0:
		parts[0] = fmt.Sprintf("%d ≤ n ≤ %d", least, s.Max)
	}
	if s.Multiple > 1 {
		parts = append(parts, fmt.Sprintf("a multiple of %d", s.Multiple))
	}
	if s.Square {
		parts = append(parts, "a square")
	}
	return strings.Join(parts, ", ")
}
