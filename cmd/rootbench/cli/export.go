package cli

import (
	"bufio"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/rootbench/rootbench/results"
)

func init() { commands = append(commands, exportCommand) }

func exportCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "export DIR",
		Short:   "Print the solved runs of a results folder in the Go benchmark format",
		Example: "  rootbench export out > new.txt\n  benchstat -col /solver new.txt",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			folders, err := results.Folders(args[0])
			if err != nil {
				return err
			}
			w := bufio.NewWriter(cmd.OutOrStdout())
			for _, folder := range folders {
				dir := filepath.Join(args[0], folder)
				set, err := readSet(cmd, dir)
				if err != nil {
					return err
				}
				if folder != "." {
					fmt.Fprintf(w, "study: %q\n", folder)
				}
				written, err := results.WriteBenchmarks(w, set)
				if err != nil {
					return err
				}
				if left := len(set.Records) - written; left > 0 {
					warnTo(cmd)(fmt.Sprintf("%s: left out %d unsolved runs and perturbed reruns", dir, left))
				}
			}
			return w.Flush()
		},
	}
}
