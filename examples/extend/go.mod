module example.com/extend

go 1.26.8

require github.com/rootbench/rootbench v0.0.0

// The path of your clone. Then run go mod tidy once.
replace github.com/rootbench/rootbench => ../..
