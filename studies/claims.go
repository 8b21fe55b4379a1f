package studies

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// noCheck is the check of a claim that runs cannot test.
const noCheck = "none"

// cells returns the cells that a claim is about,
// and how many more it would have but for their substitute problems.
func (c *claimSpec) cells(l *layout) (cells []*cell, substitutes int) {
	candidates, _ := l.contestants(c.selector)
	for _, candidate := range candidates {
		if !c.concerns(candidate.solver) {
			continue
		}
		if candidate.substitute != "" {
			substitutes++
		} else {
			cells = append(cells, candidate)
		}
	}
	return cells, substitutes
}

func (c *claimSpec) concerns(solver string) bool {
	if c.Solver == "" || solver == c.Solver {
		return true
	}
	return checks[c.Check].needsSolver && (len(c.Rivals) == 0 || slices.Contains(c.Rivals, solver))
}

// find runs the claim's check on one version of the experiment, in which each cell has the sample that pick returns.
func (c *claimSpec) find(cells []*cell, pick func(*cell) sample) finding {
	var all []observation
	for _, cell := range cells {
		if s := pick(cell); s != nil {
			all = append(all, observation{cell: cell, solved: s.solved(), always: s.countSolved() == len(s), value: s.mean(c.Measure)})
		}
	}
	return checks[c.Check].find(c, all)
}

// findPrinted runs the check on the printed numbers.
func (c *claimSpec) findPrinted(cells []*cell) finding {
	var all []observation
	for _, cell := range cells {
		if cell.printed == nil || cell.block.judgesResiduals() {
			return finding{}
		}
		o := observation{cell: cell, solved: cell.printed.solved, always: cell.printed.solved, value: math.NaN()}
		for _, quantity := range cell.block.quantities {
			if value, ok := cell.printed.values[quantity]; ok && cell.block.measure(quantity) == c.Measure {
				o.value = value.Number
			}
		}
		if o.solved && math.IsNaN(o.value) && !checks[c.Check].ofOutcomes {
			return finding{}
		}
		all = append(all, o)
	}
	return checks[c.Check].find(c, all)
}

// repeats maps the cells that a grid with like repeats to the grid's own.
func (b *block) repeats() map[*cell]sample {
	repeats := map[*cell]sample{}
	for _, repeat := range b.cells {
		repeats[repeat.source] = repeat.ours
	}
	return repeats
}

// findVariant runs the check on the cases that a grid has, with its cells in place of those that it repeats.
func (c *claimSpec) findVariant(grid *block, cells []*cell) finding {
	repeats, places := grid.repeats(), map[place]bool{}
	for cell := range repeats {
		places[cell.place()] = true
	}
	return c.find(cells, func(cell *cell) sample {
		if s, ok := repeats[cell]; ok || !places[cell.place()] {
			return s
		}
		return cell.ours
	})
}

// A claimJudge gathers the figures and caveats of one claim.
type claimJudge struct {
	spec    *claimSpec
	cells   []*cell
	main    finding
	claim   Claim
	caveats []string
}

func judgeClaim(l *layout, spec *claimSpec) Claim {
	j := claimJudge{spec: spec, claim: Claim{Text: spec.Text, Outcome: CannotBeChecked, Caveat: spec.Caveat, Note: spec.Note, Figures: []string{}}}
	if spec.Check == noCheck {
		return j.claim
	}
	var substitutes int
	j.cells, substitutes = spec.cells(l)
	j.claim.Rule = checks[spec.Check].rule(spec)
	j.main = spec.find(j.cells, func(c *cell) sample { return c.ours })
	if j.main.cases == 0 {
		j.claim.Figures = append(j.claim.Figures, fmt.Sprintf("No finished run has the %s that this claim needs.", spec.Measure))
		return j.claim
	}

	j.claim.Outcome = DoesNotHold
	if j.main.holds {
		j.claim.Outcome = Holds
	}
	j.show("Our runs", j.main)
	j.show("Printed", spec.findPrinted(j.cells))
	j.checkRounding(l)
	j.checkDepartures(l)

	if substitutes > 0 {
		j.claim.Figures = append(j.claim.Figures, fmt.Sprintf("Left out: %s with a substitute problem.", plural(substitutes, "entry")))
	}
	if j.claim.Outcome != DependsOnRounding {
		j.caveats = slices.Insert(j.caveats, 0, j.main.remark)
	}
	if run := count(j.cells, func(c *cell) bool { return c.ours != nil }); run < len(j.cells) {
		j.caveats = slices.Insert(j.caveats, 0, fmt.Sprintf("judged on only %d of its %d entries", run, len(j.cells)))
	}
	j.claim.Caveat = strings.Join(slices.DeleteFunc(append(j.caveats, spec.Caveat), func(s string) bool { return s == "" }), "; ")
	return j.claim
}

