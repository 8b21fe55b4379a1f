package table

import (
	"errors"
	"strings"
)

// textRows finds the separator of text and splits it into its rows that are not empty.
func (t *Table) textRows(text string, known map[string]bool) ([]Row, error) {
	line := 1
	// Excel's own way to declare the separator.
	first, rest, _ := strings.Cut(text, "\n")
	if first = strings.Trim(first, `" `); len(first) == 5 && strings.EqualFold(first[:4], "sep=") {
		t.separator, text, line = first[4], rest, 2
	} else {
		t.separator = findSeparator(text, known)
	}
	s := scanner{text: text, separator: t.separator, line: line}
	rows, err := s.rows(-1)
	if err != nil {
		return nil, t.Errorf(s.line, "%w", err)
	}
	return rows, nil
}

// findSeparator picks the separator that splits the first rows most evenly.
// Commas come late because they also stand in numbers, and spaces last.
func findSeparator(text string, known map[string]bool) byte {
	best, bestScore := byte(','), 0
	text = text[:min(len(text), 1<<20)]
	for _, separator := range []byte{'\t', ';', '|', ',', ' '} {
		s := scanner{text: text, separator: separator}
		rows, _ := s.rows(headRows) // a wrong separator may stumble over quotes, and scores less
		_, score := usualWidth(rows, func(cells []string) int { return len(cells) })
		if score == 0 {
			continue
		}
		for _, row := range rows {
			if len(row.Cells) > 1 {
				score++
			}
		}
		if separator == ' ' {
			score /= 2
		}
		if at, named := findHeader(rows, known); named && len(rows[at].Cells) > 1 && (separator != ' ' || bestScore < len(rows)) {
			score += 2 * headRows
		}
		if score > bestScore {
			best, bestScore = separator, score
		}
	}
	return best
}

// A scanner splits text as RFC 4180 does. Unlike encoding/csv it allows space
// around quotes and quotes inside bare cells while still refusing a quote that
// never closes, and its cells share the memory of the text.
type scanner struct {
	text      string
	separator byte // a space stands for any run of spaces and tabs
	line      int
	cells     int // so far
}

// rows returns up to limit rows, or all if limit is negative.
func (s *scanner) rows(limit int) ([]Row, error) {
	const block = 1 << 12 // cells allocated at a time
	var rows []Row
	if limit < 0 {
		rows = make([]Row, 0, 1+strings.Count(s.text, "\n"))
	}
	var cells, store []string
	for s.text != "" && len(rows) != limit {
		line := s.line
		cells = cells[:0]
		for more := true; more; {
			var cell string
			var err error
			if cell, more, err = s.cell(); err != nil {
				return rows, err
			}
			if s.cells++; s.cells > maxCells {
				return rows, errTooManyCells
			}
			cells = append(cells, clean(cell))
		}
		if extent(cells) == 0 {
			continue
		}
		if s.separator == ' ' {
			cells = cells[:extent(cells)]
		}
		if cap(store)-len(store) < len(cells) {
			store = make([]string, 0, max(block, len(cells)))
		}
		store = append(store, cells...)
		rows = append(rows, Row{Line: line, Cells: store[len(store)-len(cells) : len(store) : len(store)]})
	}
	return rows, nil
}

// cell returns the next cell, and whether its row goes on.
func (s *scanner) cell() (cell string, more bool, err error) {
	for s.text != "" && (s.text[0] == ' ' || s.text[0] == '\t' && s.separator != '\t') {
		s.text = s.text[1:]
	}
	quoted := strings.HasPrefix(s.text, `"`)
	if quoted {
		if cell, err = s.quoted(); err != nil {
			return "", false, err
		}
	}
	end := 0
	for end < len(s.text) {
		if c := s.text[end]; c == s.separator || c == '\n' || c == '\t' && s.separator == ' ' {
			break
		}
		end++
	}
	switch bare := s.text[:end]; {
	case !quoted:
		cell = bare
	case strings.TrimSpace(bare) == "":
		s.line += strings.Count(cell, "\n")
	case strings.Contains(cell, "\n"):
		return "", false, errOpenQuote
	default: // the quotes were part of the text, as in: "Newton" with damping
		cell = `"` + cell + `"` + bare
	}
	more = end < len(s.text) && s.text[end] != '\n'
	if !more {
		s.line++
	}
	s.text = s.text[min(end+1, len(s.text)):]
	return cell, more, nil
}

var errOpenQuote = errors.New(`a quote (") opens here and is not closed`)

// quoted takes the text between a pair of quotes, in which "" stands for one.
func (s *scanner) quoted() (string, error) {
	for end := 1; ; end += 2 {
		i := strings.IndexByte(s.text[end:], '"')
		if i < 0 {
			return "", errOpenQuote
		}
		if end += i; !strings.HasPrefix(s.text[end+1:], `"`) {
			cell := s.text[1:end]
			s.text = s.text[end+1:]
			return strings.ReplaceAll(cell, `""`, `"`), nil
		}
	}
}
