package cli

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rootbench/rootbench/studies"
)

func init() { commands = append(commands, initCommand) }

func initCommand() *cobra.Command {
	var from string
	cmd := &cobra.Command{
		Use:   "init DIR",
		Short: "Write a study to edit: a small example, or a built-in one",
		Long: `Write a small commented study into DIR, with a printed table. It runs as it is.
With --from, write the files of a built-in study instead. No file is overwritten.`,
		Example: "  rootbench init mine && rootbench run mine/study.toml\n  rootbench init --from nblm my-nblm",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			paths, err := studies.Export(from, args[0])
			if err != nil {
				return err
			}
			for _, path := range paths {
				fmt.Fprintln(cmd.OutOrStdout(), "wrote", path)
			}
			study := filepath.Join(args[0], "study.toml")
			if strings.Contains(study, " ") {
				study = `"` + study + `"`
			}
			fmt.Fprintln(cmd.OutOrStdout(), "next: rootbench run", study)
			return nil
		},
	}
	cmd.Flags().StringVar(&from, "from", "", "the built-in `study` to export: "+strings.Join(studies.Names(), ", "))
	return cmd
}
