package studies

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// The bounds of the verdicts close and sensitive.
const (
	closeShare      = 0.1
	closeIterations = 2
	sensitiveShare  = 0.1
)

// judgeCell returns the verdict on a sample for the cell, and the figures behind it.
func judgeCell(c *cell, ours sample, reruns []sample) (Verdict, string) {
	switch {
	case c.substitute != "":
		return NotComparable, c.substitute
	case c.printed == nil:
		return NotComparable, "Nothing is printed."
	case c.leftOut:
		return NotRun, "A quick run leaves this size out."
	case ours == nil:
		return NotRun, "The sweep has not made this run yet."
	}

	compare := compareCounts
	if c.block.judgesResiduals() {
		compare = compareResidual
	}
	verdict, reason := compare(c, ours)
	random := len(ours) > 1 && !c.block.judgesResiduals()
	if verdict == Close && random && c.printed.solved {
		// Two iterations are a wide band for a small mean, so the test is stated here too.
		_, test := testRandom(c, ours)
		reason += " " + test
	}
	if verdict == Exact || verdict == Close {
		return verdict, reason
	}

	if spread := spreadOf(c, ours, reruns); spread != nil {
		reason += " " + describeSpread(c, spread)
		if spread.sensitive() {
			return Sensitive, reason
		}
	}
	if random {
		plausible, test := testRandom(c, ours)
		if reason += " " + test; plausible {
			return Random, reason
		}
	}
	if len(reruns) == 0 {
		reason += " It was not rerun, so it may be sensitive."
	}
	return Differs, reason
}

// compareCounts returns Exact, Close or Differs.
func compareCounts(c *cell, ours sample) (Verdict, string) {
	row := c.printed
	switch {
	case row.solved && !ours.solved():
		return Differs, fmt.Sprintf("Printed as solved; ours failed (%s).", ours.status())
	case !row.solved && ours.solved():
		return Differs, fmt.Sprintf("Printed as a failure; ours took %s iterations (%s).", formatCount(ours.mean(iterations)), ours.status())
	}

	var agree, differ []string
	for _, quantity := range c.block.quantities {
		printed, ok := row.number(quantity)
		if !ok || !isCount(quantity) {
			continue
		}
		got := ours.mean(c.block.measure(quantity))
		switch {
		case math.IsNaN(got):
			differ = append(differ, fmt.Sprintf("our runs record no %s", c.block.measure(quantity)))
		case sameCount(got, printed):
			agree = append(agree, quantity)
		default:
			differ = append(differ, fmt.Sprintf("%s %s against the printed %s", quantity, formatCount(got), printed.Text))
		}
	}
	if solved := ours.countSolved(); 0 < solved && solved < len(ours) {
		differ = append(differ, ours.status())
	}

	switch {
	case !row.solved && len(differ) == 0:
		return Exact, fmt.Sprintf("Both fail; ours ends with %s.", ours.status())
	case !row.solved:
		// Where a run gives up says nothing about the method.
		return Close, fmt.Sprintf("Both fail; ours ends with %s: %s.", ours.status(), strings.Join(differ, "; "))
	case len(differ) == 0:
		return Exact, sentence(joinWords(append([]string{"the outcome"}, agree...))+" as printed") + compareDigits(c, ours)
	}
	reason := sentence(strings.Join(differ, "; ")) + compareDigits(c, ours)
	if printed, ok := row.number(c.block.main); ok {
		// The slack keeps a mean that is exactly on the bound inside it.
		const slack = 1e-9
		gap := math.Abs(ours.mean(c.block.measure(c.block.main)) - printed.Number)
		if gap <= max(closeIterations, closeShare*printed.Number)+slack {
			return Close, reason
		}
	}
	return Differs, reason
}

// compareDigits says which of the printed numbers that are not judged agree in every digit.
func compareDigits(c *cell, ours sample) string {
	var text string
	for _, quantity := range c.block.quantities {
		printed, ok := c.printed.number(quantity)
		if ok && !isCount(quantity) && quantity != seconds && roundsTo(ours.mean(c.block.measure(quantity)), printed) {
			text += fmt.Sprintf(" The %s agrees in every printed digit.", quantity)
		}
	}
	return text
}