// show adds the figure of a finding, if it had anything to check.
func (j *claimJudge) show(version string, f finding) {
	if f.cases > 0 {
		j.claim.Figures = append(j.claim.Figures, version+": "+f.figure+".")
	}
}

// checkRounding repeats the check on versions that differ from ours by rounding alone.
func (j *claimJudge) checkRounding(l *layout) {
	if j.spec.Measure == seconds {
		return // a rerun's time differs for other reasons
	}
	// A version has a sample for some cells, and ours stand in for the rest.
	var versions []map[*cell]sample
	find := func(version map[*cell]sample) finding {
		f := j.spec.find(j.cells, func(c *cell) sample {
			if s := version[c]; s != nil && c.ours != nil {
				return s
			}
			return c.ours
		})
		if f.cases > 0 && f.holds != j.main.holds {
			j.claim.Outcome = DependsOnRounding
		}
		return f
	}

	for _, c := range j.cells {
		for k, rerun := range c.reruns {
			if k == len(versions) {
				versions = append(versions, map[*cell]sample{})
			}
			versions[k][c] = rerun
		}
	}
	if len(versions) > 0 {
		hold := count(versions, func(version map[*cell]sample) bool { return find(version).holds })
		j.claim.Figures = append(j.claim.Figures, fmt.Sprintf("With reruns in place of %s, it holds %d of %s.",
			plural(len(versions[0]), "entry"), hold, plural(len(versions), "time")))
	}
	for _, name := range j.spec.Equivalent {
		grid := l.block(name)
		version := grid.repeats()
		if replaced := count(j.cells, func(c *cell) bool { return version[c] != nil }); replaced > 0 {
			versions = append(versions, version)
			j.show(fmt.Sprintf("With %s, the same in exact arithmetic, in place of %s", grid.Title, plural(replaced, "entry")), find(version))
		}
	}

	// Rounding acts on each run by itself. So a claim about outcomes is within
	// its reach if each case against the claim goes the other way in some version.
	if j.main.holds || len(versions) == 0 || !checks[j.spec.Check].ofOutcomes {
		return
	}
	favourable := map[*cell]sample{}
	for _, version := range versions {
		for c, s := range version {
			if s != nil && j.spec.find([]*cell{c}, func(*cell) sample { return s }).holds {
				favourable[c] = s
			}
		}
	}
	j.show("With the most favourable rounding for each entry", find(favourable))
}

// checkDepartures repeats the check without fitted settings, and on the claim's variants.
func (j *claimJudge) checkDepartures(l *layout) {
	var contrary, weaker []string
	weigh := func(version, phrase string, f finding) {
		switch j.show(version, f); {
		case f.cases > 0 && f.holds != j.main.holds:
			contrary = append(contrary, phrase)
		case f.holds && f.weak && !j.main.weak:
			weaker = append(weaker, phrase)
		}
	}
	if slices.ContainsFunc(j.cells, func(c *cell) bool { return c.ownOurs != nil }) {
		weigh("With the paper's own version of the fitted entries", "without the fitted settings", j.spec.find(j.cells, func(c *cell) sample {
			if c.own != nil {
				return c.ownOurs
			}
			return c.ours
		}))
	}
	for _, name := range j.spec.Variants {
		grid := l.block(name)
		weigh("With "+grid.Title, "with "+grid.Title, j.spec.findVariant(grid, j.cells))
	}

	if len(contrary) > 0 && j.main.holds {
		j.caveats = append(j.caveats, "but not "+strings.Join(contrary, " or "))
	} else if len(contrary) > 0 {
		j.caveats = append(j.caveats, "but it holds "+strings.Join(contrary, " or "))
	}
	if len(weaker) > 0 {
		j.caveats = append(j.caveats, "the lead is not significant "+strings.Join(weaker, " or "))
	}
}
