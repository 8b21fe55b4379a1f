package table

import (
	"bytes"
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"
)

// reading is the table with every number in Go's shortest spelling.
func reading(t *Table) (string, error) {
	out := strings.Join(t.Header[1:], " ")
	for _, row := range t.Rows {
		out += "|" + row.Cells[0]
		for col := 1; col < len(t.Header); col++ {
			n, err := t.Number(row, col)
			if err != nil {
				return "", err
			}
			out += " " + strconv.FormatFloat(n.Value, 'g', -1, 64)
		}
	}
	return out, nil
}

func read(text string, opts Options) (string, error) {
	t, err := Parse("f", []byte(text), opts)
	if err != nil {
		return "", err
	}
	return reading(t)
}

const cleanReading = "A B|p1 1.5 1234|p2 NaN 0.25"

func TestLayouts(t *testing.T) {
	for name, text := range map[string]string{
		"clean":              "problem,A,B\np1,1.5,1234\np2,F,0.25\n",
		"semicolons":         "problem;A;B\r\np1;1,5;1.234\r\np2;F;0,25",
		"declared":           "sep=;\nproblem;A;B\np1;1,5;1234\np2;F;0,25",
		"tabs":               "problem\tA\tB\np1\t1.5\t1,234\np2\t\t0.25\n",
		"quotes":             `"problem", "A" ,B` + "\n" + `p1,"1,5","1 234"` + "\n" + `p2,-,"0,25"`,
		"title":              "Table 2, again\n\nproblem,A,B\n\np1,1.5,1234\n,,\np2,*,0.25\nF means a failure\n",
		"padded title":       "Table 2;;;\n;;;\nproblem;A;B;\np1;1,5;1234;\np2;>500;0,25;\n",
		"comments":           "# made on Monday\nproblem,A,B\np1,1.5,1234\n# next\np2,F,0.25\n",
		"NumPy":              "# problem,A,B\np1,1.5,1234\np2,nan,0.25\n",
		"no corner":          ",A,B\np1,1.5,1234\np2,F,0.25\n",
		"R":                  "\"A\" \"B\"\n\"p1\" 1.5 1234\n\"p2\" NA 0.25\n",
		"aligned":            "problem   A     B \n  p1    1.5  1234\n  p2      F  0.25\n",
		"Markdown":           "| problem | A | B |\n|---|---:|---:|\n| p1 | 1.5 | 1234 |\n| p2 | F | 0.25 |\n",
		"repeated header":    "problem,A,B\np1,1.5,1234\nproblem,A,B\np2,F,0.25\n",
		"fenced, full width": "```csv\nproblem,A,B\np1,１．５,1234\np2,F,0.25\n```\n",
		"margin":             ",problem,A,B\n,p1,1.5,1234\n,p2,F,0.25\n",
	} {
		for _, opts := range []Options{{}, {Columns: []string{"Problem"}}} {
			if got, err := read(text, opts); err != nil || got != cleanReading {
				t.Errorf("%s, %v: got %q, %v", name, opts.Columns, got, err)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"\n \n":                          "f: is empty",
		"p,A,A\nx,1,2\n":                 `f:1: the header has two columns named "A"`,
		"p,A,B\nx,1,2\ny,1,2\nz,1,5,2\n": "f:4: the row has 4 cells",
		"p,A,B\nx,1,5,2\ny,1,5,2\n":      "f:2: the row has 4 cells",
		"p,A\nx,1\n\"y,2\nz,3\n":         "f:3: a quote",
		"p,A\n\"x\ny\",1\nz,1x\n":        `f:4: column "A": "1x" is not a number`,
		"p\tA\nx\t1,234\n":               `f:2: column "A": "1,234" has two readings, 1234 and 1.234`,
		"p;A\nx;1.234\n":                 "has two readings",
		"p;A\nx;1,234\ny;0.5\nz;0,5\n":   "line 3 has a decimal point and line 4 a decimal comma",
		"p A B\nx 1 2\ny 1\n":            "f:3: the row has 2 cells",
	} {
		if got, err := read(text, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %q, %v; want %q", text, got, err, want)
		}
	}
	if got, err := read("p\tA\nx\t1,234\n", Options{Decimal: ','}); err != nil || got != "A|x 1.234" {
		t.Errorf("with the mark given: %q, %v", got, err)
	}
}

func TestParseNumber(t *testing.T) {
	for text, want := range map[string]Number{
		"1.20D-3": {Finite, 0.0012, "1.20e-3"}, "−1,5E−3": {Finite, -0.0015, "-1.5E-3"}, "+7": {Finite, 7, "+7"},
		"1.234": {Finite, 1.234, "1.234"}, "1,234.5": {Finite, 1234.5, "1234.5"}, "1.234.567": {Finite, 1234567, "1234567"},
		"1'234": {Finite, 1234, "1234"}, "2.5×10⁻³": {Finite, 0.0025, "2.5e-3"}, "2 x 10^{3}": {Finite, 2000, "2e3"},
		"0,125": {Finite, 0.125, "0.125"}, "-Inf": {Failure, math.Inf(-1), "-Inf"},
	} {
		if got, err := ParseNumber(text); err != nil || got != want {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"F", "fail", "FAILED", "-", "–", "*", "***", "NaN", "Inf", ">500", "> 1,000", "≥1e3"} {
		if got, err := ParseNumber(text); err != nil || got.Kind != Failure {
			t.Errorf("%q: got %v, %v; want a failure", text, got, err)
		}
	}
	for _, text := range []string{"1,234", "1.2.3", "1,2,3", "0x10", "1_000", "1e999", "e", "12 34", ">", "1-2", "5%", "1,23.4"} {
		if got, err := ParseNumber(text); err == nil {
			t.Errorf("%q: got %v, want an error", text, got)
		}
	}
}

func TestWorkbook(t *testing.T) {
	book := excelize.NewFile()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	fill := func(sheet string, rows ...[]any) string {
		_, err := book.NewSheet(sheet)
		must(err)
		for i, row := range rows {
			must(book.SetSheetRow(sheet, "B"+strconv.Itoa(i+2), &row))
		}
		buf, err := book.WriteToBuffer()
		must(err)
		return buf.String()
	}
	fill("Notes", []any{"Made on Monday"})
	data := fill("Times", []any{"Table 2"}, []any{"problem", "A", "B"}, []any{"p1", 1.5, 1234}, []any{"p2", "F", 0.25})
	if got, err := read(data, Options{}); err != nil || got != cleanReading {
		t.Errorf("got %q, %v", got, err)
	}
	must(book.MergeCell("Times", "B4", "B5"))
	data = fill("Counts", []any{"problem", "C"}, []any{"p1", 1.234})
	if _, err := read(data, Options{}); err == nil || !strings.Contains(err.Error(), `["Times" "Counts"]`) {
		t.Errorf("two tables: %v", err)
	}
	for sheet, want := range map[string]string{"counts": "C|p1 1.234", "Times": "A B|p1 1.5 1234|p1 NaN 0.25"} {
		if got, err := read(data, Options{Sheet: sheet}); err != nil || got != want {
			t.Errorf("sheet %s: got %q, %v", sheet, got, err)
		}
	}
}

func TestText(t *testing.T) {
	for cell, want := range map[string]string{"=1+1": "'=1+1", "@x": "'@x", "-1+A1": "'-1+A1", "-1.5": "-1.5", "-0.5e": "-0.5e", "a=b": "a=b"} {
		if got := Text(cell); got != want {
			t.Errorf("Text(%q) = %q, want %q", cell, got, want)
		}
	}
}

func TestWrittenCellsComeBack(t *testing.T) {
	cell := rapid.StringMatching(`[a-z=@"é][a-z0-9,;|"\n\t =]{0,8}[a-z"]`)
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.SliceOfN(rapid.SliceOfN(cell, 3, 3), 1, 6).Draw(t, "rows")
		var buf bytes.Buffer
		w := NewWriter(&buf)
		w.Write("problem", "A", "B")
		for _, row := range want {
			w.Write(row...)
		}
		if err := w.Flush(); err != nil {
			t.Fatal(err)
		}
		table, err := Parse("f", buf.Bytes(), Options{Columns: []string{"problem"}})
		if err != nil {
			t.Fatal(err)
		}
		var got [][]string
		for _, row := range table.Rows {
			got = append(got, row.Cells)
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Fatal(diff)
		}
	})
}

func FuzzParse(f *testing.F) {
	f.Add("title\nproblem;A\n\"p\"\"1\";1,234\n")
	f.Add("# a b\n1 2\n")
	f.Fuzz(func(t *testing.T, text string) {
		if _, err := read(text, Options{Columns: []string{"problem"}}); err != nil && !strings.HasPrefix(err.Error(), "f:") {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}
