package studies

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rootbench/rootbench/internal/suggest"
	"github.com/rootbench/rootbench/internal/table"
)

// verifiedResidual is the key of the record's own residual among the values of our result.
const verifiedResidual = "verified_residual"

// arrange lays a table's entries out in the rows and columns that the study asks for.
func (l *layout) arrange(b *block, entry func(*cell) *Entry) (Table, error) {
	t := Table{Name: b.Name, Title: b.Title, Heads: b.table.Rows, Quantities: b.quantities, Main: b.main}
	across := b.table.Columns
	if across == "" {
		across = "solver"
	}
	if len(t.Heads) == 0 {
		t.Heads = slices.DeleteFunc([]string{"problem", "n", "start", "solver"}, func(head string) bool { return head == across })
		if b.judgesResiduals() {
			t.Heads = append(t.Heads, iterations)
		}
	}
	if slices.Contains(t.Heads, iterations) {
		t.Quantities = slices.DeleteFunc(slices.Clone(t.Quantities), func(q string) bool { return q == iterations })
	}
	heads := append(slices.Clone(t.Heads), across)
	if err := l.checkHeads(b, heads); err != nil {
		return t, err
	}

	t.Columns = distinct(b.cells, func(c *cell) string { return c.under(across, heads) })
	rows := map[string]int{}
	taken := map[[2]int]*cell{}
	for _, c := range b.cells {
		keys := make([]string, len(t.Heads))
		for i, head := range t.Heads {
			keys[i] = c.under(head, heads)
		}
		row, seen := rows[strings.Join(keys, "\x00")]
		if !seen {
			row = len(t.Rows)
			rows[strings.Join(keys, "\x00")] = row
			t.Rows = append(t.Rows, Row{Keys: keys, Entries: make([]*Entry, len(t.Columns))})
		}
		column := slices.Index(t.Columns, c.under(across, heads))
		if other := taken[[2]int{row, column}]; other != nil && c.row != nil {
			return t, b.printed.Errorf(c.row.line, "this row has the same %s as line %d", joinWords(heads), other.row.line)
		} else if other != nil {
			return t, l.doc.errorf(key(b.at, "rows"), "%s do not tell the entries apart", joinWords(heads))
		}
		taken[[2]int{row, column}] = c
		t.Rows[row].Entries[column] = entry(c)
	}
	return t, nil
}

func (l *layout) checkHeads(b *block, heads []string) error {
	valid := []string{"problem", "n", "start", "solver"}
	if b.judgesResiduals() {
		valid = append(valid, iterations)
	}
	for _, solver := range distinct(b.cells, func(c *cell) string { return c.run.solver }) {
		for _, setting := range strings.Split(solver, ":")[1:] {
			if !slices.Contains(valid, paramName(setting)) {
				valid = append(valid, paramName(setting))
			}
		}
	}
	for _, head := range heads {
		if !slices.Contains(valid, head) {
			return l.doc.errorf(key(b.at, "rows"), "%w", suggest.Unknown("heading", head, valid))
		}
	}
	return nil
}

// under returns the cell's value under one of a table's heads.
func (c *cell) under(head string, heads []string) string {
	switch head {
	case "problem":
		return c.problem
	case "n":
		return strconv.Itoa(c.n)
	case "start":
		return c.start
	case iterations:
		return c.row.values[iterations].Text
	case "solver":
		solver := c.solver
		for _, shown := range heads {
			_, solver = cutParam(solver, shown)
		}
		return solver
	}
	value, _ := cutParam(c.run.solver, head)
	return value
}

func judgeEntry(c *cell) *Entry {
	e := &Entry{
		Problem: c.problem, N: c.n, Start: c.start, Solver: c.solver, Records: c.ours,
		Ours: resultOf(c, c.ours), Fitted: strings.Join(c.fitted, "; "), Reruns: spreadOf(c, c.ours, c.reruns),
	}
	if c.printed != nil {
		e.Printed = Result{Solved: c.printed.solved, Status: "failed", Values: c.printed.values}
		if e.Note = c.printed.note; c.printed.solved {
			e.Printed.Status = "solved"
		}
	}
	e.Verdict, e.Reason = judgeCell(c, c.ours, c.reruns)
	if e.Verdict != Exact && e.Verdict != NotRun && e.Verdict != NotComparable {
		e.Reason = strings.Join(append([]string{e.Reason}, c.causes...), " ")
	}
	if c.ownOurs != nil {
		e.AsPrinted = resultOf(c, c.ownOurs)
		e.AsPrintedVerdict, _ = judgeCell(c, c.ownOurs, nil)
	}
	return e
}

