package formula

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/rootbench/rootbench/internal/suggest"
)

// shortSum is the most terms that a sum can have and be written out term by term.
const shortSum = 32

func (l *lowering) call(e *atom) *node {
	at := e.Pos.Offset
	if e.Name == "sum" || e.Name == "prod" {
		return l.reduction(e)
	}
	op := functions[e.Name]
	if op == nil {
		if _, unknown := l.unknowns[e.Name]; unknown || e.Name == "i" || e.Name == "n" || slices.Contains(l.source.names(), e.Name) {
			return l.fail(at, "%s is not a function; write a product as %[1]s*(…)", e.Name)
		}
		return l.fail(at, "%w", suggest.Unknown("function", e.Name, Functions()))
	}
	chained := (op == minimum || op == maximum) && len(e.Args) > 2
	if len(e.Args) != op.arity && !chained {
		return l.fail(at, "%s takes %d argument(s), not %d", e.Name, op.arity, len(e.Args))
	}
	if op == choose {
		l.conditions++
		defer func() { l.conditions-- }()
	}
	args := make([]*node, len(e.Args))
	for k, arg := range e.Args {
		switch {
		case arg.From != nil:
			return l.fail(arg.Value.Pos.Offset, "only sum and prod take a range; to compare, write ==")
		case op == choose && k > 0 && args[0].constant() && args[0].is(0) == (k == 1):
			args[k] = l.constant(0) // never taken, so it may name an x that does not exist
		default:
			args[k] = l.either(arg.Value)
		}
	}
	for chained && len(args) > 2 {
		args = append([]*node{l.apply(op, args[:2]...)}, args[2:]...)
	}
	return l.apply(op, args...)
}

// reduction lowers sum(j = a..b, body), or sum(body) over the entries of x.
func (l *lowering) reduction(e *atom) *node {
	at := e.Pos.Offset
	if l.level == MaxSums {
		return l.fail(at, "sums and products are nested more than %d deep", MaxSums)
	}
	span, body := e.Args[0], e.Args[len(e.Args)-1]
	from, to, variable := l.constant(1), l.constant(float64(l.n)), ""
	if len(e.Args) != 1 || body.From != nil {
		if variable = bareName(span.Value); len(e.Args) != 2 || variable == "" || span.To == nil || body.From != nil {
			return l.fail(at, "write %s(j = 1..n, x[j]^2), or %[1]s(x^2)", e.Name)
		}
		from, to = l.wholeNumber(span.From, "a bound"), l.wholeNumber(span.To, "a bound")
	}
	lowerAt := func(counter *node) *node {
		defer func(outer scope) { l.scope = outer }(l.scope)
		l.level++
		if variable == "" {
			l.element = counter
		} else {
			outer := l.counters
			l.counters = map[string]*node{}
			maps.Copy(l.counters, outer)
			l.counters[variable] = counter
		}
		return l.either(body.Value)
	}

	kind, op, result := kindSum, add, l.constant(0)
	if e.Name == "prod" {
		kind, op, result = kindProduct, multiply, l.constant(1)
	}
	if count, ok := termCount(from, to); ok && count <= shortSum {
		for k := 0.0; k < count; k++ {
			result = l.apply(op, result, lowerAt(l.apply(add, from, l.constant(k))))
		}
		return result
	}
	level := l.level + 1
	l.bounds[level] = [2]float64{math.NaN(), math.NaN()}
	if from.constant() && to.constant() {
		l.bounds[level] = [2]float64{from.value(), to.value()}
	}
	return l.node(term{kind: kind, level: level, args: [3]*node{from, to, lowerAt(l.counter(level))}})
}

// termCount returns to − from + 1 if that is the same in every row.
func termCount(from, to *node) (float64, bool) {
	if from.constant() && to.constant() {
		return to.value() - from.value() + 1, true
	}
	fromLevel, a, fromOK := shift(from)
	toLevel, b, toOK := shift(to)
	return b - a + 1, fromOK && toOK && fromLevel == toLevel
}

// bareName returns the name that e consists of, or "".
func bareName(e *either) string {
	if len(e.Terms) != 1 || len(e.Terms[0].Terms) != 1 {
		return ""
	}
	c := e.Terms[0].Terms[0]
	p := c.First.First.First
	if len(c.Not)+len(c.Rest)+len(c.First.Rest)+len(c.First.First.Rest)+len(p.Signs)+len(p.Raised)+len(p.Base.Args) > 0 ||
		p.Exponent != nil || p.Base.Index != nil {
		return ""
	}
	return p.Base.Name
}

// CheckName reports whether name can name an unknown, a parameter or a definition.
func CheckName(name string) error {
	e, err := Parse("", name)
	switch {
	case err != nil || name == "" || bareName(e.root.Left) != name:
		return fmt.Errorf("%q is not a name: use a letter, then letters, digits or _", name)
	case slices.Contains(Functions(), name) || slices.Contains([]string{"and", "or", "not"}, name):
		return errors.New(name + " is the name of a function or an operator; choose another")
	}
	return nil
}
