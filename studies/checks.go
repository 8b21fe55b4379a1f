package studies

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rootbench/rootbench/profiles"
)

// An observation is the result of a cell in one version of the experiment: our
// runs, a rerun, a variant, or the print.
type observation struct {
	cell *cell
	// solved is the outcome of most seeds, and always that of all.
	solved, always bool
	value          float64 // the claim's measure, as a mean over the seeds
}

// A finding is what a check makes of one version of the experiment.
type finding struct {
	cases  int // zero if there was nothing to check
	holds  bool
	figure string
	weak   bool   // a lead is not significant
	remark string // qualifies a claim that holds narrowly, or nearly holds
}

// A check is a kind of claim.
type check struct {
	find func(*claimSpec, []observation) finding
	rule func(*claimSpec) string
	// shares are the valid values of the key share; the first is the default.
	shares      []string
	needsSolver bool
	// ofOutcomes says that it looks at nothing but whether runs are solved.
	ofOutcomes bool
}

const (
	shareAll         = "all"
	shareMost        = "most"
	shareSome        = "some"
	shareMore        = "more"
	shareSignificant = "significant"
)

var checks = map[string]check{
	"solves": {find: findSolves, ofOutcomes: true, shares: []string{shareAll, shareMost, shareSome}, rule: func(c *claimSpec) string {
		return "It holds if every run is solved in " + c.shareWords() + "."
	}},
	"fails": {find: findFails, ofOutcomes: true, shares: []string{shareAll, shareMost, shareSome}, rule: func(c *claimSpec) string {
		return "It holds if the runs fail in " + c.shareWords() + ". Where failures are printed, only those cases count."
	}},
	"bound": {find: findBound, shares: []string{shareAll, shareMost, shareSome}, rule: func(c *claimSpec) string {
		return fmt.Sprintf("It holds if %s in %s.", c.boundWords(), c.shareWords())
	}},
	"best": {find: findBest, shares: []string{shareMost, shareAll, shareSome}, needsSolver: true, rule: func(c *claimSpec) string {
		return "It holds if the solver is best or tied for best in " + c.shareWords() + ". A failure is never best."
	}},
	"leads": {find: findBest, shares: []string{shareMore}, needsSolver: true, rule: func(*claimSpec) string {
		return "It holds if the solver is best or tied for best in more cases than any other. A failure is never best."
	}},
	"fewer": {find: findFewer, shares: []string{shareMore, shareSignificant}, needsSolver: true, rule: pairedRule},
	"grows": {find: findGrows, shares: []string{shareMore, shareSignificant}, rule: pairedRule},
}

func (c *claimSpec) shareWords() string {
	return map[string]string{shareAll: "all cases", shareMost: "more than half of the cases", shareSome: "at least one case"}[c.Share]
}

func (c *claimSpec) boundWords() string {
	var bounds []string
	if c.AtLeast != nil {
		bounds = append(bounds, fmt.Sprintf("at least %g", *c.AtLeast))
	}
	if c.AtMost != nil {
		bounds = append(bounds, fmt.Sprintf("at most %g", *c.AtMost))
	}
	if c.Measure == order {
		return "the order of convergence, from the last three residuals above rounding level, is " + joinWords(bounds)
	}
	return c.Measure + " is " + joinWords(bounds)
}

func pairedRule(c *claimSpec) string {
	rule := "It holds if there are more wins than losses"
	if c.Share == shareSignificant {
		rule += " and p < 0.05"
	}
	return rule + ". A failure loses to any success and two failures tie; p is that of the two-sided sign test."
}

// counted is the finding that k of the cases pass a test.
func (c *claimSpec) counted(k, cases int, figure string) finding {
	f := finding{cases: cases, figure: figure}
	switch c.Share {
	case shareAll:
		f.holds = k == cases
	case shareMost:
		f.holds = 2*k > cases
	case shareSome:
		f.holds = k > 0
	}
	if c.Share != shareSome && 2*k > cases && k < cases {
		f.remark = fmt.Sprintf("true in %d of %d cases", k, cases)
	}
	return f
}

// exceptions names the observations that fail a test, if they are the minority.
func exceptions(all []observation, passes func(observation) bool) (k int, text string) {
	var names []string
	for _, o := range all {
		if !passes(o) {
			names = append(names, o.cell.place().String())
		}
	}
	if k = len(all) - len(names); len(names) > 0 && len(names) <= k {
		text = "; not " + listSome(slices.Compact(names))
	}
	return k, text
}

func findSolves(c *claimSpec, all []observation) finding {
	k, except := exceptions(all, func(o observation) bool { return o.always })
	return c.counted(k, len(all), fmt.Sprintf("%d of %s solved%s", k, plural(len(all), "case"), except))
}

func findFails(c *claimSpec, all []observation) finding {
	fails := func(o observation) bool { return !o.solved }
	figure := fmt.Sprintf("%s in %s", plural(count(all, fails), "failure"), plural(len(all), "case"))
	printed := slices.DeleteFunc(slices.Clone(all), func(o observation) bool { return o.cell.printed == nil || o.cell.printed.solved })
	if len(printed) > 0 && len(printed) < len(all) {
		all = printed
		figure += fmt.Sprintf(", with %d of the %d printed ones", count(all, fails), len(all))
	}
	return c.counted(count(all, fails), len(all), figure)
}

