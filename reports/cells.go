package reports

import (
	"math"
	"strconv"
	"strings"

	"github.com/rootbench/rootbench/reports/internal/sheet"
)

func label(headings ...string) sheet.Column   { return sheet.Column{Headings: headings} }
func numeric(headings ...string) sheet.Column { return sheet.Column{Headings: headings, Numeric: true} }

func dataOnly(headings ...string) sheet.Column {
	return sheet.Column{Headings: headings, Use: sheet.DataOnly}
}

func integer(n int) sheet.Cell { return sheet.Cell{Text: strconv.Itoa(n)} }

// allDigits spells x so that it reads back exactly, a whole number without an exponent.
func allDigits(x float64) string {
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		return strconv.FormatInt(int64(x), 10)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// rounded spells x with about so many significant digits, and NaN as "n/a".
func rounded(x float64, digits int) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return "n/a"
	case size == 0:
		return "0"
	case size < 1e-5 || size >= 1e7:
		return strconv.FormatFloat(x, 'e', digits-1, 64)
	}
	// The exponent is taken after rounding, which may carry 9.9999 to 10.00.
	_, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', digits-1, 64), "e")
	e, _ := strconv.Atoi(exponent)
	return strconv.FormatFloat(x, 'f', max(0, digits-1-e), 64)
}

// markBest sets the cells with the least score in bold, if there are several to
// compare. A score that is NaN or +Inf never wins.
func markBest(cells []*sheet.Cell, scores []float64) {
	least := math.Inf(1)
	for _, s := range scores {
		if s < least {
			least = s
		}
	}
	for i, c := range cells {
		c.Best = len(cells) > 1 && scores[i] == least && !math.IsInf(least, 1)
	}
}
