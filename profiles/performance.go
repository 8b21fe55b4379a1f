package profiles

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
)

// A Profile is a performance profile or a data profile: for each solver, the
// share of the cases that it solves within a given effort.
type Profile struct {
	Cost     string // what the effort is measured in
	Cases    int
	Unsolved int // cases that no solver solves; they count among Cases
	Curves   []Curve
	// Tolerance is the ε of a data profile, and 0 in a performance profile.
	Tolerance float64
}

// A Curve is one solver's step function. It is continuous from the right, and
// stays at its robustness after the last step.
type Curve struct {
	Solver string
	Counts
	Floor float64
	// Steps holds each effort at which the share rises, with the share from
	// there on. A performance profile always starts with the ratio 1.
	Steps []Step
}

// A Step is a corner of a [Curve].
type Step struct{ Effort, Share float64 }

// At returns the share of cases solved within effort.
func (c Curve) At(effort float64) float64 {
	i := sort.Search(len(c.Steps), func(i int) bool { return c.Steps[i].Effort > effort })
	if i == 0 {
		return 0
	}
	return c.Steps[i-1].Share
}

// Efficiency is the share of cases on which no other solver is cheaper.
func (c Curve) Efficiency() float64 { return c.At(1) }

// Robustness is the share of cases solved.
func (c Curve) Robustness() float64 { return c.At(math.Inf(1)) }

// MaxEffort returns the largest effort at which a curve steps, and at least 1.
func (p *Profile) MaxEffort() float64 {
	most := 1.0
	for _, c := range p.Curves {
		if n := len(c.Steps); n > 0 {
			most = max(most, c.Steps[n-1].Effort)
		}
	}
	return most
}

// Performance returns the performance profile of Dolan and Moré (2002):
//
//	r(p,s) = t(p,s) / min over u of t(p,u)
//	ρ_s(τ) = #{p : r(p,s) ≤ τ} / #cases
//
// where t is the cost, raised to the solver's floor. Solvers that tie all have
// the ratio 1. A solved case whose cost is still 0 is an error.
func Performance(c *Costs) (*Profile, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	best := slices.Repeat([]float64{math.Inf(1)}, len(c.Cases))
	for _, s := range c.Solvers {
		for p, t := range s.Costs {
			if t = max(t, s.Floor); t == 0 {
				return nil, fmt.Errorf("solver %q solved %q %w", s.Name, c.Cases[p], errZeroCost)
			} else if t < best[p] {
				best[p] = t
			}
		}
	}
	profile := &Profile{Cost: c.Name, Cases: len(c.Cases), Unsolved: Solver{Costs: best}.Counts().Failed}
	ratios := make([]float64, 0, len(c.Cases))
	for _, s := range c.Solvers {
		ratios = ratios[:0]
		for p, t := range s.Costs {
			if !solved(t) {
				continue
			}
			r := max(t, s.Floor) / best[p]
			if !solved(r) {
				return nil, fmt.Errorf("the ratio of the costs %g and %g on %q overflows; set a floor", t, best[p], c.Cases[p])
			}
			ratios = append(ratios, r)
		}
		steps := stepsOf(ratios, len(c.Cases))
		if len(steps) == 0 || steps[0].Effort > 1 {
			steps = slices.Insert(steps, 0, Step{Effort: 1})
		}
		profile.Curves = append(profile.Curves, Curve{Solver: s.Name, Counts: s.Counts(), Floor: s.Floor, Steps: steps})
	}
	return profile, nil
}

var errZeroCost = errors.New("at a cost of 0, which has no ratio; set a floor (--floor), such as the timer's resolution")

// stepsOf sorts efforts and returns their cumulative distribution over the cases.
func stepsOf(efforts []float64, cases int) []Step {
	slices.Sort(efforts)
	var steps []Step
	for i, e := range efforts {
		if i+1 == len(efforts) || efforts[i+1] > e {
			steps = append(steps, Step{e, float64(i+1) / float64(cases)})
		}
	}
	return steps
}

// Nested returns a series of performance profiles over the same cases, each
// without the leader of the one before, down to two solvers, and the ranking
// that results. The leader has the highest efficiency, then the highest
// robustness, then the first name.
func Nested(c *Costs) (rounds []*Profile, ranking []string, err error) {
	left := &Costs{Name: c.Name, Cases: c.Cases, Solvers: slices.Clone(c.Solvers)}
	for len(rounds) == 0 || len(left.Solvers) > 1 {
		p, err := Performance(left)
		if err != nil {
			return nil, nil, err
		}
		leader := slices.MinFunc(p.Curves, func(a, b Curve) int {
			return cmp.Or(cmp.Compare(b.Efficiency(), a.Efficiency()), cmp.Compare(b.Solved, a.Solved), cmp.Compare(a.Solver, b.Solver))
		}).Solver
		rounds, ranking = append(rounds, p), append(ranking, leader)
		left.Solvers = slices.DeleteFunc(left.Solvers, func(s Solver) bool { return s.Name == leader })
	}
	for _, s := range left.Solvers {
		ranking = append(ranking, s.Name)
	}
	return rounds, ranking, nil
}
