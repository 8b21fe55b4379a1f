//go:build !darwin

package results

func sysctlCPUName() string { return "" }
