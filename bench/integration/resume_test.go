//go:build integration && unix

package integration

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestKilledAtTwentyRandomMoments(t *testing.T) {
	dir := t.TempDir()
	run(t, dir, rootbench, sweep("--out", "whole", "--jobs", "1")...)
	whole := size(dir, "whole", "runs.jsonl")

	random := rand.New(rand.NewPCG(1, 2))
	seconds := map[string]float64{}
	for kill := range int64(20) {
		cmd := command(dir, rootbench, sweep("--out", "killed", "--jobs", "3")...)
		must(t, cmd.Start())
		// Most moments are spread over the sweep's progress, and the others over its start.
		if kill%4 == 3 {
			time.Sleep(time.Duration(random.IntN(100)) * time.Millisecond)
		} else {
			target := whole * (100*kill + 1 + random.Int64N(100)) / 4000
			await(t, "more records", func() bool { return size(dir, "killed", "runs.jsonl") >= target })
			time.Sleep(time.Duration(random.IntN(2000)) * time.Microsecond)
		}
		signal := syscall.SIGKILL
		if kill%5 == 4 {
			signal = syscall.SIGINT
		}
		must(t, cmd.Process.Signal(signal))
		if cmd.Wait() == nil {
			t.Fatalf("the sweep ended before kill %d", kill+1)
		}
		now := map[string]float64{}
		for _, r := range read(t, dir, "killed").Records {
			now[r.Key] = r.Seconds
		}
		for key, s := range seconds {
			if now[key] != s {
				t.Fatalf("after kill %d, run %s is lost or was run again", kill+1, key)
			}
		}
		seconds = now
	}
	contains(t, run(t, dir, rootbench, "report", "killed"), "missing")
	contains(t, run(t, dir, rootbench, sweep("--out", "killed")...), "already done")
	sameRecords(t, filepath.Join(dir, "whole"), filepath.Join(dir, "killed"))
}

// A limit on the size of files fails a write in mid-line, as a full disk does.
func TestFullDisk(t *testing.T) {
	dir := t.TempDir()
	limited := slices.Concat([]string{"-c", `ulimit -f 800; exec "$0" "$@"`, rootbench}, sweep("--out", "full"))
	out, err := command(dir, "sh", limited...).CombinedOutput()
	contains(t, string(out), "the same command resumes")
	if set := read(t, dir, "full"); err == nil || len(set.Records) == 0 || len(set.Missing) == 0 || len(set.Warnings) > 0 {
		t.Errorf("error %v; %d records, %d missing, warnings %q", err, len(set.Records), len(set.Missing), set.Warnings)
	}
	run(t, dir, rootbench, sweep("--out", "full")...)
	run(t, dir, rootbench, sweep("--out", "whole")...)
	sameRecords(t, filepath.Join(dir, "whole"), filepath.Join(dir, "full"))
}

func TestAnotherBuildReusesNothing(t *testing.T) {
	dir := t.TempDir()
	program, err := os.ReadFile(rootbench)
	must(t, err)
	other := filepath.Join(dir, "other")
	must(t, os.WriteFile(other, append(program, 0), 0o700))
	args := strings.Fields("run --problems lacruz/f16 --solvers newton,df-sane --out out")
	run(t, dir, rootbench, args...)
	contains(t, run(t, dir, other, args...), "2 records are from another build", "ran 2")
	contains(t, run(t, dir, other, "version"), read(t, dir, "out").Records[0].Build)
}

func TestReproduceInShards(t *testing.T) {
	dir := t.TempDir()
	run(t, dir, rootbench, "reproduce", "--quick", "--reruns", "2", "--out", "whole")
	for _, i := range []string{"1", "2", "3"} {
		run(t, dir, rootbench, "reproduce", "--quick", "--reruns", "2", "--shard", i+"/3", "--out", i)
	}
	run(t, dir, rootbench, "merge", "3", "1", "2", "--out", "merged")
	for _, study := range strings.Fields("nblm ilmm mbnls dnqn bproj") {
		sameRecords(t, filepath.Join(dir, "whole", study), filepath.Join(dir, "merged", study))
	}
}

func TestBenchstatReadsTheExport(t *testing.T) {
	dir := t.TempDir()
	run(t, dir, rootbench, strings.Fields("run --problems lacruz/f16 --sizes 10,20 --solvers newton,df-sane --repeat 6 --out out")...)
	write(t, dir, "export.txt", run(t, dir, rootbench, "export", "out"))
	table := run(t, repository, "go", "run", "golang.org/x/perf/cmd/benchstat", "-col", "/solver", "-row", "/problem,/n", filepath.Join(dir, "export.txt"))
	contains(t, table, "newton", "df-sane", "lacruz.f16 20", "sec/op", "evaluations", "n=6")
}

func TestAModuleOfOnesOwn(t *testing.T) {
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS(filepath.Join(repository, "examples", "extend"))))
	run(t, dir, "cp", filepath.Join(repository, "go.sum"), ".")
	run(t, dir, "go", "mod", "edit", "-replace", "github.com/rootbench/rootbench="+repository)
	run(t, dir, "go", "build", "-mod=mod", "-o", "mine")
	run(t, dir, "./mine", strings.Fields("run --problems mine/*,lacruz/f16 --sizes 10,100 --solvers richardson:step=0.3,df-sane --out out")...)
	set := read(t, dir, "out")
	for _, r := range set.Records {
		if !r.Solved || strings.HasPrefix(r.Solver, "richardson") && r.Params["step"] != 0.3 {
			t.Errorf("%v: %s with %v", r.ID, r.Status, r.Params)
		}
	}
	if len(set.Records) != 8 || size(dir, "out", "index.html") == 0 {
		t.Errorf("%d records, or no report", len(set.Records))
	}
	run(t, dir, rootbench, "report", "out") // the plain executable needs neither the method nor the problem
}
