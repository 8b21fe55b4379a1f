package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Every version must open this folder of format 1, the study in its manifest included.
func TestCommandsOpenFormat1(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "old")
	if err := os.CopyFS(dir, os.DirFS("../../../results/testdata/format1")); err != nil {
		t.Fatal(err)
	}
	for want, args := range map[string][]string{
		"solved 3 of 4":    {"report", dir},
		"7 runs in common": {"compare", dir, dir},
		"gaps: 1":          {"merge", dir, "--out", t.TempDir()},
		"8 iterations":     {"export", dir},
		"n-blm":            {"profile", dir, "--json"},
	} {
		var out strings.Builder
		if status := run(t.Context(), &out, &out, args); status != 0 || !strings.Contains(out.String(), want) {
			t.Errorf("%s: status %d, want %q in:\n%s", args[0], status, want, out.String())
		}
	}
}
