package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rootbench/rootbench/reports"
	"github.com/rootbench/rootbench/results"
	"github.com/rootbench/rootbench/studies"
)

func init() { commands = append(commands, reportCommand) }

const (
	pageFile     = "index.html"
	verdictsFile = "verdicts.csv"
	summaryFile  = "summary.json"
)

func reportCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "report DIR",
		Short: "Judge and render again from the records",
		Long: `Write the verdicts, tables, figures and page of a results folder again, from its
records alone. DIR may also hold a folder per study, as reproduce writes them.
Nothing is solved and no command is run. An unfinished sweep is reported with
what is missing.`,
		Example: "  rootbench report out",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			names, err := results.Folders(args[0])
			if err != nil {
				return err
			}
			slices.SortStableFunc(names, func(a, b string) int { return studyRank(a) - studyRank(b) })
			var folders []reports.Folder
			for _, name := range names {
				dir := filepath.Join(args[0], name)
				set, err := results.Read(dir)
				if err != nil {
					return err
				}
				for _, warning := range set.Warnings {
					warnTo(cmd)(warning)
				}
				report, err := writeReport(dir, set)
				if err != nil {
					return err
				}
				printSummary(cmd.OutOrStdout(), report)
				folders = append(folders, reports.Folder{Path: name, Report: report})
			}
			if names[0] == "." {
				printPage(cmd.OutOrStdout(), args[0])
				return nil
			}
			return writeIndex(cmd, args[0], folders)
		},
	}
}

// studyRank puts the built-in studies first, in their own order.
func studyRank(name string) int {
	if i := slices.Index(studies.Names(), name); i >= 0 {
		return i
	}
	return len(studies.Names())
}

// writeReport judges the content of a results folder, and renders it there.
func writeReport(dir string, set *results.Set) (*studies.Report, error) {
	report, err := studies.Judge(set)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}
	if len(report.Tables) > 0 {
		var verdicts bytes.Buffer
		if err := report.WriteVerdicts(&verdicts); err != nil {
			return nil, err
		}
		if err := os.WriteFile(filepath.Join(dir, verdictsFile), verdicts.Bytes(), 0o666); err != nil {
			return nil, err
		}
	}
	return report, reports.Write(dir, report)
}

// A studySummary is a study's part of summary.json.
type studySummary struct {
	Name     string          `json:"name"`
	Title    string          `json:"title"`
	Paper    string          `json:"paper,omitempty"`
	Verdicts studies.Tally   `json:"verdicts"`
	Claims   []studies.Claim `json:"claims,omitempty"`
	Notices  []string        `json:"notices,omitempty"`
}

// writeIndex writes the front page and the summary of the studies under root.
func writeIndex(cmd *cobra.Command, root string, folders []reports.Folder) error {
	slices.SortStableFunc(folders, func(a, b reports.Folder) int { return studyRank(a.Path) - studyRank(b.Path) })
	var summaries []studySummary
	for _, folder := range folders {
		r := folder.Report
		summaries = append(summaries, studySummary{r.Name, r.Title, r.Paper, r.Tally, r.Claims, r.Notices})
	}
	text, err := json.MarshalIndent(map[string]any{"studies": summaries}, "", "  ")
	if err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(root, summaryFile), append(text, '\n'), 0o666); err != nil {
		return err
	}
	if err := reports.WriteIndex(root, folders); err != nil {
		return err
	}
	printPage(cmd.OutOrStdout(), root)
	return nil
}

// checkNotIndex refuses to put one sweep where a front page over several studies is.
func checkNotIndex(dir string) error {
	if _, err := os.Stat(filepath.Join(dir, summaryFile)); err != nil {
		return nil
	}
	if names, err := results.Folders(dir); err == nil && names[0] != "." {
		return fmt.Errorf("%s holds a folder per study, whose front page this would replace; choose another --out, such as %s",
			dir, filepath.Join(dir, "run"))
	}
	return nil
}
