package reference

import (
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rootbench/rootbench/algorithms/solve"
	"github.com/rootbench/rootbench/testproblems"
)

var update = flag.Bool("update", false, "rewrite docs/problems.md and docs/solvers.md")

func TestPagesAreCurrent(t *testing.T) {
	problems, err := testproblems.Match("", "*")
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"problems.md": ProblemsPage(problems), "solvers.md": SolversPage(solve.Methods())} {
		path := "../../../../docs/" + name
		if *update {
			if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		got, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, strings.ReplaceAll(string(got), "\r\n", "\n")); diff != "" {
			t.Errorf("docs/%s is stale; run go test ./cmd/rootbench/internal/reference -update\n%s", name, diff)
		}
	}
}

func TestMathematicsStaysText(t *testing.T) {
	if got, want := row("|x_{i}| < a*b", "`2*i`", ""), "| \\|x\\_{i}\\| \\< a\\*b | `2*i` | – |\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