func resultOf(c *cell, s sample) *Result {
	if s == nil {
		return nil
	}
	r := &Result{Solved: s.solved(), Status: s.status(), Values: map[string]Value{}}
	for _, quantity := range c.block.quantities {
		value := Value{Number: s.mean(c.block.measure(quantity))}
		if quantity == c.block.main {
			value.Number = mainValue(c, s)
		}
		var printed Value
		if c.printed != nil {
			printed, _ = c.printed.number(quantity)
		}
		switch {
		case c.block.judgesResiduals() && quantity == iterations:
			value = printed
		case math.IsNaN(value.Number):
			continue
		case isCount(quantity):
			value.Text = formatCount(value.Number)
		case quantity == seconds:
			value.Text = strconv.FormatFloat(value.Number, 'g', 2, 64)
		default:
			value.Text = formatLike(value.Number, printed.Text)
		}
		r.Values[quantity] = value
	}
	if verified := s.mean(residual); !math.IsNaN(verified) && !c.block.judgesResiduals() {
		r.Values[verifiedResidual] = Value{Number: verified, Text: strconv.FormatFloat(verified, 'e', 1, 64)}
	}
	return r
}

func measureWords(measure string) string {
	switch measure {
	case ownResidual:
		return "the method's own residual"
	case "paper_evaluations":
		return "the paper's way of counting"
	}
	return measure
}

func describeQuantities(b *block) string {
	var text []string
	for _, quantity := range b.quantities {
		if measure := b.measure(quantity); measure != quantity {
			text = append(text, fmt.Sprintf("The column %s is %s.", quantity, measureWords(measure)))
		}
	}
	if slices.ContainsFunc(b.cells, func(c *cell) bool { return len(c.run.seeds) > 1 }) {
		text = append(text, "An entry with several seeds has the outcome of most of them, and the means over those.")
	}
	if b.printed != nil && slices.Contains(b.quantities, seconds) {
		text = append(text, "Printed times are history and are not judged.")
	}
	return strings.Join(text, " ")
}

// WriteVerdicts writes a CSV table with a line for every entry: what is printed,
// our result, the verdict and its reason.
func (r *Report) WriteVerdicts(w io.Writer) error {
	var quantities []string
	for _, t := range r.Tables {
		quantities = append(quantities, t.Quantities...)
	}
	quantities = distinct(append([]string{iterations}, quantities...), func(q string) string { return q })
	slices.SortStableFunc(quantities, func(a, b string) int { return quantityRank(a) - quantityRank(b) })
	header := []string{"table", "problem", "n", "start", "solver", "verdict", "fitted", "printed_outcome", "our_outcome"}
	for _, quantity := range quantities {
		header = append(header, "printed_"+quantity, "our_"+quantity)
	}
	out := table.NewWriter(w)
	out.Write(append(header, verifiedResidual, "rerun_min", "rerun_max", "unfitted_outcome", "unfitted_iterations", "unfitted_verdict", "reason")...)
	for _, t := range r.Tables {
		for _, row := range t.Rows {
			for _, e := range row.Entries {
				if e != nil {
					out.Write(verdictLine(t.Name, e, quantities)...)
				}
			}
		}
	}
	return out.Flush()
}

func verdictLine(tableName string, e *Entry, quantities []string) []string {
	var ours, own Result
	if e.Ours != nil {
		ours = *e.Ours
	}
	if e.AsPrinted != nil {
		own = *e.AsPrinted
	}
	line := []string{tableName, e.Problem, strconv.Itoa(e.N), e.Start, e.Solver, string(e.Verdict), e.Fitted, e.Printed.Status, ours.Status}
	for _, quantity := range quantities {
		line = append(line, e.Printed.Values[quantity].Text, ours.Values[quantity].Text)
	}
	low, high := "", ""
	if e.Reruns != nil {
		low, high = fmt.Sprintf("%.6g", e.Reruns.Min), fmt.Sprintf("%.6g", e.Reruns.Max)
	}
	return append(line, ours.Values[verifiedResidual].Text, low, high, own.Status, own.Values[iterations].Text, string(e.AsPrintedVerdict), e.Reason)
}
