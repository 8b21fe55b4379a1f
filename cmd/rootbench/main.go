// Rootbench benchmarks solvers for nonlinear equations and complementarity
// problems, and checks published tables against its own runs.
// "rootbench help" lists the commands.
package main

import "github.com/rootbench/rootbench/cmd/rootbench/cli"

func main() { cli.Main() }
