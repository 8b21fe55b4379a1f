package testproblems

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rootbench/rootbench/internal/fmath"
	"github.com/rootbench/rootbench/internal/formula"
	"github.com/rootbench/rootbench/internal/splitmix"
	"github.com/rootbench/rootbench/internal/vec"
)

// A Start is a rule for the start point of any problem and size. It is immutable.
type Start struct {
	text    string
	where   string    // what errors call it
	values  []float64 // the entries, or those that repeat
	repeats bool
	scale   float64 // of uniform draws, if not zero
	rule    *formula.Expr
}

const (
	defaultStart = "default"
	validStarts  = "default, a number, e, -0.5e, rand, 10rand, ramp, ramp-down, x1 … x12, " +
		"[1 5 9], [5 1 ...], @file, or a formula in i and n"
)

var ownStart = &Start{text: defaultStart}

// namedStarts holds the ramps, and the starts of Chen, Cheng and Li (2014).
var namedStarts = map[string]string{
	"ramp": "i", "ramp-down": "n + 1 - i",
	"x1": "0.1", "x2": "1", "x3": "i/n", "x4": "-10", "x5": "-0.1", "x6": "-1",
	"x7": "1 - i/n", "x8": "-0.01", "x9": "n/(n - 1)", "x10": "1/n", "x11": "n/(n + 1)", "x12": "1/3",
}

var (
	multiple = regexp.MustCompile(`^([-+]?)((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)? ?\*? ?(e|rand)(?:/([1-9]\d*))?$`)
	bareE    = regexp.MustCompile(`(^|[^\pL\d_.])e($|[^\pL\d_])`)
	wordLike = regexp.MustCompile(`^[-+\d.]*\pL[\pL\d_.-]*$`)
)

// ParseStart reads a start:
//
//	default            the problem's own
//	0, 2.5             that number in every entry
//	e, -0.5e, e/3      a multiple of the vector of ones
//	rand, 10rand       uniform draws on [0, 1), or that multiple of them
//	ramp, ramp-down    1, …, n and n, …, 1
//	x1 … x12           the starts of Chen, Cheng and Li (2014)
//	[1 5 9]            these entries; [5 1 ...] repeats them
//	@file              the numbers in a file, one a line
//	1 - i/n            a formula for entry i of n
//
// A relative path starts from dir, or from the working directory if dir is empty.
func ParseStart(dir, text string) (*Start, error) {
	s, err := parseStart(dir, "start", text)
	if err == nil && s.rule != nil {
		_, err = formula.Sequence(&formula.Source{}, s.rule, usualSize)
	}
	if err != nil && (strings.TrimSpace(text) == "" || wordLike.MatchString(text)) {
		return nil, fmt.Errorf("unknown start %.80q; valid: %s", text, validStarts)
	}
	if err != nil {
		return nil, err
	}
	return s, nil
}

// parseStart leaves the names in a formula unchecked. Errors begin with where.
func parseStart(dir, where, text string) (*Start, error) {
	s := &Start{text: strings.TrimSpace(text), where: where}
	form := strings.ReplaceAll(s.text, "−", "-")
	if named, ok := namedStarts[form]; ok {
		form = named
	}
	number, notNumber := strconv.ParseFloat(form, 64)
	var err error
	switch parts := multiple.FindStringSubmatch(form); {
	case form == defaultStart:
	case notNumber == nil:
		s.values, s.repeats = []float64{number}, true
	case parts != nil:
		s.setMultiple(parts[1], parts[2], parts[3], parts[4])
	case strings.HasPrefix(form, "@"):
		if s.values, err = readVector(resolve(dir, s.text[1:])); err != nil {
			return nil, fmt.Errorf("%s: %w", where, err)
		}
	case strings.HasPrefix(form, "["):
		err = s.setList(form)
	case bareE.MatchString(form):
		err = errors.New("in a start, e is the vector of ones and stands only in a multiple such as 2e; write exp(1) for the number")
	default:
		if s.rule, err = formula.Parse(where, form); err != nil {
			return nil, err
		}
	}
	if err == nil && (!fmath.Finite(s.scale) || slices.ContainsFunc(s.values, notFinite)) {
		err = errors.New("it is not finite")
	}
	if err != nil {
		return nil, fmt.Errorf("%s %.80q: %w", where, text, err)
	}
	return s, nil
}

func notFinite(v float64) bool { return !fmath.Finite(v) }

