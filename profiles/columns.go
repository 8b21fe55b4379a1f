package profiles

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/rootbench/rootbench/internal/suggest"
	"github.com/rootbench/rootbench/internal/table"
)

// The headings that give a column its role, the most telling first.
var (
	problemNames = []string{"problem", "problems", "problemname", "case", "prob", "prob.", "testproblem", "test", "example", "function", "name", "instance", "id", "no", "no."}
	solverNames  = []string{"solver", "solvername", "method", "algorithm", "algname", "alg", "algo"}
	// An outcome column says yes or no. A status column has words, or codes whose meaning varies.
	outcomeNames = []string{"solved", "success", "converged", "solved?", "success?", "converged?"}
	statusNames  = []string{"outcome", "status", "flag", "exitflag", "exit", "exitcode", "exitstatus", "returncode", "retcode", "info"}
	repeatNames  = []string{"repeat", "repetition", "rep", "replicate"}
	// Remarks and settings are neither costs nor solvers.
	remarkNames = []string{"note", "notes", "comment", "comments", "remark", "remarks", "tol", "tolerance", "maxit", "maxiter"}
	// qualifiers tell the cases of one problem apart, and go by their first names.
	qualifiers = [][]string{{"n", "size", "dim", "dimension", "nvar"}, {"start", "x0", "initialpoint", "startingpoint", "initialguess"},
		{"seed"}, {"instance"}, {"trial"}, {"run"}}
)

func knownHeadings(opts ReadOptions) []string {
	names := slices.Concat(problemNames[:7], solverNames, outcomeNames, statusNames, opts.CaseColumns)
	return append(names, "iterations", "evaluations", "seconds", "time")
}

// columns holds the index of each role's column, or −1.
type columns struct {
	keys     []int    // that name the case; the first is the problem
	keyNames []string // for each of keys
	solver   int
	params   int
	status   int
	yesNo    bool // whether the status is an outcome, so that 1 is yes
	repeat   int
	rerun    int
	cost     int            // of a long table
	wide     []int          // the solvers of a wide table
	names    map[int]string // theirs, by column
	costName string         // in the headings of a wide table, if they have one
	unread   []string       // headings of a long table that may hide an outcome
}

func findColumns(t *table.Table, opts ReadOptions) (*columns, error) {
	c := &columns{solver: t.Column(solverNames...), params: t.Column("params", "parameters"), cost: -1,
		status: t.Column(outcomeNames...), repeat: t.Column(repeatNames...), rerun: t.Column("rerun")}
	if c.yesNo = c.status >= 0; !c.yesNo {
		c.status = t.Column(statusNames...)
	}
	if err := c.findKeys(t, opts.CaseColumns); err != nil {
		return nil, err
	}
	if c.status < 0 && c.solver >= 0 {
		c.status = c.findStatusByWords(t)
	}
	var values []int // the columns that have no other role
	for i, heading := range t.Header {
		role := slices.Contains(c.keys, i) || slices.Contains([]int{c.solver, c.params, c.status, c.repeat, c.rerun}, i)
		switch {
		case role || slices.Contains(remarkNames, table.Key(heading)):
		case heading != "" && (i > c.keys[0] || !isIndex(t, i)):
			values = append(values, i)
		case i > c.keys[0] && c.solver < 0 && slices.ContainsFunc(t.Rows, func(r table.Row) bool { return r.Cells[i] != "" }):
			return nil, t.Errorf(t.HeaderLine, "column %d has values but no heading; give each solver one column, under its name", i+1)
		}
	}
	if len(values) == 0 {
		return nil, t.Errorf(t.HeaderLine, "the header %.200q has no column of costs", t.Header)
	}
	if c.solver < 0 && c.status < 0 && !slices.ContainsFunc(values, func(i int) bool { return usualCost(t.Header[i]) != "" }) {
		return c, c.findSolvers(t, values, opts.Cost)
	}
	err := c.findCost(t, values, opts.Cost)
	for _, i := range values {
		if c.status < 0 && i != c.cost && usualCost(t.Header[i]) == "" {
			c.unread = append(c.unread, t.Header[i])
		}
	}
	return c, err
}

// findStatusByWords returns the first column without a role that says "converged" or the like, or −1.
func (c *columns) findStatusByWords(t *table.Table) int {
	for i, heading := range t.Header {
		free := i != c.solver && i != c.params && !slices.Contains(c.keys, i) && !slices.Contains(remarkNames, table.Key(heading))
		if free && slices.ContainsFunc(t.Rows[:min(len(t.Rows), 200)], func(row table.Row) bool { return containsFold(successWords, row.Cells[i]) }) {
			return i
		}
	}
	return -1
}

