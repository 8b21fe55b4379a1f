package table

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/rootbench/rootbench/internal/suggest"
	"github.com/rootbench/rootbench/internal/textfile"
)

// mergeRows bounds the sheets in which merged cells are looked for. That loads
// the whole sheet at once, and only tables made by hand have them.
const mergeRows = 20000

// workbookRows returns the rows of the sheet that is named, or else of the only
// visible sheet with a table. Numbers come with all their stored digits.
func workbookRows(name string, data []byte, sheet string, known map[string]bool) ([]Row, error) {
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true, UnzipSizeLimit: textfile.MaxSize})
	if err != nil {
		return nil, fmt.Errorf("%s: cannot be read as an xlsx workbook: %w", name, err)
	}
	defer book.Close() //nolint:errcheck // only read
	sheets := book.GetSheetList()
	if len(sheets) == 0 {
		return nil, fmt.Errorf("%s: is not an xlsx workbook; save it as .xlsx or .csv", name)
	}
	if sheet != "" {
		i := slices.IndexFunc(sheets, func(s string) bool { return strings.EqualFold(s, sheet) })
		if i < 0 {
			return nil, fmt.Errorf("%s: %w", name, suggest.Unknown("sheet", sheet, sheets))
		}
		sheets = sheets[i : i+1]
	}
	var best []Row
	var tied []string
	bestRank := 0
	for _, s := range sheets {
		if visible, _ := book.GetSheetVisible(s); !visible && sheet == "" {
			continue
		}
		rows, err := sheetRows(book, s)
		if err != nil {
			return nil, fmt.Errorf("%s: sheet %q: %w", name, s, err)
		}
		switch rank := tableRank(rows, known); {
		case rank > bestRank:
			best, bestRank, tied = rows, rank, []string{s}
		case rank == bestRank && rank > 0:
			tied = append(tied, s)
		}
	}
	if len(tied) > 1 {
		return nil, fmt.Errorf("%s: the sheets %q each hold a table; name the sheet to read, or save it alone", name, tied)
	}
	return best, nil
}

// tableRank orders sheets: empty, notes, a table, a table with known columns.
func tableRank(rows []Row, known map[string]bool) int {
	if len(rows) == 0 {
		return 0
	}
	at, named := findHeader(rows, known)
	switch {
	case named:
		return 3
	case filled(rows[at].Cells) > 1 && at+1 < len(rows):
		return 2
	}
	return 1
}

func sheetRows(book *excelize.File, sheet string) ([]Row, error) {
	grid, err := sheetGrid(book, sheet)
	if err != nil {
		return nil, err
	}
	if len(grid) <= mergeRows {
		if err := fillMerged(book, sheet, grid); err != nil {
			return nil, err
		}
	}
	var rows []Row
	for i, cells := range grid {
		for j := range cells {
			cells[j] = clean(cells[j])
		}
		if extent(cells) > 0 {
			rows = append(rows, Row{Line: i + 1, Cells: cells})
		}
	}
	return rows, nil
}

// sheetGrid returns every row of a sheet. A small file may have cells far to the
// right and far down, so they are counted as they come.
func sheetGrid(book *excelize.File, sheet string) ([][]string, error) {
	rows, err := book.Rows(sheet)
	if err != nil {
		return nil, err
	}
	defer rows.Close() //nolint:errcheck // only read
	var grid [][]string
	for total := 0; rows.Next(); {
		cells, err := rows.Columns()
		if err != nil {
			return nil, err
		}
		if total += len(cells); total > maxCells || len(grid) > maxRows {
			return nil, errTooManyCells
		}
		grid = append(grid, cells)
	}
	return grid, rows.Error()
}

// fillMerged repeats the text of a cell that spans several rows in each of them.
func fillMerged(book *excelize.File, sheet string, grid [][]string) error {
	merged, err := book.GetMergeCells(sheet, true)
	if err != nil {
		return err
	}
	for _, m := range merged {
		col, top, err := excelize.CellNameToCoordinates(m.GetStartAxis())
		if err != nil {
			return err
		}
		_, bottom, err := excelize.CellNameToCoordinates(m.GetEndAxis())
		if err != nil {
			return err
		}
		for i := top; i < min(bottom, len(grid)) && col <= len(grid[top-1]); i++ {
			if col <= len(grid[i]) {
				grid[i][col-1] = grid[top-1][col-1]
			}
		}
	}
	return nil
}
