package testproblems

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rootbench/rootbench/internal/matrixmarket"
	"github.com/rootbench/rootbench/internal/table"
	"github.com/rootbench/rootbench/internal/textfile"
)

// maxVector bounds a vector whose file holds only its nonzero entries.
const maxVector = 100_000_000

// readVector reads a Matrix Market row or column, or plain numbers: one a line,
// or all on one line. Comments and a heading are passed over.
func readVector(path string) ([]float64, error) {
	data, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	text := string(data)
	if !matrixmarket.IsMatrixMarket(text) {
		return parseColumn(path, text)
	}
	m, err := matrixmarket.Parse(path, text)
	if err != nil {
		return nil, err
	}
	if min(m.Rows, m.Columns) > 1 || m.Rows*m.Columns > maxVector {
		return nil, fmt.Errorf("%s: it is %d × %d; a vector is one row or column, of at most %d entries", path, m.Rows, m.Columns, maxVector)
	}
	values := make([]float64, m.Rows*m.Columns)
	for _, e := range m.Entries {
		values[e.Row+e.Column] = e.Value
	}
	return values, nil
}

var (
	// A comment is not a spreadsheet's error, such as #N/A.
	comment   = regexp.MustCompile(`^(%|#($|[^A-Z]|[A-Z][a-z]))`)
	word      = regexp.MustCompile(`^\pL`)
	separator = regexp.MustCompile(`,?[ \t;]+`)
)

// isHeading reports whether the fields are all words, none of which marks a missing number.
func isHeading(fields []string) bool {
	return !slices.ContainsFunc(fields, func(field string) bool {
		_, notNumber := table.ParseNumber(field)
		return notNumber == nil || !word.MatchString(field)
	})
}

func parseColumn(path, text string) (values []float64, err error) {
	number, rowAt := 0, 0 // rowAt is the first line that holds several numbers
	for line := range strings.Lines(text) {
		number++
		if line = strings.Trim(line, " \u00a0\t\n,;"); line == "" || comment.MatchString(line) {
			continue
		}
		line = strings.ReplaceAll(line, `"`, "")
		fields := []string{line}
		if strings.ContainsAny(line, " \t;") {
			fields = separator.Split(line, -1)
		} else if strings.Count(line, ",") > 1 || strings.Contains(line, ",") && strings.Count(line, ".") > 1 {
			fields = strings.Split(line, ",")
		}
		if values == nil && isHeading(fields) {
			continue
		}
		if len(fields) > 1 {
			rowAt = cmp.Or(rowAt, number)
		}
		if rowAt > 0 && len(values) > 0 {
			return nil, fmt.Errorf("%s:%d: this line has several numbers; write one a line", path, rowAt)
		}
		for _, field := range fields {
			v, err := matrixmarket.ParseValue(field)
			if err != nil {
				return nil, fmt.Errorf("%s:%d: %w", path, number, err)
			}
			values = append(values, v)
		}
	}
	if len(values) == 0 {
		return nil, fmt.Errorf("%s: it has no numbers", path)
	}
	return values, nil
}
