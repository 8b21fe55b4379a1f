package profiles

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// loosely is the same for names that differ in letter case, width, _ and -, or a last full stop.
func loosely(name string) string {
	problem, rest, _ := strings.Cut(hyphenated(strings.ToLower(norm.NFKC.String(name))), caseSeparator)
	return strings.TrimSuffix(problem, ".") + caseSeparator + rest
}

// mergeSpellings joins the cases, and the solvers, whose names are loosely the
// same, unless that would give a solver two results for one case. It keeps the
// spelling with the most results, and warns of each kind of merge.
func (c *Costs) mergeSpellings() (merged *Costs, warnings []string) {
	if !slices.ContainsFunc(c.Solvers, func(s Solver) bool { return slices.ContainsFunc(s.Costs, math.IsNaN) }) {
		return c, nil // two spellings of one name leave gaps
	}
	gone, warnings := mergeNames(c.Cases, len(c.Solvers), func(p, s int) *float64 { return &c.Solvers[s].Costs[p] })
	if len(gone) > 0 {
		c = c.filter(func(p int) bool { return !gone[c.Cases[p]] })
	}
	var names []string
	for _, s := range c.Solvers {
		names = append(names, s.Name)
	}
	gone, more := mergeNames(names, len(c.Cases), func(s, p int) *float64 { return &c.Solvers[s].Costs[p] })
	c.Solvers = slices.DeleteFunc(c.Solvers, func(s Solver) bool { return gone[s.Name] })
	return c, append(warnings, more...)
}

// mergeNames moves the n results of each name, cell(name, 0) and so on, to the
// spelling that stays. It returns the names that it has emptied.
func mergeNames(names []string, n int, cell func(name, k int) *float64) (gone map[string]bool, warnings []string) {
	results := func(name int) (count int) {
		for k := range n {
			if !math.IsNaN(*cell(name, k)) {
				count++
			}
		}
		return count
	}
	gone = map[string]bool{}
	kept := map[string]int{}
	var example string
	for i, name := range names {
		if results(i) == n {
			continue
		}
		key := loosely(name)
		keep, seen := kept[key]
		if !seen {
			kept[key] = i
			continue
		}
		clash := false
		for k := range n {
			clash = clash || !math.IsNaN(*cell(i, k)) && !math.IsNaN(*cell(keep, k))
		}
		if clash {
			continue
		}
		drop := i
		if results(i) > results(keep) {
			keep, drop = i, keep
		}
		for k := range n {
			if t := *cell(drop, k); !math.IsNaN(t) {
				*cell(keep, k) = t
			}
		}
		kept[key], gone[names[drop]] = keep, true
		example = cmp.Or(example, fmt.Sprintf("%q is read as %q", names[drop], names[keep]))
	}
	if len(gone) > 1 {
		example += fmt.Sprintf(", and %d more names likewise", len(gone)-1)
	}
	if example != "" {
		warnings = []string{example}
	}
	return gone, warnings
}
