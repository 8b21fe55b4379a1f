package cli

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rootbench/rootbench/results"
)

func init() { commands = append(commands, compareCommand) }

// listAtMost is how many runs of one kind a command names before it counts the rest.
const listAtMost = 20

func compareCommand() *cobra.Command {
	var slowdown float64
	var all bool
	cmd := &cobra.Command{
		Use:   "compare OLD NEW",
		Short: "List what changed between two results folders; exit 1 on a regression",
		Long: `List the outcomes, counts, bits and times that changed between two results folders.

A regression is a run that OLD solves and that in NEW is unsolved or unfinished,
takes more iterations, evaluations or Jacobians, or is significantly slower.
Times are tested only if both sweeps had --repeat 4 or more.`,
		Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			if !(slowdown >= 0) {
				return fmt.Errorf("--max-slowdown %g is not a percentage of 0 or more", slowdown)
			}
			folders, err := commonFolders(cmd, args[0], args[1])
			if err != nil {
				return err
			}
			common, regressions := 0, 0
			for _, pair := range folders {
				before, err := readSet(cmd, pair[0])
				if err != nil {
					return err
				}
				after, err := readSet(cmd, pair[1])
				if err != nil {
					return err
				}
				c := results.Compare(before, after, slowdown/100)
				fmt.Fprintf(cmd.OutOrStdout(), "%s → %s: %d runs in common\n", pair[0], pair[1], c.Common)
				common += c.Common
				regressions += printChanges(cmd.OutOrStdout(), c.Changes, all)
				printTimes(cmd.OutOrStdout(), c, before.Manifest, after.Manifest)
			}
			switch {
			case regressions > 0:
				fmt.Fprintf(cmd.OutOrStdout(), "regressions: %d\n", regressions)
				return errNegative
			case common == 0:
				return fmt.Errorf("%s and %s have no run in common", args[0], args[1])
			}
			fmt.Fprintln(cmd.OutOrStdout(), "no regression")
			return nil
		},
	}
	cmd.Flags().Float64Var(&slowdown, "max-slowdown", 25, "the `percentage` by which a run may be slower without being a regression")
	cmd.Flags().BoolVar(&all, "all", false, fmt.Sprintf("list every change, not only %d of each kind", listAtMost))
	return cmd
}

// commonFolders pairs two results folders, or the studies of two `reproduce` folders.
func commonFolders(cmd *cobra.Command, before, after string) ([][2]string, error) {
	old, err := results.Folders(before)
	if err != nil {
		return nil, err
	}
	current, err := results.Folders(after)
	if err != nil {
		return nil, err
	}
	if len(old) == 1 && len(current) == 1 {
		return [][2]string{{filepath.Join(before, old[0]), filepath.Join(after, current[0])}}, nil
	}
	var pairs [][2]string
	for _, name := range old {
		if slices.Contains(current, name) {
			pairs = append(pairs, [2]string{filepath.Join(before, name), filepath.Join(after, name)})
		} else {
			warnTo(cmd)(filepath.Join(before, name) + " has no counterpart in " + after)
		}
	}
	for _, name := range current {
		if !slices.Contains(old, name) {
			warnTo(cmd)(filepath.Join(after, name) + " has no counterpart in " + before)
		}
	}
	return pairs, nil
}

// printChanges lists the changes by kind, regressions first, and counts the regressions.
func printChanges(w io.Writer, changes []results.Change, all bool) (regressions int) {
	if len(changes) == 0 {
		fmt.Fprintln(w, "outcomes, counts and bits are identical")
	}
	for _, section := range []struct {
		kind  results.ChangeKind
		title string
	}{
		{results.OutcomeChanged, "changed outcomes"},
		{results.CountsChanged, "changed counts"},
		{results.BitsChanged, "changed bits, with the same counts"},
		{results.TimeChanged, "changed times (median ± 95% interval)"},
		{results.Unfinished, "not finished in the new folder"},
		{results.Removed, "only in the old folder"},
		{results.Added, "only in the new folder"},
	} {
		var worse, others []string
		for _, c := range changes {
			switch {
			case c.Kind == section.kind && c.Regression:
				worse = append(worse, fmt.Sprintf("%v: %s  REGRESSION", c.ID, c.Detail))
			case c.Kind == section.kind:
				others = append(others, fmt.Sprintf("%v: %s", c.ID, c.Detail))
			}
		}
		regressions += len(worse)
		printList(w, section.title, append(worse, others...), all)
	}
	return regressions
}

// printList prints a title with a count and the lines under it, or nothing if there are none.
func printList(w io.Writer, title string, lines []string, all bool) {
	if len(lines) > 0 {
		fmt.Fprintf(w, "%s: %d\n", title, len(lines))
	}
	for i, line := range lines {
		if i == listAtMost && !all {
			fmt.Fprintf(w, "  … and %d more (--all lists them)\n", len(lines)-i)
			break
		}
		fmt.Fprintln(w, " ", line)
	}
}

func printTimes(w io.Writer, c results.Comparison, before, after results.Manifest) {
	if c.Solved == 0 {
		return
	}
	fmt.Fprintf(w, "time, new ÷ old: %.2f (geometric mean of the %d runs that both solve)\n", c.TimeRatio, c.Solved)
	if c.Tested < c.Solved {
		fmt.Fprintf(w, "  %d of these times are not tested; that needs --repeat 4 or more on both sides\n", c.Solved-c.Tested)
	}
	if before.SharedCPU || after.SharedCPU {
		fmt.Fprintln(w, "  the runs shared the CPU")
	}
	if before.CPU != after.CPU {
		fmt.Fprintf(w, "  the CPUs differ: %s → %s\n", before.CPU, after.CPU)
	}
}

// readSet reads a results folder and prints its warnings.
func readSet(cmd *cobra.Command, dir string) (*results.Set, error) {
	set, err := results.Read(dir)
	if err != nil {
		return nil, err
	}
	for _, w := range set.Warnings {
		warnTo(cmd)(w)
	}
	if len(set.Missing) > 0 {
		warnTo(cmd)(fmt.Sprintf("%s is unfinished: %d of %d runs are missing", dir, len(set.Missing), len(set.Missing)+len(set.Records)))
	}
	return set, nil
}

// warnTo returns a function that prints a warning on the command's standard error.
func warnTo(cmd *cobra.Command) func(string) {
	return func(text string) { fmt.Fprintln(cmd.ErrOrStderr(), "warning:", text) }
}