func (s *Start) setMultiple(sign, factor, of, divisor string) {
	number := func(text string) float64 {
		if text == "" {
			return 1
		}
		v, _ := strconv.ParseFloat(text, 64) // well formed; one too large gives Inf
		return v
	}
	v := number(factor) / number(divisor)
	if sign == "-" {
		v = -v
	}
	if of == "rand" && v != 0 {
		s.scale = v
	} else {
		s.values, s.repeats = []float64{v}, true
	}
}

func (s *Start) setList(text string) error {
	inner, closed := strings.CutSuffix(strings.TrimSuffix(text[1:], "'"), "]")
	fields := strings.Fields(strings.NewReplacer(",", " ", ";", " ", "...", " … ", "…", " … ").Replace(inner))
	if last := len(fields) - 1; last >= 0 && fields[last] == "…" {
		fields, s.repeats = fields[:last], true
	}
	if !closed || len(fields) == 0 {
		return errors.New("write a list as [1 5 9], in quotes on a command line")
	}
	for _, field := range fields {
		v, err := constant(field)
		if err != nil {
			return fmt.Errorf("%.40q is not a number", field)
		}
		s.values = append(s.values, v)
	}
	return nil
}

// constant reads a number, or a formula of numbers such as sqrt(6)/2.
func constant(text string) (float64, error) {
	if v, err := strconv.ParseFloat(text, 64); err == nil {
		return v, nil
	}
	e, err := formula.Parse("", text)
	if err != nil {
		return 0, err
	}
	return formula.Constant(e)
}

// String returns the start as it was spelt.
func (s *Start) String() string { return s.text }

// Len returns the number of entries of a list or a file, or 0 for a start that fits every size.
func (s *Start) Len() int {
	if s.repeats {
		return 0
	}
	return len(s.values)
}

// Digest identifies the start's content: the numbers of a file, or else its text.
func (s *Start) Digest() string {
	if strings.HasPrefix(s.text, "@") {
		return digest(fmt.Sprint(s.values))
	}
	return digest(s.text)
}

// Random reports whether the start of p depends on the seed.
func (s *Start) Random(p *Problem) bool {
	if s.text == defaultStart {
		own, err := p.start()
		return err == nil && own.scale != 0
	}
	return s.scale != 0
}

// Check returns the error that [Start.Point] would, for a size that p allows.
func (s *Start) Check(p *Problem, n int) error {
	own, names, err := s.of(p, n)
	if err != nil || own.repeats || own.scale != 0 {
		return err
	}
	_, err = own.point(p, n, 0, names)
	return err
}

// Point returns a new start point for p at a size that it allows.
func (s *Start) Point(p *Problem, n int, seed uint64) ([]float64, error) {
	own, names, err := s.of(p, n)
	if err != nil {
		return nil, err
	}
	return own.point(p, n, seed, names)
}

// of returns the start that s stands for with p, and the names that it may use.
func (s *Start) of(p *Problem, n int) (*Start, *formula.Source, error) {
	if s.text != defaultStart {
		return s, &formula.Source{}, nil
	}
	own, err := p.start()
	if err == nil && own.text == defaultStart {
		err = fmt.Errorf("%s: its default start cannot be %q", p.ID, defaultStart)
	}
	return own, p.namesAt(n), err
}

func (s *Start) point(p *Problem, n int, seed uint64, names *formula.Source) ([]float64, error) {
	x := make([]float64, p.Unknowns(n))
	switch {
	case s.scale != 0:
		draws := splitmix.Source(seed)
		draws.Fill(x)
		vec.Scale(x, x, s.scale)
	case s.rule != nil:
		fill, err := formula.Sequence(names, s.rule, len(x))
		if err != nil {
			return nil, err
		}
		fill(x)
		if i := slices.IndexFunc(x, notFinite); i >= 0 {
			return nil, fmt.Errorf("%s %.80q: entry %d is %g for %s at n = %d; it must be finite", s.where, s.text, i+1, x[i], p.Name, n)
		}
	case s.repeats || len(s.values) == len(x):
		for filled := copy(x, s.values); filled < len(x); filled *= 2 {
			copy(x[filled:], x[:filled])
		}
	default:
		return nil, fmt.Errorf("%s %.80q has %d entries, but %s at n = %d has %d unknowns", s.where, s.text, len(s.values), p.Name, n, len(x))
	}
	return x, nil
}
