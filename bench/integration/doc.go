// Package integration holds the tests of sweeps that start the rootbench
// executable, kill it, or need Python, Octave or Slurm:
//
//	go test -tags integration ./bench/integration
package integration