// compareResidual judges a row of a table that prints the residual after a given iteration.
func compareResidual(c *cell, ours sample) (Verdict, string) {
	printed, got := c.printed.values[residual], mainValue(c, ours)
	gap := math.Abs(got - printed.Number)
	switch {
	case math.IsNaN(got):
		return Differs, fmt.Sprintf("Our run, which ended after %s iterations (%s), has no record of this one.",
			formatCount(ours.mean(iterations)), ours.status())
	case roundsTo(got, printed):
		return Exact, "Every printed digit agrees."
	case gap <= c.block.table.RoundingLevel:
		return Exact, fmt.Sprintf("The two differ by less than the rounding level, %g.", c.block.table.RoundingLevel)
	}
	reason := fmt.Sprintf("Residual %s against the printed %s.", formatLike(got, printed.Text), printed.Text)
	if gap <= closeShare*math.Abs(printed.Number) {
		return Close, reason
	}
	return Differs, reason
}

// mainValue returns our value of the table's main quantity.
func mainValue(c *cell, s sample) float64 {
	measure := c.block.measure(c.block.main)
	if !c.block.judgesResiduals() {
		return s.mean(measure)
	}
	values := make([]float64, len(s))
	for i, r := range s {
		values[i] = math.NaN()
		for _, point := range r.Curve {
			if float64(point.Iteration) == c.printed.values[iterations].Number {
				values[i] = pointOf(point, measure)
			}
		}
	}
	return mean(values)
}

// spreadOf returns the range of a run and its reruns, or nil without reruns.
func spreadOf(c *cell, ours sample, reruns []sample) *Range {
	if ours == nil || len(reruns) == 0 {
		return nil
	}
	all := append([]sample{ours}, reruns...)
	spread := &Range{Runs: len(all), Solved: count(all, sample.solved)}
	var values []float64
	for _, s := range all {
		if value := mainValue(c, s); !math.IsNaN(value) && (s.solved() || spread.Solved == 0) {
			values = append(values, value)
		}
	}
	if len(values) == 0 {
		return nil
	}
	spread.Min, spread.Max = slices.Min(values), slices.Max(values)
	return spread
}

func (r *Range) sensitive() bool {
	return r.Solved > 0 && (r.Solved < r.Runs || r.Max-r.Min > sensitiveShare*r.Min)
}

func describeSpread(c *cell, r *Range) string {
	text := fmt.Sprintf("With %s from starts moved by one ulp, ", plural(r.Runs-1, "rerun"))
	if r.Solved == 0 {
		return text + "none is solved."
	}
	format := formatCount
	if c.block.judgesResiduals() {
		format = func(v float64) string { return formatLike(v, "") }
	}
	span := format(r.Min)
	if r.Max > r.Min {
		span += " to " + format(r.Max)
	}
	text += fmt.Sprintf("%d of %d are solved (%s %s)", r.Solved, r.Runs, c.block.main, span)
	if printed, ok := c.printed.number(c.block.main); ok && c.printed.solved {
		if r.Min <= printed.Number && printed.Number <= r.Max {
			return text + "; the print is inside that range."
		}
		return text + "; the print is outside that range."
	}
	return text + "."
}

// testRandom says whether the printed entry is plausible for our sample of random draws, and states the test.
func testRandom(c *cell, ours sample) (plausible bool, test string) {
	values := ours.valuesOf(c.printed.solved, c.block.measure(c.block.main))
	printed, hasCount := c.printed.number(c.block.main)
	if !c.printed.solved || !hasCount || len(values) < 2 {
		plausible = len(values) > 0 && (!c.printed.solved || len(values) < len(ours) && !hasCount)
		return plausible, fmt.Sprintf("The printed outcome occurs in %d of our %d random draws.", len(values), len(ours))
	}
	low, high := predictionInterval(values, c.printedRuns)
	plausible = low <= printed.Number && printed.Number <= high
	side, what := "outside", "one more draw"
	if plausible {
		side = "inside"
	}
	if c.printedRuns > 1 {
		what = fmt.Sprintf("a mean of %d draws", c.printedRuns)
	}
	return plausible, fmt.Sprintf("The print is %s the 95%% prediction interval for %s, %.1f to %.1f (Student's t on our %d draws).",
		side, what, max(low, 0), high, len(values))
}
