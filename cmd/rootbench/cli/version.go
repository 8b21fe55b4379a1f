package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/rootbench/rootbench/results"
)

func init() { commands = append(commands, versionCommand) }

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the commit and the build, as manifests record them",
		Args:  cobra.NoArgs,
		Run: func(cmd *cobra.Command, _ []string) {
			p := results.Here()
			fmt.Fprintf(cmd.OutOrStdout(), "commit   %s\nbuild    %s\ngo       %s %s\ncpu      %s\nkernels  %s\n",
				p.Commit, p.Build, p.Go, p.Platform, p.CPU, p.Kernels)
		},
	}
}
