package studies

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rootbench/rootbench/internal/ncpfunc"
)

const (
	// defaultCurves and maxCurves bound the plots of convergence without and with a [[curves]].
	defaultCurves = 6
	maxCurves     = 50
	surfacePoints = 41
	surfaceReach  = 5.0
)

// runsOf lists the runs of the cells, each seed as a case of its own.
func runsOf(cells []*cell) []Run {
	var runs []Run
	for _, c := range cells {
		for i, record := range c.records {
			id := c.id(&c.run, i)
			runs = append(runs, Run{Case: caseName(c.place(), id.Seed, len(c.records) > 1), Solver: c.solver, ID: id, Record: record})
		}
	}
	return runs
}

func caseName(p place, seed uint64, showSeed bool) string {
	if showSeed {
		return p.String() + " seed=" + strconv.FormatUint(seed, 10)
	}
	return p.String()
}

// addFigures adds the figures that the study asks for, or else the usual ones.
func (l *layout) addFigures(r *Report) {
	profiles, curves, limit := l.doc.Profiles, l.doc.Curves, maxCurves
	for i, b := range l.blocks {
		// A table that is part of the study's own grid would repeat that grid's profiles.
		if len(l.doc.Profiles) == 0 && b.like == nil && (b.printed == nil || l.block(mainGrid) == nil) {
			profiles = append(profiles, profileSpec{Name: b.Name, Title: b.heading(), selector: selector{On: []string{b.Name}}, Data: true})
		}
		if len(l.doc.Curves) == 0 && i == 0 {
			curves, limit = []curvesSpec{{selector: selector{On: []string{b.Name}}, Measure: residual}}, defaultCurves
		}
	}
	for _, spec := range profiles {
		cells, _ := l.contestants(spec.selector)
		r.addProfiles(spec, runsOf(firstSeeds(cells)))
	}
	for _, spec := range curves {
		cells, _ := l.contestants(spec.selector)
		r.addCurves(spec.Measure, cells, limit)
	}
	for i, spec := range l.doc.Surfaces {
		r.Surfaces = append(r.Surfaces, spec.surface("phi"+strconv.Itoa(i+1)))
	}
}

// firstSeeds returns the cells without those of substitute problems, and with
// only as many seeds as the print has draws, so that no case weighs more than in the paper.
func firstSeeds(cells []*cell) []*cell {
	var kept []*cell
	for _, c := range cells {
		if c.printed != nil && c.printedRuns < len(c.records) {
			c = new(*c)
			c.records = c.records[:c.printedRuns]
		}
		if c.substitute == "" {
			kept = append(kept, c)
		}
	}
	return kept
}

// freeName returns name, with a number behind it if it is taken.
func freeName[T any](name string, list []T, nameOf func(T) string) string {
	free := name
	for i := 2; slices.ContainsFunc(list, func(other T) bool { return strings.EqualFold(nameOf(other), free) }); i++ {
		free = name + "-" + strconv.Itoa(i)
	}
	return free
}

func (r *Report) addProfiles(spec profileSpec, runs []Run) {
	if !slices.ContainsFunc(runs, func(run Run) bool { return run.Record != nil }) {
		return
	}
	costs := spec.Costs
	if len(costs) == 0 {
		costs = []string{iterations, evaluations, seconds}
	}
	dataWith := costs[max(0, slices.Index(costs, evaluations))]
	for _, cost := range costs {
		able, unable := recording(runs, cost)
		if len(able) == 0 {
			r.Notices = append(r.Notices, fmt.Sprintf("There is no profile of %s, which the runs do not record.", cost))
			continue
		}
		caption := spec.Caption
		if len(unable) > 0 {
			caption = strings.TrimSpace(fmt.Sprintf("%s Left out for recording no %s: %s.", caption, cost, listSome(unable)))
		}
		name := freeName(slug(cmp.Or(spec.Name, "profile")+" "+cost), r.Profiles, func(p Profile) string { return p.Name })
		r.Profiles = append(r.Profiles, Profile{
			Name: name, Title: cmp.Or(spec.Title, "Profile") + ", by " + cost, Caption: caption,
			Cost: cost, Floor: spec.Floor, Data: spec.Data && cost == dataWith, Runs: able,
		})
	}
}

// recording returns the runs of the solvers that record a cost, and the names of the other solvers.
func recording(runs []Run, cost string) (able []Run, unable []string) {
	for _, run := range runs {
		if r := run.Record; r != nil && r.Solved && (cost == order || math.IsNaN(measureOf(r, cost))) && !slices.Contains(unable, run.Solver) {
			unable = append(unable, run.Solver)
		}
	}
	if len(unable) == 0 {
		return runs, nil
	}
	return slices.DeleteFunc(slices.Clone(runs), func(run Run) bool { return slices.Contains(unable, run.Solver) }), unable
}

// addCurves adds a plot for the first case of each problem.
func (r *Report) addCurves(measure string, cells []*cell, limit int) {
	label := map[string]string{residual: "residual", ownResidual: "the method's own residual", xtf: "|x·F(x)|"}[measure]
	type plot struct {
		place place
		index int
	}
	plots := map[string]plot{}
	for _, c := range cells {
		series := seriesOf(c, measure)
		p, seen := plots[c.problem]
		if len(series.X) == 0 || seen && p.place != c.place() || !seen && len(plots) == limit {
			continue
		}
		if !seen {
			p = plot{c.place(), len(r.Convergences)}
			plots[c.problem] = p
			name := freeName(cmp.Or(slug(c.problem), "problem"), r.Convergences, func(c Convergence) string { return c.Name })
			r.Convergences = append(r.Convergences, Convergence{Name: name, Title: p.place.String(), YLabel: label})
		}
		r.Convergences[p.index].Series = append(r.Convergences[p.index].Series, series)
	}
}

// seriesOf returns the curve of the cell's first seed.
func seriesOf(c *cell, measure string) Series {
	s := Series{Label: c.solver}
	if len(c.records) == 0 || c.records[0] == nil {
		return s
	}
	for _, point := range c.records[0].Curve {
		if y := math.Abs(pointOf(point, measure)); y <= math.MaxFloat64 {
			s.X, s.Y = append(s.X, float64(point.Iteration)), append(s.Y, y)
		}
	}
	return s
}

func (spec surfaceSpec) surface(name string) Surface {
	reach := *cmp.Or(spec.Reach, new(surfaceReach))
	axis := make([]float64, surfacePoints)
	for i := range axis {
		axis[i] = reach * float64(2*i-surfacePoints+1) / (surfacePoints - 1)
	}
	s := Surface{Name: name, Title: cmp.Or(spec.Title, fmt.Sprintf("φ with p = %g, q = %g", spec.P, spec.Q)), A: axis, B: axis}
	phi := ncpfunc.Power(spec.P, spec.Q)
	for _, a := range axis {
		row := make([]float64, len(axis))
		for j, b := range axis {
			row[j], _, _ = phi(a, b)
		}
		s.Z = append(s.Z, row)
	}
	return s
}
