package results

import (
	"strings"
	"testing"
)

func TestMergeNamesDuplicatesAndGaps(t *testing.T) {
	one, two := t.TempDir(), t.TempDir()
	sweep{build: "x", phases: []string{"a b c d", "a.1"}, skip: "cd"}.run(t, one)
	sweep{build: "x", phases: []string{"a b c d"}, skip: "ad", edit: func(r *Record) { r.Seconds = 2 }}.run(t, two)
	m, err := Merge(one, two)
	must(t, err)
	if len(m.Duplicates) != 1 || m.Duplicates[0].Problem != "p/b" || len(m.Missing) != 1 || m.Missing[0].Key != "d" || len(m.Conflicts) != 0 {
		t.Fatalf("duplicates %v, gaps %v, conflicts %v", m.Duplicates, m.Missing, m.Conflicts)
	}
	for _, out := range []string{t.TempDir(), two} {
		must(t, m.Write(out, nil))
		if ran, _ := (sweep{build: "x", phases: []string{"a b c d", "a.1"}}).run(t, out); ran != "d" {
			t.Errorf("resuming the merged folder ran %q, want the gap", ran)
		}
	}
}

func TestMergeRefusesConflictsAndOtherBuilds(t *testing.T) {
	one, two, three := t.TempDir(), t.TempDir(), t.TempDir()
	sweep{build: "x", phases: []string{"a"}}.run(t, one)
	sweep{build: "x", phases: []string{"a"}, edit: func(r *Record) { r.Iterations = 3 }}.run(t, two)
	sweep{build: "y", phases: []string{"a"}}.run(t, three)
	m, err := Merge(one, two)
	must(t, err)
	if len(m.Conflicts) != 1 || m.Conflicts[0].Difference != "iterations 0 → 3" || m.Write(t.TempDir(), nil) == nil {
		t.Errorf("conflicts %v", m.Conflicts)
	}
	if _, err := Merge(one, three); err == nil || !strings.Contains(err.Error(), "different builds") {
		t.Errorf("error %v", err)
	}
}