// solverAndCost splits a heading such as "Newton iter", "Newton_time" or "Newton (CPU)".
var solverAndCost = regexp.MustCompile(`^(.+?)[\s_.:/(-]+([^\s_.:/()-]+(?: ?[(\[]\w+[)\]])?)\)?$`)

// findSolvers sets the columns of a wide table. If each heading names a solver
// and a cost, it keeps those of the wanted cost, or of the first usual one.
func (c *columns) findSolvers(t *table.Table, values []int, wanted string) error {
	c.wide, c.names = values, map[int]string{}
	solvers, byCost := map[int]string{}, map[string][]int{}
	split := 0
	for _, i := range values {
		c.names[i] = t.Header[i]
		if m := solverAndCost.FindStringSubmatch(t.Header[i]); m != nil && usualCost(m[2]) != "" {
			solvers[i], byCost[costKey(m[2])] = m[1], append(byCost[costKey(m[2])], i)
			split++
		}
	}
	costs := slices.Sorted(maps.Keys(byCost))
	if split < len(values) {
		if len(costs) > 1 {
			return t.Errorf(t.HeaderLine, "the headings mix the costs %s with other columns; keep one column for each solver", strings.Join(costs, ", "))
		}
		return nil
	}
	if c.costName = costKey(wanted); wanted == "" {
		c.costName = costs[0]
		for _, names := range slices.Backward(costNames) {
			if byCost[names[0]] != nil {
				c.costName = names[0]
			}
		}
	}
	if c.wide, c.names = byCost[c.costName], solvers; c.wide == nil {
		return t.Errorf(t.HeaderLine, "%w", suggest.Unknown("cost", wanted, costs))
	}
	return nil
}

func (c *columns) findKeys(t *table.Table, named []string) error {
	for _, name := range named {
		i := t.Column(name)
		if i < 0 {
			return t.Errorf(t.HeaderLine, "%w", suggest.Unknown("column", name, t.Header))
		}
		c.keys, c.keyNames = append(c.keys, i), append(c.keyNames, table.Key(name))
	}
	if named != nil {
		return nil
	}
	problem := t.Column(problemNames...)
	if problem < 0 {
		if problem = 0; c.solver == 0 {
			problem = 1
		}
		if problem == len(t.Header) || t.Header[problem] != "" && !isQualifier(t.Header[problem]) && !isIndex(t, problem) && holdsCosts(t, problem) {
			return t.Errorf(t.HeaderLine, `no column names the problems; add one headed "problem", or name it with --case`)
		}
	}
	c.keys, c.keyNames = []int{problem}, []string{"problem"}
	for _, names := range qualifiers {
		if i := t.Column(names...); i >= 0 && i != problem {
			c.keys, c.keyNames = append(c.keys, i), append(c.keyNames, names[0])
		}
	}
	return nil
}

func isQualifier(heading string) bool {
	return slices.ContainsFunc(qualifiers, func(names []string) bool { return slices.Contains(names, table.Key(heading)) })
}

// isIndex reports whether a column only numbers the rows, from 0 or from 1.
func isIndex(t *table.Table, col int) bool {
	from := 1
	if t.Rows[0].Cells[col] == "0" {
		from = 0
	}
	for i, row := range t.Rows {
		if row.Cells[col] != fmt.Sprint(from+i) {
			return false
		}
	}
	return true
}

// holdsCosts reports whether the first cells of a column all read as costs.
func holdsCosts(t *table.Table, col int) bool {
	return !slices.ContainsFunc(t.Rows[:min(len(t.Rows), 20)], func(row table.Row) bool {
		_, err := t.Number(row, col)
		return err != nil
	})
}

func (c *columns) findCost(t *table.Table, values []int, name string) error {
	var headings []string
	for _, i := range values {
		headings = append(headings, t.Header[i])
	}
	// pick takes the one column that matches. Two would be a guess.
	pick := func(match func(heading string) bool) (done bool, err error) {
		found := slices.DeleteFunc(slices.Clone(headings), func(h string) bool { return !match(h) })
		if len(found) > 1 {
			return true, t.Errorf(t.HeaderLine, "the cost may be any of %s; choose one with --cost", strings.Join(found, ", "))
		}
		if len(found) == 1 {
			c.cost = slices.Index(t.Header, found[0])
		}
		return len(found) == 1, nil
	}
	var matches []func(string) bool
	if name != "" {
		matches = append(matches, func(h string) bool { return table.Key(h) == table.Key(name) },
			func(h string) bool { return usualCost(h) != "" && usualCost(h) == usualCost(name) })
	} else {
		for _, names := range costNames {
			matches = append(matches, func(h string) bool { return usualCost(h) == names[0] })
		}
		matches = append(matches, func(string) bool { return true })
	}
	for _, match := range matches {
		if done, err := pick(match); done {
			return err
		}
	}
	return t.Errorf(t.HeaderLine, "%w", suggest.Unknown("cost", name, headings))
}
