//go:build integration

package endtoend

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	fenced   = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	fileName = regexp.MustCompile(`^(?:#|%|//) ([\w./-]+\.\w+)\n`)
	inClone  = regexp.MustCompile(`(?m)^(make|go) |examples/`)
	link     = regexp.MustCompile(`\]\(([^):#]+)[)#]`)
)

func pages(t *testing.T) map[string]string {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	texts := map[string]string{}
	for _, path := range append(paths, filepath.Join(root, "README.md")) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = string(text)
	}
	return texts
}

// scriptOf joins a page's sh blocks. A block that begins with a file's name in a comment is written to that file.
func scriptOf(page string) (script string) {
	for _, block := range fenced.FindAllStringSubmatch(page, -1) {
		if name := fileName.FindStringSubmatch(block[2]); name != nil {
			script += fmt.Sprintf("mkdir -p %s; cat >%s <<'END OF BLOCK'\n%sEND OF BLOCK\n", filepath.Dir(name[1]), name[1], block[2])
		} else if block[1] == "sh" {
			script += block[2]
		}
	}
	return script
}

// Each page runs in an empty folder, or in a clone if it builds.
func TestCommandsOfTheDocs(t *testing.T) {
	// Debian's python3 is the one with SciPy.
	bin := filepath.Dir(build(t, ""))
	if err := os.Symlink("/usr/bin/python3", filepath.Join(bin, "python3")); err != nil {
		t.Fatal(err)
	}
	for path, page := range pages(t) {
		script := scriptOf(page)
		if script == "" {
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			dir := t.TempDir()
			if inClone.MatchString(script) {
				dir = clone(t)
			}
			if strings.Contains(script, "make readme") { // it must change nothing
				script += "git diff --exit-code README.md docs\n"
			}
			shell(t, dir, "set -x\n"+script, "PATH="+bin+":"+os.Getenv("PATH"), "GOBIN="+t.TempDir(), "MAKEFLAGS=", "ARGS=")
		})
	}
}

func TestLinksOfTheDocs(t *testing.T) {
	for path, page := range pages(t) {
		for _, target := range link.FindAllStringSubmatch(fenced.ReplaceAllString(page, ""), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), target[1])); err != nil && strings.Contains(target[1], ".") {
				t.Errorf("%s links to %s, which does not exist", filepath.Base(path), target[1])
			}
		}
	}
}
