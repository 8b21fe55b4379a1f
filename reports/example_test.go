package reports_test

import (
	"fmt"
	"log"

	"github.com/rootbench/rootbench/profiles"
	"github.com/rootbench/rootbench/reports"
)

func ExampleSummarize() {
	const table = "problem,Newton,Broyden\np1,6,15\np2,7,F\np3,15,15\n"
	costs, _, err := profiles.Parse("table.csv", []byte(table), profiles.ReadOptions{Cost: "iterations"})
	if err != nil {
		log.Fatal(err)
	}
	summary, err := reports.Summarize(costs, reports.SummaryOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(summary) // summary.SaveFigure("profile.pdf", reports.View{}) draws it
	// Output:
	// Cost: iterations, floor 1; 3 cases, each solved by some solver.
	//
	// solver   solved  failed  missing  efficiency  robustness   mean
	// Broyden       2       1        0     33.333%     66.667%  15.00
	// Newton        3       0        0    100.000%    100.000%  10.00
	//
	// Mean: geometric with shift 10, over the 2 cases solved by all.
}
