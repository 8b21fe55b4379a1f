// Package table reads tables as people save them, and writes CSV that is safe to open.
//
// [Read] and [Parse] take CSV, TSV, text in aligned columns, Markdown or xlsx,
// in any encoding of package textfile. They find the separator and the header,
// and pass over titles, comments and empty rows. Cells keep their printed text:
//
//	t, err := table.Read(path, table.Options{Columns: []string{"problem", "iterations"}})
//	col := t.Column("iterations", "iter")
//	for _, row := range t.Rows {
//		n, err := t.Number(row, col) // n.Kind is Empty, Finite or Failure
//	}
//
// [ParseNumber] reads one number that stands outside a table. Nothing that is
// ambiguous is guessed: it is an error that starts with "file:line:".
package table

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/rootbench/rootbench/internal/textfile"
)

// Limits on a table's size, beside that of its file.
const (
	maxRows  = 10_000_000
	maxCells = 200_000_000
)

// headRows is how many rows are studied to find the separator and the header.
const headRows = 200

// Options help to read a file. The zero value works for most.
type Options struct {
	// Columns are names that the header is likely to have. They tell it from a title.
	Columns []string
	// Sheet names the sheet of a workbook that has several tables.
	Sheet string
	// Decimal is the decimal mark, '.' or ','. Zero means that the file shows which.
	Decimal byte
}

// A Table is a header and the rows under it. It is not safe for concurrent use.
type Table struct {
	Name       string   // the file's name, as in errors
	Header     []string // as printed; a column may have no name
	HeaderLine int
	Rows       []Row // each has a cell for every column, and not all are empty
	// ShortLines are those of the rows that ended early and were filled with empty cells.
	ShortLines []int

	separator byte // 0 in a workbook
	decimal   byte
	marks     []markEvidence // by column, gathered when first needed
}

// A Row is one row of a table.
type Row struct {
	Line  int      // from 1; in a workbook, the row's number
	Cells []string // as printed, without quotes and surrounding space
}

// Cell returns the text in column col, or "" if col is negative, as it is for
// a column that the table lacks.
func (r Row) Cell(col int) string {
	if col < 0 || col >= len(r.Cells) {
		return ""
	}
	return r.Cells[col]
}

// Read reads the table in the file at path.
func Read(path string, opts Options) (*Table, error) {
	data, err := textfile.ReadBytes(path, textfile.MaxSize)
	if err != nil {
		return nil, err
	}
	return Parse(path, data, opts)
}

// CheckRows refuses a text with more lines than a table may have rows.
func CheckRows(name string, text []byte) error {
	if bytes.Count(text, []byte("\n")) > maxRows+1 {
		return fmt.Errorf("%s: has more than the limit of %d rows", name, maxRows)
	}
	return nil
}

var errTooManyCells = fmt.Errorf("the table has more than the limit of %d cells", maxCells)

// IsWorkbook reports whether data starts as an xlsx file does.
func IsWorkbook(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// Parse reads the table in data, the content of the file called name.
func Parse(name string, data []byte, opts Options) (*Table, error) {
	t := &Table{Name: name, decimal: opts.Decimal}
	known := map[string]bool{}
	for _, c := range opts.Columns {
		known[Key(c)] = true
	}
	var rows []Row
	var err error
	if IsWorkbook(data) {
		rows, err = workbookRows(name, data, opts.Sheet, known)
	} else if data, err = textfile.Decode(name, data); err == nil {
		if err = CheckRows(name, data); err == nil {
			rows, err = t.textRows(string(data), known)
		}
	}
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("%s: is empty", name)
	}
	if err := t.arrange(rows, known); err != nil {
		return nil, err
	}
	return t, nil
}

// Column returns the index of the first of names that the header has, or −1.
// Names are compared by their [Key].
func (t *Table) Column(names ...string) int {
	for _, name := range names {
		key := Key(name)
		if i := slices.IndexFunc(t.Header, func(h string) bool { return Key(h) == key }); i >= 0 {
			return i
		}
	}
	return -1
}

// Key returns name in lower case and without spaces, underscores and hyphens.
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == '_' || r == '-' {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

// Errorf returns an error that starts with the file's name and the line.
func (t *Table) Errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", t.Name, line, fmt.Errorf(format, args...))
}

// arrange finds the header among rows, and gives every row after it its width.
func (t *Table) arrange(rows []Row, known map[string]bool) error {
	at, _ := findHeader(rows, known)
	header, body := rows[at], rows[at+1:]
	t.Header, t.HeaderLine = header.Cells, header.Line
	// R writes no header cell over the names of the rows.
	if (t.separator == '\t' || t.separator == ' ') && len(body) > 0 && !hasKnown(header.Cells[:1], known) &&
		!slices.ContainsFunc(body, func(r Row) bool { return len(r.Cells) != len(t.Header)+1 || extent(r.Cells) != len(r.Cells) }) {
		t.Header = slices.Insert(slices.Clone(t.Header), 0, "")
	}
	t.Header = t.Header[:extent(t.Header)]
	t.Header[0] = strings.TrimLeft(t.Header[0], "#% ") // NumPy writes its header as a comment
	width := len(t.Header)
	if len(body) > maxCells/width {
		return t.Errorf(header.Line, "%w", errTooManyCells)
	}
	seen := map[string]bool{}
	for _, h := range t.Header {
		name := h
		if known[Key(h)] {
			name = Key(h)
		}
		if h != "" && seen[name] {
			return t.Errorf(header.Line, "the header has two columns named %q", h)
		}
		seen[name] = true
	}

	for width > 1 && len(body) > 0 && isFootnote(body[len(body)-1]) {
		body = body[:len(body)-1]
	}
	t.Rows = body[:0]
	for _, row := range body {
		n := extent(row.Cells)
		switch {
		case slices.Equal(row.Cells[:n], t.Header), isComment(row, width), isRule(row):
			continue
		case n == 1 && width > 2 && otherSeparator(row.Cells[0], width) != "":
			return t.Errorf(row.Line, "the row is separated by %q, but the header on line %d is not", otherSeparator(row.Cells[0], width), header.Line)
		case n > width:
			return t.Errorf(row.Line, "the row has %d cells, but the header on line %d has %d%s", n, header.Line, width, t.wideRowHint())
		case t.separator == ' ' && n < width:
			return t.Errorf(row.Line, "the row has %d cells, but the header on line %d has %d; spaces do not show which is left out, so separate the cells by commas or tabs",
				n, header.Line, width)
		case len(row.Cells) < width:
			t.ShortLines = append(t.ShortLines, row.Line)
			row.Cells = append(row.Cells, make([]string, width-len(row.Cells))...)
		}
		row.Cells = row.Cells[:width:width]
		t.Rows = append(t.Rows, row)
	}
	t.dropMargin()
	return nil
}