func findBound(c *claimSpec, all []observation) finding {
	all = slices.DeleteFunc(slices.Clone(all), func(o observation) bool { return math.IsNaN(o.value) })
	k, except := exceptions(all, func(o observation) bool {
		return (c.AtLeast == nil || o.value >= *c.AtLeast) && (c.AtMost == nil || o.value <= *c.AtMost)
	})
	low, high := math.Inf(1), math.Inf(-1)
	for _, o := range all {
		low, high = min(low, o.value), max(high, o.value)
	}
	return c.counted(k, len(all), fmt.Sprintf("%s from %.3g to %.3g, within the bound in %d of %s%s",
		c.Measure, low, high, k, plural(len(all), "case"), except))
}

// cost is the measure's size, or ∞ for a failure.
func (o observation) cost() float64 {
	if !o.solved {
		return math.Inf(1)
	}
	return math.Abs(o.value)
}

// contests groups the observations by case, the claim's solver first. It drops
// cases in which that solver has no rival, or a solved run lacks the measure.
func (c *claimSpec) contests(all []observation) [][]observation {
	var groups [][]observation
	index := map[place]int{}
	for _, o := range all {
		if o.cell.solver == c.Solver {
			index[o.cell.place()] = len(groups)
			groups = append(groups, []observation{o})
		}
	}
	for _, o := range all {
		if i, ok := index[o.cell.place()]; ok && o.cell.solver != c.Solver {
			groups[i] = append(groups[i], o)
		}
	}
	return slices.DeleteFunc(groups, func(group []observation) bool {
		return len(group) < 2 || slices.ContainsFunc(group, func(o observation) bool { return math.IsNaN(o.cost()) })
	})
}

func bestCost(group []observation) float64 {
	best := math.Inf(1)
	for _, o := range group {
		best = min(best, o.cost())
	}
	return best
}

func findBest(c *claimSpec, all []observation) finding {
	groups := c.contests(all)
	var rivals []string
	wins := map[string]int{}
	for _, group := range groups {
		best := bestCost(group)
		for _, o := range group {
			if o.cell.solver != c.Solver && !slices.Contains(rivals, o.cell.solver) {
				rivals = append(rivals, o.cell.solver)
			}
			if o.solved && o.cost() == best {
				wins[o.cell.solver]++
			}
		}
	}
	figure := fmt.Sprintf("%s is best or tied in %d of %s by %s", c.Solver, wins[c.Solver], plural(len(groups), "case"), c.Measure)
	leads := true
	for _, rival := range rivals {
		figure += fmt.Sprintf(", %s in %d", rival, wins[rival])
		leads = leads && wins[c.Solver] > wins[rival]
	}
	if c.Share == shareMore {
		return finding{cases: len(groups), holds: leads, figure: figure}
	}
	return c.counted(wins[c.Solver], len(groups), figure)
}

// pairs are the costs of two sides, case by case.
type pairs struct{ first, second []float64 }

func (p *pairs) add(first, second float64) {
	p.first, p.second = append(p.first, first), append(p.second, second)
}

// score counts the pairs in which the first cost is below, equal to and above the second.
func (p *pairs) score() (profiles.Comparison, string) {
	s := profiles.Compare(p.first, p.second)
	return s, fmt.Sprintf("%s, %s, %s", plural(s.Wins, "win"), plural(s.Ties+s.Unsolved, "tie"), plural(s.Losses, "loss"))
}

func (c *claimSpec) scored(p pairs, more string) finding {
	s, text := p.score()
	f := finding{cases: len(p.first), holds: s.Wins > s.Losses, figure: fmt.Sprintf("%s (p = %.2g)%s", text, s.P(), more)}
	if f.holds && s.P() >= significance {
		f.holds, f.weak = c.Share != shareSignificant, true
		f.remark = fmt.Sprintf("a lead of %d to %d is not significant", s.Wins, s.Losses)
	}
	return f
}

func findFewer(c *claimSpec, all []observation) finding {
	var every, solved pairs
	for _, group := range c.contests(all) {
		ours, theirs := group[0].cost(), bestCost(group[1:])
		every.add(ours, theirs)
		if !math.IsInf(max(ours, theirs), 1) {
			solved.add(ours, theirs)
		}
	}
	if len(solved.first) == len(every.first) {
		return c.scored(every, "")
	}
	_, text := solved.score()
	return c.scored(every, "; where both are solved, "+text)
}

// findGrows pairs each run with that at the next value of one parameter of the solver, all else equal.
func findGrows(c *claimSpec, all []observation) finding {
	type ladder struct {
		place
		rest string // the solver without the parameter
	}
	type rung struct{ parameter, cost float64 }
	ladders := map[ladder][]rung{}
	for _, o := range all {
		text, rest := cutParam(o.cell.run.solver, c.Parameter)
		if value, err := strconv.ParseFloat(strings.TrimSpace(text), 64); err == nil && !math.IsNaN(o.cost()) {
			key := ladder{o.cell.place(), rest}
			ladders[key] = append(ladders[key], rung{value, o.cost()})
		}
	}
	var s pairs
	for _, rungs := range ladders {
		slices.SortFunc(rungs, func(a, b rung) int { return cmp.Compare(a.parameter, b.parameter) })
		for i := 1; i < len(rungs); i++ {
			s.add(rungs[i-1].cost, rungs[i].cost)
		}
	}
	return c.scored(s, fmt.Sprintf(", a win being more %s at the next larger %s", c.Measure, c.Parameter))
}
