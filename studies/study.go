package studies

import (
	"cmp"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rootbench/rootbench/internal/suggest"
	"github.com/rootbench/rootbench/internal/table"
	"github.com/rootbench/rootbench/internal/textfile"
	"github.com/rootbench/rootbench/internal/tomlfile"
)

//go:embed builtin
var builtin embed.FS

const (
	studyFile = "study.toml"
	// example is the folder of the study that [Export] writes for a new user.
	example = "example"
	// maxTableSize bounds a printed table, of which each manifest holds a copy.
	maxTableSize = 16 << 20
)

// A Study is a study file with its printed tables. The zero value is an empty
// study, whose grid must come from [Options].
type Study struct {
	// Name names the study's results folder. Title and Paper may be empty.
	Name, Title, Paper string

	source source
	dir    string // where relative paths start
}

// A source is the text of a study's files.
type source struct {
	File   string                 `json:"file"`
	Text   string                 `json:"text"`
	Tables map[string]tableSource `json:"tables,omitempty"` // by the name that the study gives
}

type tableSource struct {
	File     string `json:"file"`
	Text     string `json:"text,omitempty"`
	Workbook []byte `json:"workbook,omitempty"`
}

// Papers returns the names of the built-in studies that check a paper.
func Papers() []string { return []string{"nblm", "ilmm", "mbnls", "dnqn", "bproj"} }

// Names returns the names of all built-in studies.
func Names() []string { return append(Papers(), "baselines") }

// Builtin returns the built-in study of that name.
func Builtin(name string) (*Study, error) {
	if !slices.Contains(Names(), name) {
		return nil, suggest.Unknown("study", name, Names())
	}
	return load(path.Join(name, studyFile), func(file string) ([]byte, error) {
		return builtin.ReadFile(path.Join("builtin", filepath.ToSlash(file)))
	})
}

// Load reads a study file and the printed tables that it names. Paths in the
// file start from its folder. A folder stands for the study.toml in it.
func Load(file string) (*Study, error) {
	if info, err := os.Stat(file); err == nil && info.IsDir() {
		file = filepath.Join(file, studyFile)
	}
	s, err := load(file, func(name string) ([]byte, error) {
		if name == file {
			return textfile.ReadBytes(name, tomlfile.MaxSize)
		}
		return textfile.ReadBytes(name, maxTableSize)
	})
	if err == nil {
		s.dir = filepath.Dir(file)
	}
	return s, err
}

func load(file string, read func(string) ([]byte, error)) (*Study, error) {
	data, err := read(file)
	if err != nil {
		return nil, err
	}
	text, err := textfile.Decode(file, data)
	if err != nil {
		return nil, err
	}
	src := source{File: file, Text: string(text), Tables: map[string]tableSource{}}
	doc, err := parse(src)
	if err != nil {
		return nil, err
	}
	for i, t := range doc.Tables {
		if t.Printed == "" {
			continue
		}
		name := t.Printed
		if !filepath.IsAbs(name) {
			name = filepath.Join(filepath.Dir(file), name)
		}
		data, err := read(name)
		if err != nil {
			return nil, doc.errorf(key("table", i, "printed"), "%w", err)
		}
		if table.IsWorkbook(data) {
			src.Tables[t.Printed] = tableSource{File: name, Workbook: data}
		} else if text, err = textfile.Decode(name, data); err != nil {
			return nil, err
		} else {
			src.Tables[t.Printed] = tableSource{File: name, Text: string(text)}
		}
	}
	return &Study{Name: doc.Name, Title: doc.Title, Paper: doc.Paper, source: src}, nil
}

// Export writes the files of a built-in study into dir, to be edited, and
// returns their paths. The empty name gives a small commented example. If one
// of the files exists already, nothing is written.
func Export(name, dir string) ([]string, error) {
	if name != "" && !slices.Contains(Names(), name) {
		return nil, suggest.Unknown("study", name, Names())
	}
	files, err := fs.Sub(builtin, path.Join("builtin", cmp.Or(name, example)))
	if err != nil {
		return nil, err
	}
	entries, err := fs.ReadDir(files, ".")
	if err != nil {
		return nil, err
	}
	var paths []string
	for _, entry := range entries {
		target := filepath.Join(dir, entry.Name())
		if _, err := os.Lstat(target); err == nil {
			return nil, fmt.Errorf("%s exists already; choose another folder", target)
		}
		paths = append(paths, target)
	}
	if dir == "" {
		return nil, errors.New("the folder's name is empty")
	}
	return paths, os.CopyFS(dir, files)
}

// A document is a parsed study file.
type document struct {
	studySpec
	file *tomlfile.File
	// fromFlags has the top-level keys that the command line replaced.
	fromFlags map[string]bool
}

func parse(src source) (*document, error) {
	doc := &document{}
	var err error
	if doc.file, err = tomlfile.Parse(src.File, src.Text, &doc.studySpec); err != nil {
		return nil, err
	}
	if err := doc.validate(); err != nil {
		return nil, err
	}
	stem := strings.TrimSuffix(filepath.Base(src.File), filepath.Ext(src.File))
	doc.Name = cmp.Or(doc.Name, slug(stem), "run")
	return doc, nil
}

// errorf words an error about a key, with its place unless it came from the command line.
func (d *document) errorf(key, format string, args ...any) error {
	if top, _, _ := strings.Cut(key, "."); d.fromFlags[top] || d.file.Name == "" {
		return fmt.Errorf(format, args...)
	}
	return d.file.Errorf(key, format, args...)
}

// key joins the parts of a key's path, leaving out empty ones.
func key(parts ...any) string {
	var words []string
	for _, part := range parts {
		if word := fmt.Sprint(part); word != "" {
			words = append(words, word)
		}
	}
	return strings.Join(words, ".")
}