// otherSeparator returns the separator that would split a lone cell into a whole row, or "".
func otherSeparator(cell string, width int) string {
	for _, separator := range []string{";", "\t", ","} {
		if strings.Count(cell, separator) == width-1 {
			return separator
		}
	}
	return ""
}

func (t *Table) wideRowHint() string {
	switch t.separator {
	case ',':
		return "; put quotes around a cell that holds a comma"
	case ' ':
		return "; put quotes around a cell that holds a space"
	}
	return ""
}

// dropMargin removes empty columns on the left.
func (t *Table) dropMargin() {
	for len(t.Header) > 1 && t.Header[0] == "" && !slices.ContainsFunc(t.Rows, func(r Row) bool { return r.Cells[0] != "" }) {
		t.Header = t.Header[1:]
		for i := range t.Rows {
			t.Rows[i].Cells = t.Rows[i].Cells[1:]
		}
	}
}

// findHeader returns the index of the header, and whether it has a known name.
// Without such a name, it is the first row that is about as wide as most are.
func findHeader(rows []Row, known map[string]bool) (at int, named bool) {
	rows = rows[:min(len(rows), headRows)]
	usual, _ := usualWidth(rows, extent)
	best := 0
	for i, row := range rows {
		n := countKnown(row.Cells, known)
		if n > best && filled(row.Cells) >= min(2, usual) && 2*extent(row.Cells) > usual {
			at, best = i, n
		}
		if extent(row.Cells) >= usual && slices.ContainsFunc(row.Cells, isNumber) && (best > 0 || i > 10) {
			break // the data have begun
		}
	}
	if best > 0 {
		return at, true
	}
	for i, row := range rows {
		n := extent(row.Cells)
		if isComment(row, usual) || filled(row.Cells) < min(2, usual-1) {
			continue
		}
		// A short row of words right above the numbers is a header that lacks a cell.
		short := i+1 < len(rows) && !slices.ContainsFunc(row.Cells, isNumber) && slices.ContainsFunc(rows[i+1].Cells, isNumber)
		if n >= usual || short {
			return i, false
		}
	}
	return 0, false
}

// usualWidth returns the most frequent width of rows, and how many have it.
// Rows of one cell count only if there are no others.
func usualWidth(rows []Row, width func([]string) int) (usual, count int) {
	counts := map[int]int{}
	usual = 1
	for _, row := range rows {
		n := width(row.Cells)
		if n < 2 {
			continue
		}
		if counts[n]++; counts[n] > count || counts[n] == count && n > usual {
			usual, count = n, counts[n]
		}
	}
	return usual, count
}

func hasKnown(cells []string, known map[string]bool) bool { return countKnown(cells, known) > 0 }

func countKnown(cells []string, known map[string]bool) (n int) {
	for _, c := range cells {
		if known[Key(strings.TrimLeft(c, "#%"))] {
			n++
		}
	}
	return n
}

// extent is the number of cells up to the last that is not empty.
func extent(cells []string) int {
	n := len(cells)
	for n > 0 && cells[n-1] == "" {
		n--
	}
	return n
}

func filled(cells []string) (n int) {
	for _, c := range cells {
		if c != "" {
			n++
		}
	}
	return n
}

// isComment tells "# a remark" from a row whose first cell is "#12".
func isComment(row Row, width int) bool {
	first := row.Cells[0]
	if first == "" || first[0] != '#' && first[0] != '%' {
		return false
	}
	return extent(row.Cells) != width || width == 1
}

// isRule recognises a line drawn under a header, as in Markdown.
func isRule(row Row) bool {
	return !slices.ContainsFunc(row.Cells, func(c string) bool { return c != "" && (len(c) < 3 || strings.Trim(c, "-=:+") != "") })
}

func isFootnote(row Row) bool {
	return extent(row.Cells) == 1 && (strings.Contains(row.Cells[0], " ") || row.Cells[0] == "```")
}

// clean trims a cell, composes its accents, and undoes [Text].
func clean(cell string) string {
	if len(cell) > 1 && cell[0] == '\'' && strings.IndexByte(formulaStarts, cell[1]) >= 0 {
		cell = cell[1:]
	}
	for i := range len(cell) {
		if cell[i] >= 0x80 {
			return norm.NFC.String(strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }))
		}
	}
	return strings.TrimSpace(cell)
}
