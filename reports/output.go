package reports

import (
	"bufio"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/rootbench/rootbench/reports/internal/figure"
	"github.com/rootbench/rootbench/reports/internal/sheet"
)

// listFile names the files of the last report, so that the next can remove
// those that it does not write again, and no others.
const listFile = ".rendered"

// An output gathers the files of a report, to write them on all cores.
type output struct {
	dir    string
	files  []file
	taken  map[string]bool
	tables []string
}

type file struct {
	path  string // with slashes, relative to the folder
	write func(io.Writer) error
}

// claim returns a path without extension that is new, even where letter case is ignored.
func (o *output) claim(folder, name string) string {
	if o.taken == nil {
		o.taken = map[string]bool{"tables/all": true}
	}
	name = strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || '0' <= r && r <= '9' || r == '_' {
			return r
		}
		return '-'
	}, strings.ToLower(name))
	base := folder + "/" + name[:min(len(name), 100)]
	path := base
	for i := 2; o.taken[path]; i++ {
		path = base + "-" + strconv.Itoa(i)
	}
	o.taken[path] = true
	return path
}

// A shownTable is a table on the page, with the path of its files.
type shownTable struct {
	*sheet.Table
	Path string
}

func (o *output) table(t *sheet.Table) shownTable {
	path := o.claim("tables", t.Name)
	t.Name = strings.TrimPrefix(path, "tables/")
	o.tables = append(o.tables, t.Name)
	for _, format := range sheet.Formats() {
		o.add(path+"."+format, func(w io.Writer) error { return t.Write(w, format) })
	}
	return shownTable{t, path}
}

// A shownFigure is a figure on the page. Its size is in CSS pixels.
type shownFigure struct {
	Title, Path   string
	Width, Height int
}

func (o *output) figure(name, title string, f *figure.Figure) shownFigure {
	f.Title = title
	path := o.claim("figures", name)
	for _, format := range []string{"pdf", "svg", "csv"} {
		o.add(path+"."+format, func(w io.Writer) error { return f.Write(w, format) })
	}
	w, h := f.Size()
	return shownFigure{title, path, int(w * 4 / 3), int(h * 4 / 3)}
}

func (o *output) add(path string, write func(io.Writer) error) {
	o.files = append(o.files, file{path, write})
}

// flush writes the files, and removes those that only an earlier report had.
func (o *output) flush() error {
	errs := make([]error, len(o.files))
	inParallel(len(o.files), func(i int) {
		errs[i] = writeFile(filepath.Join(o.dir, filepath.FromSlash(o.files[i].path)), o.files[i].write)
	})
	if i := slices.IndexFunc(errs, func(err error) bool { return err != nil }); i >= 0 {
		return errs[i]
	}
	var paths []string
	for _, f := range o.files {
		paths = append(paths, f.path)
	}
	list := filepath.Join(o.dir, listFile)
	before, _ := os.ReadFile(list) // a first report has none
	for _, path := range strings.Fields(string(before)) {
		folder, name, _ := strings.Cut(path, "/")
		if (folder == "tables" || folder == "figures") && name == filepath.Base(name) && filepath.IsLocal(name) && !slices.Contains(paths, path) {
			if err := os.Remove(filepath.Join(o.dir, folder, name)); err != nil && !errors.Is(err, os.ErrNotExist) {
				return err
			}
		}
	}
	return os.WriteFile(list, []byte(strings.Join(paths, "\n")+"\n"), 0o666)
}

func inParallel(n int, do func(i int)) {
	next := make(chan int)
	var wg sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		wg.Go(func() {
			for i := range next {
				do(i)
			}
		})
	}
	for i := range n {
		next <- i
	}
	close(next)
	wg.Wait()
}

func writeFile(path string, write func(io.Writer) error) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriterSize(f, 1<<16)
	if err = write(w); err == nil {
		err = w.Flush()
	}
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	return err
}
