package cli

import (
	"bufio"
	"fmt"

	"github.com/spf13/cobra"
)

func init() { commands = append(commands, evalCommand) }

func evalCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "eval PROBLEM",
		Short:   "Print F at a point, one number a line, with all digits",
		Example: "  rootbench eval lacruz/f11 --n 4 --start 0.5e\n  rootbench eval mine.toml --start @x.txt",
	}
	flags := addProblemFlags(cmd)
	seed := cmd.Flags().Uint64("seed", 1, "the `number` that picks the random instance and start")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		p, start, n, err := flags.resolve(args)
		if err != nil {
			return err
		}
		x, err := start.Point(p, n, *seed)
		if err != nil {
			return err
		}
		f, done := make([]float64, len(x)), make(chan error, 1)
		go func() { // so that Ctrl-C need not wait for it
			defer func() {
				if cause := recover(); cause != nil {
					done <- fmt.Errorf("%s panicked: %v", p.Name, cause)
				}
			}()
			instance, err := p.Instance(n, *seed)
			if err == nil {
				instance.New().Func(f, x)
			}
			done <- err
		}()
		select {
		case err = <-done:
		case <-cmd.Context().Done():
			err = cmd.Context().Err()
		}
		if err != nil {
			return err
		}
		w := bufio.NewWriter(cmd.OutOrStdout())
		for _, v := range f {
			fmt.Fprintln(w, v)
		}
		return w.Flush()
	}
	return cmd
}
